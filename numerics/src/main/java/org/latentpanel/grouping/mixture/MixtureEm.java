package org.latentpanel.grouping.mixture;

import java.util.List;
import java.util.function.IntFunction;
import org.latentpanel.Lists;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Eigen;
import org.latentpanel.linalg.FixedPoint;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * Maximises the mixture's likelihood by EM: {@code α_k = (Σ r w P)⁻¹ Σ r w P b}, with r a unit's posterior probability,
 * w its t weight and P = (V + Ω_k)⁻¹. Ω takes the minorising step of Zhou, Hu, Zhou and Lange (2019), quicker near
 * zero.
 */
final class MixtureEm {
    /** A gain of log likelihood in one cycle that is not worth another. */
    private static final double LEAST_GAIN = 0.004;

    /** A fit is given up when this many cycles at its pace would not bring it level with the best. */
    private static final double PATIENCE = 40;

    private enum Sum {
        GROUP,
        PULL,
        PRECISION,
        EXPECTED,
        OBSERVED,
        WHOLE
    }

    private MixtureEm() {}

    /** @param rival the negative log likelihood at which this mixture would tie with the best so far */
    static FixedPoint.Descent climb(Units<List<Evidence>> blocks, SlopeMixture start, double rival, int mostCycles) {
        return FixedPoint.descend(
                point -> step(blocks, start.at(point)),
                start.parameters(),
                objective -> Math.max(LEAST_GAIN, (objective - rival) / PATIENCE),
                mostCycles);
    }

    private static FixedPoint.Move step(Units<List<Evidence>> blocks, SlopeMixture mixture) {
        Totals<Sum> totals = blocks.total((sums, block) -> new Sums(sums, mixture).add(block));
        int size = mixture.size();
        List<double[]> centres = Lists.of(
                mixture.groups(),
                k -> Matrix.vector(mixture.centre(k))
                        .plus(Cholesky.of(totals.matrix(Sum.PRECISION, k))
                                .solve(totals.matrix(Sum.PULL).block(k * size, 0, size, 1)))
                        .data());
        IntFunction<Matrix> roots = matrix ->
                spread(mixture, matrix, totals.matrix(Sum.EXPECTED, matrix), totals.matrix(Sum.OBSERVED, matrix));
        return new FixedPoint.Move(
                -totals.number(Sum.WHOLE),
                SlopeMixture.of(centres, totals.matrix(Sum.GROUP).data(), mixture.spread(), roots)
                        .parameters());
    }

    /** Solves {@code Ω' A Ω' = Ω B Ω} for the new Ω', with A = Σ r P, B = Σ r w uu' and u = P (b - α). */
    private static Matrix spread(SlopeMixture mixture, int matrix, Matrix expected, Matrix observed) {
        Matrix root = mixture.root(matrix);
        if (mixture.isDiagonal()) {
            return Matrix.of(
                    root.rows(),
                    root.rows(),
                    (a, b) -> a == b && expected.get(a, a) > 0
                            ? Math.abs(root.get(a, a)) * Math.pow(observed.get(a, a) / expected.get(a, a), 0.25)
                            : 0);
        }
        Cholesky factor = Cholesky.of(expected);
        Matrix inner = factor.factor().transpose().times(root.outer()).sandwich(observed);
        if (!Double.isFinite(inner.norm())) {
            return root;
        }
        return Cholesky.of(factor.solve(factor.factor())
                        .sandwich(Eigen.of(inner).map(value -> Math.sqrt(Math.max(0, value)))))
                .factor();
    }

    /** The sums of one step, as the arrays that are added to. */
    private static final class Sums {
        private final UnitPosterior posterior;
        private final int size;
        private final int spreading;
        private final double[] likelihood;
        private final double[] shares;
        private final double[] pulls;
        private final double[][] precisions;
        private final double[][] expected;
        private final double[][] observed;

        Sums(Totals<Sum> sums, SlopeMixture mixture) {
            int groups = mixture.groups();
            posterior = new UnitPosterior(mixture);
            size = mixture.size();
            spreading = mixture.hasSpread() ? size : 0;
            likelihood = sums.cells(Sum.WHOLE, 0, 1, 1).data();
            shares = sums.cells(Sum.GROUP, 0, groups, 1).data();
            pulls = sums.cells(Sum.PULL, 0, groups * size, 1).data();
            precisions = new double[groups][];
            expected = new double[groups][];
            observed = new double[groups][];
            for (int k = 0; k < groups; k++) {
                precisions[k] = sums.cells(Sum.PRECISION, k, size, size).data();
                expected[k] = sums.cells(Sum.EXPECTED, mixture.spread().matrixOf(k), size, size)
                        .data();
                observed[k] = sums.cells(Sum.OBSERVED, mixture.spread().matrixOf(k), size, size)
                        .data();
            }
        }

        void add(List<Evidence> block) {
            for (Evidence unit : block) {
                likelihood[0] += posterior.weigh(unit);
                for (int k = 0; k < shares.length; k++) {
                    if (posterior.probability[k] > 0) {
                        addTo(k);
                    }
                }
            }
        }

        private void addTo(int k) {
            double weight = posterior.probability[k] * posterior.weight[k];
            shares[k] += posterior.probability[k];
            Vectors.addScaled(precisions[k], weight, posterior.precision(k).cells);
            if (spreading > 0) {
                Vectors.addScaled(expected[k], posterior.probability[k], posterior.precision(k).cells);
            }
            for (int a = 0; a < size; a++) {
                double pull = weight * posterior.pull[k * size + a];
                pulls[k * size + a] += pull;
                for (int b = 0; b < spreading; b++) {
                    observed[k][a * size + b] += pull * posterior.pull[k * size + b];
                }
            }
        }
    }
}
