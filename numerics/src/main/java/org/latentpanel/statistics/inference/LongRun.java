package org.latentpanel.statistics.inference;

import java.io.Serializable;
import java.util.Arrays;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.data.calendar.Spacing;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * Kernel estimates of one unit's long-run covariance, {@code Ω = Σ_s Σ_t k(|s - t|/bandwidth) w_s w_t' / T}. Lags
 * follow the periods, so rows on either side of a gap are not taken for neighbours. The columns w are not demeaned.
 *
 * @param bandwidth lag j has weight {@code kernel(j / bandwidth)}; {@link #AUTOMATIC} takes it from the data
 */
public record LongRun(Kernel kernel, double bandwidth) implements Serializable {
    /** Andrews's (1991) AR(1) plug-in rule, with the columns scaled alike so that their units do not matter. */
    public static final double AUTOMATIC = 0;

    private static final double MOST_PERSISTENT = 0.97;

    /**
     * The estimates for a vector process w.
     *
     * @param variance E[w_t w_t']
     * @param oneSided Δ = Σ_{j≥0} E[w_t w_{t+j}']: the row variable comes first and the column variable later
     */
    public record Covariance(Matrix variance, Matrix oneSided) {
        /** Ω = Σ_j E[w_t w_{t+j}'], over all j. */
        public Matrix twoSided() {
            return oneSided.plus(oneSided.transpose()).minus(variance);
        }
    }

    /** The same kernel, at the bandwidth that it would use for these columns. */
    public LongRun fixedFor(double[][] columns, int[] periods) {
        return bandwidth == AUTOMATIC
                ? new LongRun(kernel, Math.max(1e-6, automaticBandwidth(columns, periods)))
                : this;
    }

    public Covariance of(double[][] columns, int[] observed) {
        int[] periods = Spacing.steps(observed);
        int length = periods.length;
        Matrix variance = Matrix.cross(columns, columns).times(1.0 / length);

        double[][] ahead = new double[columns.length][];
        double[] weights = fixedFor(columns, periods).weights(periods);
        Arrays.setAll(ahead, j -> weightedFuture(columns[j], periods, weights));
        return new Covariance(variance, Matrix.cross(columns, ahead).times(1.0 / length));
    }

    /** For each t, Σ_{j≥0} weight(j) × value(t + j), at a fixed bandwidth. */
    public double[] weightedFuture(double[] values, int[] periods) {
        return weightedFuture(values, periods, weights(periods));
    }

    /** The same sum over past and future. */
    public double[] weightedAround(double[] values, int[] periods) {
        double[] weights = weights(periods);
        return weightedAround(values, periods, weights, weightedFuture(values, periods, weights));
    }

    static double[] weightedAround(double[] values, int[] periods, double[] weights, double[] ahead) {
        double[] around = weightedPast(values, periods, weights);
        Vectors.addScaled(around, 1, ahead);
        Vectors.addScaled(around, -1, values);
        return around;
    }

    /** For each t, Σ_{j≥0} weight(j) × value(t - j). */
    private static double[] weightedPast(double[] values, int[] periods, double[] weights) {
        double[] result = new double[values.length];
        if (isUnbroken(periods)) {
            for (int lag = 0; lag < weights.length; lag++) {
                for (int t = lag; t < values.length; t++) {
                    result[t] += weights[lag] * values[t - lag];
                }
            }
            return result;
        }
        for (int t = 0; t < values.length; t++) {
            for (int s = t; s >= 0 && periods[t] - periods[s] < weights.length; s--) {
                result[t] += weights[periods[t] - periods[s]] * values[s];
            }
        }
        return result;
    }

    private static boolean isUnbroken(int[] periods) {
        return periods[periods.length - 1] - periods[0] < periods.length;
    }

    double[] weights(int[] periods) {
        int span = Math.min(periods[periods.length - 1] - periods[0], Calendar.MOST_PERIODS);
        double[] weights = new double[Math.min(kernel.reach(bandwidth), span) + 1];
        Arrays.setAll(weights, lag -> kernel.weight(lag / bandwidth));
        return weights;
    }

    static double[] weightedFuture(double[] values, int[] periods, double[] weights) {
        double[] result = new double[values.length];
        if (isUnbroken(periods)) {
            for (int lag = 0; lag < weights.length; lag++) {
                for (int t = lag; t < values.length; t++) {
                    result[t - lag] += weights[lag] * values[t];
                }
            }
            return result;
        }
        for (int t = 0; t < values.length; t++) {
            double sum = 0;
            for (int s = t; s < values.length && periods[s] - periods[t] < weights.length; s++) {
                sum += weights[periods[s] - periods[t]] * values[s];
            }
            result[t] = sum;
        }
        return result;
    }

    public double automaticBandwidth(double[][] columns, int[] periods) {
        double[] autocorrelations = new double[columns.length];
        Arrays.setAll(autocorrelations, j -> autoregression(columns[j], periods));
        return Math.min(periods.length, kernel.plugInBandwidth(autocorrelations, periods.length));
    }

    private static double autoregression(double[] values, int[] periods) {
        double products = 0;
        double squares = 0;
        for (int t = 1; t < values.length; t++) {
            if (periods[t] == periods[t - 1] + 1) {
                products += values[t] * values[t - 1];
                squares += values[t - 1] * values[t - 1];
            }
        }
        return squares == 0 ? 0 : Math.max(-MOST_PERSISTENT, Math.min(MOST_PERSISTENT, products / squares));
    }

    /** The Bartlett window of Su, Shi and Phillips's bias corrections, of width 2⌊T^(1/4)⌋. */
    public static LongRun forBias(int length) {
        return new LongRun(Kernel.BARTLETT, 2 * Math.floor(Math.sqrt(Math.sqrt(length))));
    }
}
