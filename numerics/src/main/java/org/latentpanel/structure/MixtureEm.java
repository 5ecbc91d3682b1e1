package org.latentpanel.structure;

import java.util.Arrays;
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
 * Climbs a mixture's likelihood by EM, which is cheap and sure from a rough start. Ω takes the minorising step of Zhou,
 * Hu, Zhou and Lange (2019), which is quicker than EM's near zero.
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
        Totals<Sum> totals = blocks.total((sums, block) -> add(sums, block, mixture));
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

    /** Solves {@code Ω' A Ω' = Ω B Ω}, where A sums the units' precisions and B their pulls' squares. */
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

    private static void add(Totals<Sum> sums, List<Evidence> block, SlopeMixture mixture) {
        int size = mixture.size();
        int groups = mixture.groups();
        var posterior = new UnitPosterior(mixture);
        double[] shares = sums.cells(Sum.GROUP, 0, groups, 1).data();
        double[] pulls = sums.cells(Sum.PULL, 0, groups * size, 1).data();
        double[][] expected = new double[groups][];
        double[][] observed = new double[groups][];
        Arrays.setAll(
                expected,
                k -> sums.cells(Sum.EXPECTED, mixture.spread().matrixOf(k), size, size)
                        .data());
        Arrays.setAll(
                observed,
                k -> sums.cells(Sum.OBSERVED, mixture.spread().matrixOf(k), size, size)
                        .data());
        int spreading = mixture.hasSpread() ? size : 0;
        double[][] precisions = new double[groups][];
        Arrays.setAll(precisions, k -> sums.cells(Sum.PRECISION, k, size, size).data());
        double likelihood = 0;
        for (Evidence unit : block) {
            likelihood += posterior.weigh(unit);
            for (int k = 0; k < groups; k++) {
                double weight = posterior.probability[k] * posterior.weight[k];
                if (weight > 0) {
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
        sums.add(Sum.WHOLE, likelihood);
    }
}
