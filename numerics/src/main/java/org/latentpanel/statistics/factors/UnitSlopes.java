package org.latentpanel.statistics.factors;

import java.util.Arrays;
import java.util.List;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Iteration;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Moments;

/** Least squares for {@code y_it = β_i'x_it + λ_i'f_t + u_it}, with free β_i (Huang, 2018, equations 21 and 22). */
public final class UnitSlopes {
    private UnitSlopes() {}

    /** Alternates between the slopes and {@code count} factors, until the fit improves by less than the tolerance. */
    public static Factors iterate(Units<Series> units, Projection start, int count, Iteration limits) {
        Factors factors = step(units, start, count);
        for (int iteration = 1; iteration < limits.most() && count > 0; iteration++) {
            double before = factors.residualSquares(count);
            factors = step(units, factors.projection(), count);
            if (before - factors.residualSquares(count) <= limits.tolerance() * before) {
                break;
            }
        }
        return factors;
    }

    /**
     * The factors that a criterion keeps out of {@code most}. Slopes fitted beside surplus factors inflate those
     * factors, so it counts again until none is dropped.
     *
     * @param penalty for each factor; negative infinity keeps them all
     */
    private static Factors counted(Units<Series> units, int most, double penalty, Iteration limits) {
        Factors factors = iterate(
                units,
                Projection.onto(),
                most,
                new Iteration(limits.seed(), Math.sqrt(limits.tolerance()), limits.most()));
        for (int before = most + 1; factors.count() < before; ) {
            before = factors.count();
            int kept = Double.isInfinite(penalty) ? most : factors.choose(before, penalty);
            factors = iterate(units, factors.leading(kept).projection(), kept, limits);
        }
        return factors;
    }

    /** @param weighs whether units are weighted by 1/σ_i² for the count, if the σ_i differ much */
    public static Factors counted(Units<Series> units, int most, double penalty, Iteration limits, boolean weighs) {
        if (!weighs || Double.isInfinite(penalty)) {
            return counted(units, most, penalty, limits);
        }
        List<Series> sample = units.collect();
        return UnitNoise.of(sample, sample.size(), Effects.NONE, most, false)
                .map(noise -> counted(
                        units.map(series -> scaled(series, Math.sqrt(noise.weight(series)))), most, penalty, limits))
                .map(weighed -> iterate(units, weighed.projection(), weighed.count(), limits))
                .orElseGet(() -> counted(units, most, penalty, limits));
    }

    private static Series scaled(Series series, double scale) {
        return series.withValues(Arrays.stream(series.values())
                .map(values -> Vectors.scaled(values, scale))
                .toArray(double[][]::new));
    }

    private static Factors step(Units<Series> units, Projection factors, int count) {
        return Factors.of(units.map(series -> residuals(series, factors)), count);
    }

    /** From the unit's own slopes beside the factors, which are still in them. */
    static double[] residuals(Series series, Projection factors) {
        double[][] x = series.regressors();
        return Vectors.residuals(
                series.outcome(),
                x,
                Moments.of(series.outcome(), factors.residuals(x)).minimiser());
    }
}
