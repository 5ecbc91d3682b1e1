package org.latentpanel.grouping.classo;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.FixedPoint;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.errors.Variances;

/** Maximum likelihood for a {@link Mixture}, by EM. */
public final class MixtureFit {
    private static final double LEAST_SHAPE = 0.5;

    private static final double LEAST_SHARE = 1e-12;
    private static final double LEAST_INFLATION = 1e-3;

    private enum Sum {
        MOMENTS,
        GROUP,
        WHOLE
    }

    private MixtureFit() {}

    /** Equal shares, and the variances' distribution from the mean and spread of their logs (Smyth, 2004). */
    public static Mixture start(Block sample, List<double[]> centres) {
        int[] spared = IntStream.range(0, sample.units())
                .filter(unit -> sample.spare(unit) > 0)
                .toArray();
        double[] logs = Arrays.stream(spared)
                .mapToDouble(unit -> Math.log(sample.ownSquares(unit) / 2) - Gamma.digamma(sample.spare(unit) / 2.0))
                .toArray();
        double chance = Arrays.stream(spared)
                .mapToDouble(unit -> Gamma.trigamma(sample.spare(unit) / 2.0))
                .average()
                .orElse(0);
        double spread = logs.length < 2 ? 0 : StatUtils.variance(logs) - chance;
        double shape = Math.max(LEAST_SHAPE, Variances.shape(spread));
        double logVariance = logs.length > 0 ? StatUtils.mean(logs) : Math.log(meanLeastExcess(sample, centres));
        int size = centres.get(0).length;
        Matrix parameters = Matrix.zeros(centres.size() * (size + 2) + 1, 1);
        for (int k = 0; k < centres.size(); k++) {
            parameters.place(k * (size + 2), 0, Matrix.vector(centres.get(k)));
            parameters.place(
                    k * (size + 2) + size,
                    0,
                    Matrix.vector(-Math.log(centres.size()), logVariance + Gamma.digamma(shape)));
        }
        return new Mixture(centres.size(), shape, parameters);
    }

    private static double meanLeastExcess(Block sample, List<double[]> centres) {
        double[] excess = sample.excessSquares(centres);
        int[] nearest = AssignmentRule.least(excess, centres.size());
        return Double.MIN_NORMAL
                + IntStream.range(0, nearest.length)
                        .mapToDouble(unit -> excess[unit * centres.size() + nearest[unit]] / centres.get(0).length)
                        .average()
                        .orElseThrow();
    }

    public static FixedPoint.End solve(Units<Block> blocks, Mixture start, double tolerance, int mostCycles) {
        return FixedPoint.solve(point -> step(blocks, start.at(point)), start.parameters(), tolerance, mostCycles);
    }

    /** The scales take a Newton step, since EM moves them slowly when the variances are nearly equal. */
    private static FixedPoint.Move step(Units<Block> blocks, Mixture mixture) {
        Totals<Sum> totals = blocks.total((sums, block) -> add(sums, block, mixture));
        double[] whole = totals.matrix(Sum.WHOLE).data();
        Matrix next = mixture.parameters().times(1);
        for (int k = 0; k < mixture.groups(); k++) {
            double[] group = totals.matrix(Sum.GROUP, k).data();
            double scaleStep = group[2] > 0 ? Math.max(-1, Math.min(1, group[1] / group[2])) : 0;
            next.place(k * mixture.width(), 0, centre(totals.matrix(Sum.MOMENTS, k), mixture.centre(k)));
            next.place(
                    k * mixture.width() + mixture.size(),
                    0,
                    Matrix.vector(
                            Math.log(Math.max(LEAST_SHARE, group[0] / whole[0])), mixture.logScale(k) + scaleStep));
        }
        // Without spare degrees of freedom, κ cannot be told from the scales.
        double inflation = whole[4] > 0 ? mixture.inflation() * 2 * whole[2] / whole[3] : 1;
        next.set(next.rows() - 1, 0, Math.log(Math.max(LEAST_INFLATION, inflation)));
        return new FixedPoint.Move(-whole[1], next);
    }

    /** Minimises summed moments. What they do not identify stays at {@code current}. */
    public static Matrix centre(Matrix sums, double[] current) {
        return Moments.read(sums.data(), 0, current.length).minimiserNear(Matrix.vector(current));
    }

    /**
     * GROUP holds the probabilities and the scale's gradient and curvature; WHOLE the units, the log likelihood, the
     * expected E/2κσ², the ranks and the spare degrees of freedom.
     */
    private static void add(Totals<Sum> sums, Block block, Mixture mixture) {
        Mixture.Posterior posterior = mixture.new Posterior(block);
        double[] whole = sums.cells(Sum.WHOLE, 0, 5, 1).data();
        for (int unit = 0; unit < block.units(); unit++) {
            whole[0]++;
            whole[1] += posterior.weigh(unit);
            whole[3] += block.rank(unit);
            whole[4] += block.spare(unit);
            for (int k = 0; k < mixture.groups(); k++) {
                double weight = posterior.probability[k];
                double pull = posterior.precision[k] * posterior.scale[k];
                double[] group = sums.cells(Sum.GROUP, k, 3, 1).data();
                group[0] += weight;
                group[1] += weight * (mixture.shape() - pull);
                group[2] += weight * pull * (1 - pull / posterior.power);
                whole[2] += weight * posterior.precision[k] * posterior.distance[k];
                block.addMoments(
                        unit,
                        weight * posterior.precision[k],
                        sums.cells(Sum.MOMENTS, k, Moments.width(mixture.size()), 1)
                                .data());
            }
        }
    }
}
