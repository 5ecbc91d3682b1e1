package org.latentpanel.statistics.errors;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.latentpanel.linalg.Distributions;
import org.latentpanel.linalg.Vectors;

/**
 * A t test, {@code √N mean(d)/sd(d)}, that differences d, one for each unit and slope, have mean zero. Each is in its
 * own standard errors, and they are winsorised at 2% on each side, so that no few units decide.
 *
 * @param term the slope whose mean is clearest
 * @param pValue its p-value times the number of slopes (Bonferroni); NaN if the units are too few
 */
public record MeanShift(int term, double mean, double statistic, double pValue) {
    /** With many units any flaw is significant, so a test fails only below this p-value and if the flaw is large. */
    public static final double RARE = 0.002;

    static final int LEAST_UNITS = 5;

    private static final double LARGE = 0.2;
    private static final double TAIL = 0.02;

    /** @param differences for each unit, NaN where it has none */
    public static MeanShift of(List<double[]> differences, int size) {
        return IntStream.range(0, size)
                .mapToObj(j -> of(column(differences, j), j, size))
                .filter(shift -> !Double.isNaN(shift.pValue))
                .max(Comparator.comparing(MeanShift::matters).thenComparingDouble(shift -> Math.abs(shift.statistic)))
                .orElse(new MeanShift(0, Double.NaN, Double.NaN, Double.NaN));
    }

    /** The values of one slope that exist. */
    public static double[] column(List<double[]> values, int term) {
        return values.stream()
                .mapToDouble(own -> own[term])
                .filter(Double::isFinite)
                .toArray();
    }

    static MeanShift of(double[] values, int term, int tests) {
        if (values.length < LEAST_UNITS) {
            return new MeanShift(term, Double.NaN, Double.NaN, Double.NaN);
        }
        double low = Vectors.quantile(values, TAIL);
        double high = Vectors.quantile(values, 1 - TAIL);
        double[] pulled = Arrays.stream(values)
                .map(value -> Math.max(low, Math.min(high, value)))
                .toArray();
        double mean = StatUtils.mean(pulled);
        double statistic = mean / Math.sqrt(StatUtils.variance(pulled) / pulled.length);
        return new MeanShift(
                term,
                mean,
                statistic,
                Math.min(1, tests * Distributions.upperF(statistic * statistic, 1, pulled.length - 1)));
    }

    /** Whether the mean is clearly not zero, and a fifth of a unit's standard error or more. */
    public boolean matters() {
        return pValue < RARE && Math.abs(mean) > LARGE;
    }
}
