package org.latentpanel.grouping.classo;

import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.Scale;

/**
 * The sandwich covariance of a mixture's centres, clustered by unit, with the Hessian of Louis (1982). It allows for
 * the estimated shares, scales and κ, and for not knowing the groups.
 */
public final class MixtureCovariance {
    private enum Sum {
        OUTER,
        COMPLETE
    }

    private MixtureCovariance() {}

    /** Group after group, in the data's units; NaN if the likelihood is not curved in some centre. */
    public static Matrix of(Units<Block> blocks, Mixture mixture, Scale scale, long units) {
        Totals<Sum> totals = blocks.total((sums, block) -> add(sums, block, mixture));
        Matrix outer = totals.matrix(Sum.OUTER);
        // Leaving the shares free and subtracting their sum from each unit's likelihood gives the same maximum.
        Matrix shares = Matrix.zeros(outer.rows(), 1);
        Matrix information = outer.minus(totals.matrix(Sum.COMPLETE));
        for (int k = 0; k < mixture.groups(); k++) {
            int at = k * mixture.width() + mixture.size();
            shares.set(at, 0, Math.exp(mixture.logShare(k)));
            information.add(at, at, units * shares.get(at));
        }
        Cholesky factor = Cholesky.of(information);
        Matrix all = factor.inverse().sandwich(outer.plus(-units, shares.outer()));
        int size = mixture.size();
        int count = size * mixture.groups();
        IntUnaryOperator place = j -> j / size * mixture.width() + j % size;
        IntToDoubleFunction unit = j -> scale.outcome() / scale.regressors()[j % size];
        boolean flat = IntStream.range(0, count).map(place).anyMatch(factor::isRedundant);
        return Matrix.of(
                count,
                count,
                (a, b) -> flat
                        ? Double.NaN
                        : all.get(place.applyAsInt(a), place.applyAsInt(b))
                                * unit.applyAsDouble(a)
                                * unit.applyAsDouble(b));
    }

    /** OUTER sums the scores' squares; COMPLETE the mean, over groups, of the Hessian plus the score's square. */
    private static void add(Totals<Sum> sums, Block block, Mixture mixture) {
        int size = mixture.size();
        int count = mixture.parameters().rows();
        Matrix outer = sums.cells(Sum.OUTER, 0, count, count);
        Matrix complete = sums.cells(Sum.COMPLETE, 0, count, count);
        Mixture.Posterior posterior = mixture.new Posterior(block);
        double inflation = mixture.inflation();
        for (int unit = 0; unit < block.units(); unit++) {
            posterior.weigh(unit);
            Moments moments = block.moments(unit);
            double[] total = new double[count];
            for (int k = 0; k < mixture.groups(); k++) {
                // Derivatives of D = scale + s/2 + E/2κ in the centre, ln π, ln scale and ln κ.
                Matrix pull = moments.cross()
                        .minus(moments.gram().times(Matrix.vector(mixture.centre(k))))
                        .times(1 / inflation);
                Matrix slope = Matrix.zeros(size + 3, 1);
                slope.place(0, 0, pull.times(-1));
                slope.place(size + 1, 0, Matrix.vector(posterior.scale[k], -posterior.distance[k]));
                Matrix curve = Matrix.zeros(size + 3, size + 3);
                curve.place(0, 0, moments.gram().times(1 / inflation));
                curve.place(0, size + 2, pull);
                curve.place(size + 2, 0, pull.transpose());
                curve.set(size + 1, size + 1, posterior.scale[k]);
                curve.set(size + 2, size + 2, posterior.distance[k]);

                double precision = posterior.precision[k];
                Matrix score = slope.times(-precision);
                score.add(size, 0, 1);
                score.add(size + 1, 0, mixture.shape());
                score.add(size + 2, 0, -block.rank(unit) / 2.0);
                double weight = posterior.probability[k];
                for (int a = 0; a < size + 3; a++) {
                    int row = a == size + 2 ? count - 1 : k * mixture.width() + a;
                    total[row] += weight * score.get(a);
                    for (int b = 0; b < size + 3; b++) {
                        double hessian = precision
                                * (precision / posterior.power * slope.get(a) * slope.get(b) - curve.get(a, b));
                        complete.add(
                                row,
                                b == size + 2 ? count - 1 : k * mixture.width() + b,
                                weight * (hessian + score.get(a) * score.get(b)));
                    }
                }
            }
            outer.accumulate(1, Matrix.vector(total).outer());
        }
    }
}
