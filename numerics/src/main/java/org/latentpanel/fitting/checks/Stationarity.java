package org.latentpanel.fitting.checks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.math3.stat.StatUtils;
import org.latentpanel.Warning;
import org.latentpanel.data.Series;
import org.latentpanel.data.calendar.Spacing;
import org.latentpanel.exec.Fn;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.NetSeries;

/**
 * A residual-based test of no cointegration: {@code (t̄ - m)/(s √(1/N + 1/draws))}, with t̄ the mean of the units'
 * Dickey-Fuller statistics with one lag. Their mean m and deviation s under the null depend on the regressors, so we
 * simulate them: random walks take the outcome's place in the same regressions.
 */
public final class Stationarity {
    private static final String NAME = "stationary residuals";
    private static final int SAMPLE = 500;
    private static final int WALKS = 1_500;
    private static final int LEAST_ROWS = 6;
    private static final double LEVEL = 0.05;

    /** The units' mean statistic must be this many of its standard deviations below that of random walks. */
    private static final double LEAST_SIZE = 0.3;

    private Stationarity() {}

    public static boolean holds(List<Series> sample, Fn<Series, NetSeries> levels) {
        return !of(sample, levels).failed();
    }

    static Check of(List<Series> sample, Fn<Series, NetSeries> levels) {
        List<NetSeries> units = sample.stream().limit(SAMPLE).map(levels::apply).toList();
        var random = new SplittableRandom(0);
        List<Double> observed = new ArrayList<>();
        List<Double> simulated = new ArrayList<>();
        for (NetSeries unit :
                units.stream().sorted(Comparator.comparing(NetSeries::id)).toList()) {
            Projection fit = Projection.onto(Vectors.concat(unit.nuisance(), unit.x()));
            int[] steps = Spacing.steps(unit.periods());
            double own =
                    unit.y().length - fit.rank() < LEAST_ROWS ? Double.NaN : statistic(fit.residual(unit.y()), steps);
            if (Double.isFinite(own)) {
                observed.add(own);
                for (int walk = 0; walk <= WALKS / units.size(); walk++) {
                    simulated.add(statistic(fit.residual(walk(steps, random)), steps));
                }
            }
        }
        if (observed.isEmpty()) {
            return Check.impossible(NAME);
        }
        double[] chance = simulated.stream()
                .mapToDouble(Double::doubleValue)
                .filter(Double::isFinite)
                .toArray();
        double size =
                (observed.stream().mapToDouble(Double::doubleValue).average().orElseThrow() - StatUtils.mean(chance))
                        / Math.sqrt(StatUtils.variance(chance));
        double statistic = size / Math.sqrt(1.0 / observed.size() + 1.0 / chance.length);
        double probability = Check.upper(-statistic);
        boolean doubtful = probability > LEVEL || size > -LEAST_SIZE;
        return Check.of(
                        NAME,
                        statistic,
                        probability,
                        size,
                        doubtful
                                ? "the residuals look much like random walks"
                                : "unit roots in the residuals are rejected")
                .failsIf(doubtful, Warning.Cause.LEVELS, SerialCorrelation.DIFFERENCES, Verdict.Doubt.SPURIOUS);
    }

    private static double[] walk(int[] steps, SplittableRandom random) {
        double[] walk = new double[steps.length];
        for (int t = 0; t < walk.length; t++) {
            walk[t] = t == 0
                    ? random.nextGaussian()
                    : walk[t - 1] + Math.sqrt(steps[t] - steps[t - 1]) * random.nextGaussian();
        }
        return walk;
    }

    /** The t statistic of e_{t-1} in the regression of Δe_t on it and Δe_{t-1}. */
    private static double statistic(double[] errors, int[] steps) {
        double[] sums = new double[9];
        double[] row = new double[3];
        int rows = 0;
        for (int t = 2; t < errors.length; t++) {
            if (steps[t] == steps[t - 2] + 2) {
                row[0] = errors[t - 1] - errors[t - 2];
                row[1] = errors[t - 1];
                row[2] = errors[t] - errors[t - 1];
                Vectors.addOuter(sums, 1, row);
                rows++;
            }
        }
        double level = sums[4] - sums[3] * sums[3] / sums[0];
        double cross = sums[7] - sums[3] * sums[6] / sums[0];
        double residual = sums[8] - sums[6] * sums[6] / sums[0] - cross * cross / level;
        return rows < LEAST_ROWS ? Double.NaN : cross / Math.sqrt(level * residual / (rows - 2));
    }
}
