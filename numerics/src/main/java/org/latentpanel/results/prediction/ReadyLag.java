package org.latentpanel.results.prediction;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.latentpanel.data.Series;

/** A column that is a lag of the outcome in all of a unit's rows, or {@code intercept + slope} times one. */
record ReadyLag(int lag, double intercept, double slope) {
    private static final int LONGEST = 12;
    private static final double ROUNDING = 1e-5;

    /** The rows that show a column to be the lag itself. To show a line takes more, and an outcome with more values. */
    private static final int LEAST_ROWS = 3;

    private static final int LEAST_VALUES = 6;

    static Optional<ReadyLag> of(int[] periods, double[] column, double[] outcome) {
        for (int lag = 1; lag <= LONGEST; lag++) {
            var line = new SimpleRegression();
            Set<Double> values = new HashSet<>();
            boolean same = true;
            for (int t = 0;
                    t < periods.length && (line.getN() < LEAST_ROWS || same || !(line.getRSquare() < 1 - ROUNDING));
                    t++) {
                int source = Arrays.binarySearch(periods, periods[t] - lag);
                if (source >= 0 && !Double.isNaN(column[t] + outcome[source])) {
                    line.addData(outcome[source], column[t]);
                    values.add(column[t]);
                    same &= Math.abs(column[t] - outcome[source]) <= ROUNDING * Math.abs(column[t]);
                }
            }
            if (same && line.getN() >= LEAST_ROWS && values.size() > 1) {
                return Optional.of(new ReadyLag(lag, 0, 1));
            }
            if (values.size() >= LEAST_VALUES && line.getRSquare() >= 1 - ROUNDING * ROUNDING) {
                return Optional.of(new ReadyLag(lag, line.getIntercept(), line.getSlope()));
            }
        }
        return Optional.empty();
    }

    double[] from(Series rows, double[] outcome) {
        return Arrays.stream(rows.lagged(outcome, lag))
                .map(value -> intercept + slope * value)
                .toArray();
    }
}
