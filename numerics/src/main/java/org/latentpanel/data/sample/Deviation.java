package org.latentpanel.data.sample;

import java.util.Arrays;
import org.latentpanel.linalg.Vectors;

/** The two ways in which a cell can stand out from its unit's series. */
enum Deviation {
    /** From the median. */
    LEVEL,
    /** From both its neighbours, in the same direction. This finds a slip in a series that trends. */
    SPIKE;

    /** A series' scale is the root mean square of this share of its deviations, the smallest. */
    private static final double KEPT = 0.8;

    private static final double ROUNDING = 1e-9;

    /** The values or their changes, around their median. */
    double[] centred(double[] values) {
        double[] series = of(values).clone();
        double median = Vectors.median(series);
        for (int t = 0; t < series.length; t++) {
            double rest = series[t] - median;
            series[t] = Math.abs(rest) > ROUNDING * Math.abs(values[t]) ? rest : 0;
        }
        return series;
    }

    private double[] of(double[] values) {
        if (this == LEVEL) {
            return values;
        }
        double[] changes = new double[Math.max(0, values.length - 1)];
        for (int t = 0; t < changes.length; t++) {
            changes[t] = values[t + 1] - values[t];
        }
        return changes;
    }

    /**
     * Whether no deviation can exceed the limit, found without sorting. The median is no farther from the mean
     * than the values are on average.
     */
    boolean staysWithin(double[] values, double limit) {
        int first = this == LEVEL ? 0 : 1;
        int count = values.length - first;
        double centre = (this == LEVEL ? Vectors.sum(values) : values[count] - values[0]) / count;
        double sum = 0;
        // Most values are below this, which spares the processor guessing wrongly.
        double most = 0.7 * limit;
        double before = first * values[0];
        for (int t = first; t < values.length; t++) {
            double distance = Math.abs(values[t] - before - centre);
            before = first == 0 ? 0 : values[t];
            sum += distance;
            if (distance > most) {
                most = distance;
            }
        }
        return most + sum / count <= limit || (most < limit && medianIsNear(values, centre, limit - most));
    }

    private boolean medianIsNear(double[] values, double centre, double distance) {
        double[] series = of(values);
        int below = 0;
        int above = 0;
        for (double value : series) {
            below += value < centre - distance ? 1 : 0;
            above += value > centre + distance ? 1 : 0;
        }
        return 2 * Math.max(below, above) < series.length;
    }

    static double scale(double[] centred) {
        double[] squares = new double[centred.length];
        Arrays.setAll(squares, t -> centred[t] * centred[t]);
        Arrays.sort(squares);
        int kept = (int) (KEPT * squares.length);
        return Math.sqrt(Vectors.sum(Arrays.copyOf(squares, kept)) / Math.max(1, kept));
    }

    /** How far a row stands out. The first and the last have one neighbour, which must itself be in line. */
    double at(double[] centred, int row) {
        if (this == LEVEL) {
            return Math.abs(centred[row]);
        }
        if (centred.length < 2) {
            return 0;
        }
        if (row == 0 || row == centred.length) {
            double own = Math.abs(centred[row == 0 ? 0 : row - 1]);
            return own > 2 * Math.abs(centred[row == 0 ? 1 : row - 2]) ? own : 0;
        }
        return centred[row - 1] * centred[row] < 0 ? Math.min(Math.abs(centred[row - 1]), Math.abs(centred[row])) : 0;
    }
}
