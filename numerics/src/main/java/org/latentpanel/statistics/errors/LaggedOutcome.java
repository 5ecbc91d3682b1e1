package org.latentpanel.statistics.errors;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.linalg.Vectors;

/** Finds a lag of the outcome among the regressors from the numbers, since users often bring it as a ready column. */
public final class LaggedOutcome {
    private static final int SAMPLE = 60;
    private static final int[] LAGS = {1, 2, 3, 4, 5, 7, 12};
    private static final double SAME = 0.98;

    private LaggedOutcome() {}

    /** The first regressor that is a lag of the outcome, or a lag of the level of which the outcome is the change. */
    public static Optional<String> in(Panel panel) {
        List<Series> sample = panel.draw(SAMPLE, 0);
        String named = "lag(" + panel.terms().get(0);
        return IntStream.range(1, panel.terms().size())
                .filter(term -> panel.terms().get(term).equals(named + ")")
                        || panel.terms().get(term).startsWith(named + ",")
                        || follows(sample, term, 1)
                        || follows(sample, term, 2))
                .mapToObj(panel.terms()::get)
                .findFirst();
    }

    /** Changes are compared, since any two series that trend are much alike in levels. */
    private static boolean follows(List<Series> sample, int term, int differences) {
        IntToDoubleFunction likeness = lag -> Vectors.median(sample.stream()
                .mapToDouble(series -> {
                    double[] change = series.differenced(series.values()[term]);
                    return correlation(
                            differences == 1 ? change : series.differenced(change),
                            series.lagged(series.differenced(series.outcome()), lag));
                })
                .filter(Double::isFinite)
                .toArray());
        return Arrays.stream(LAGS)
                .mapToDouble(likeness)
                .anyMatch(value -> value > SAME && value > likeness.applyAsDouble(0));
    }

    /**
     * Its absolute value over the rows that have both. It is NaN if they are few or both are constant, and zero if one
     * is.
     */
    private static double correlation(double[] first, double[] second) {
        double[] sums = new double[6];
        for (int t = 0; t < first.length; t++) {
            if (!Double.isNaN(first[t] + second[t])) {
                sums[0]++;
                sums[1] += first[t];
                sums[2] += second[t];
                sums[3] += first[t] * first[t];
                sums[4] += second[t] * second[t];
                sums[5] += first[t] * second[t];
            }
        }
        double count = sums[0];
        double one = count * sums[3] - sums[1] * sums[1];
        double other = count * sums[4] - sums[2] * sums[2];
        if (count < 3 || (one <= 0 && other <= 0)) {
            return Double.NaN;
        }
        return one <= 0 || other <= 0 ? 0 : Math.abs(count * sums[5] - sums[1] * sums[2]) / Math.sqrt(one * other);
    }
}
