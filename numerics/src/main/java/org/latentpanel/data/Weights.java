package org.latentpanel.data;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latentpanel.linalg.Vectors;

/**
 * Weighted least squares as plain least squares: a unit's values, and its effects' columns, are multiplied by the roots
 * of its weights.
 */
public final class Weights {
    private Weights() {}

    /** The weights of the series' rows; empty if it has none. */
    public static Optional<double[]> of(Series series) {
        RowTags rows = series.tags().rows();
        return rows.weights() == null ? Optional.empty() : Optional.of(rows.at(rows.weights(), series.periods()));
    }

    public static Series apply(Series series) {
        RowTags rows = series.tags().rows();
        if (rows.weights() == null) {
            return series;
        }
        Series marked =
                series.with(series.tags().withRows(new RowTags(rows.periods(), rows.weights(), rows.clusters(), true)));
        return marked.withValues(times(marked, series.values()));
    }

    /** The series with one weight for all its rows, not yet applied. */
    public static Series with(Series series, double weight) {
        double[] weights = new double[series.length()];
        Arrays.fill(weights, weight);
        return series.with(series.tags()
                .withRows(new RowTags(
                        series.periods(),
                        weights,
                        series.clusters(series.periods()).orElse(null),
                        false)));
    }

    public static boolean areApplied(Series series) {
        return series.tags().rows().applied();
    }

    /** What the series' rows have been multiplied by. */
    public static double[] roots(Series series) {
        if (areApplied(series)) {
            return Arrays.stream(of(series).orElseThrow()).map(Math::sqrt).toArray();
        }
        double[] ones = new double[series.length()];
        Arrays.fill(ones, 1);
        return ones;
    }

    /** Further columns of the series, multiplied as its values have been. */
    public static double[][] times(Series series, double[][] columns) {
        if (!areApplied(series)) {
            return columns;
        }
        double[] roots = roots(series);
        return Arrays.stream(columns)
                .map(column -> IntStream.range(0, roots.length)
                        .mapToDouble(t -> roots[t] * column[t])
                        .toArray())
                .toArray(double[][]::new);
    }

    /** The weight that the unit's tags give a period, which need not be among its rows; its mean weight if none. */
    public static double at(Series series, int period) {
        RowTags rows = series.tags().rows();
        double weight = rows.weights() == null ? 1 : rows.at(rows.weights(), new int[] {period})[0];
        return weight > 0 ? weight : mean(series);
    }

    /** The unit's mean weight; one if it has none. */
    public static double mean(Series series) {
        return of(series).map(weights -> Vectors.sum(weights) / weights.length).orElse(1.0);
    }

    /** With weights that average one, which leaves only how its rows compare with each other. */
    public static Series relative(Series series) {
        if (!areApplied(series)) {
            return series;
        }
        double mean = mean(series);
        RowTags rows = series.tags().rows();
        return series.withValues(Arrays.stream(series.values())
                        .map(values -> Vectors.scaled(values, 1 / Math.sqrt(mean)))
                        .toArray(double[][]::new))
                .with(series.tags()
                        .withRows(new RowTags(
                                rows.periods(),
                                Vectors.scaled(Objects.requireNonNull(rows.weights()), 1 / mean),
                                rows.clusters(),
                                true)));
    }

    /** The weights of the series' rows, or ones. */
    public static double[] orOnes(Series series) {
        return of(series).orElseGet(() -> roots(series));
    }
}
