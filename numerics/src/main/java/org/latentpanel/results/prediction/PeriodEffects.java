package org.latentpanel.results.prediction;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Within;

/**
 * The period effects of one group and category. In a period that the fit lacks, the effect is taken to follow a random
 * walk with drift from the last one that it has.
 *
 * @param periods those that the fit has, rising; none if there are no period effects
 * @param variance of one step, net of the drift
 */
record PeriodEffects(int[] periods, double[] values, double drift, double variance) implements Serializable {
    static final PeriodEffects NONE = new PeriodEffects(new int[0], new double[0], 0, 0);

    /** For each category. */
    static List<PeriodEffects> of(Within within, int group, Matrix coefficients) {
        int[] all = within.periods();
        return Lists.of(within.effects().hasPeriodEffects() ? within.cells().length / all.length : 0, category -> {
            int[] seen = IntStream.range(0, all.length)
                    .filter(t -> Arrays.binarySearch(within.unseen().get(group), Within.cell(category, all[t])) < 0)
                    .toArray();
            Matrix means = within.periodEffects().get(group);
            return of(
                    Arrays.stream(seen).map(t -> all[t]).toArray(),
                    Arrays.stream(seen)
                            .mapToObj(t -> means.row(category * all.length + t))
                            .mapToDouble(row ->
                                    row[0] - Vectors.dot(coefficients.data(), Arrays.copyOfRange(row, 1, row.length)))
                            .toArray());
        });
    }

    private static PeriodEffects of(int[] periods, double[] values) {
        int last = periods.length - 1;
        double drift = last < 1 ? 0 : (values[last] - values[0]) / (periods[last] - periods[0]);
        double squares = 0;
        for (int t = 1; t <= last; t++) {
            int gap = periods[t] - periods[t - 1];
            squares += Math.pow(values[t] - values[t - 1] - gap * drift, 2) / gap;
        }
        return new PeriodEffects(periods, values, drift, squares / Math.max(1, last - 1));
    }

    boolean has(int period) {
        return periods.length == 0 || Arrays.binarySearch(periods, period) >= 0;
    }

    private int origin(int period) {
        int at = Arrays.binarySearch(periods, period);
        return at >= 0 ? at : Math.max(0, -at - 2);
    }

    double at(int period) {
        return periods.length == 0 ? 0 : values[origin(period)] + drift * (period - periods[origin(period)]);
    }

    /** Of the errors of two periods' effects, with that of the drift. */
    double covariance(int period, int other) {
        if (periods.length < 2 || origin(period) != origin(other)) {
            return 0;
        }
        double first = Math.abs(period - periods[origin(period)]);
        double second = Math.abs(other - periods[origin(other)]);
        return variance * (Math.min(first, second) + first * second / (periods[periods.length - 1] - periods[0]));
    }
}
