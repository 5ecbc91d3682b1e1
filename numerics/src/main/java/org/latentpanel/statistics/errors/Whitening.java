package org.latentpanel.statistics.errors;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.latentpanel.data.calendar.Spacing;
import org.latentpanel.linalg.Matrix;

/**
 * The Prais-Winsten transformation F, which turns autoregressive errors into their innovations. A row that has its lags
 * becomes {@code z_t - a z_{t-1} - b z_{t-2}}.
 *
 * <p>A row that lacks one, at the start or after a gap, is a break. It is predicted from the row before it alone, and
 * becomes {@code scale (z_t - carry z_{t-1})}. That is exact for AR(1) errors, and for AR(2) errors without gaps.
 *
 * @param breaks those rows, rising, with a {@code scale} and a {@code carry} for each
 */
public record Whitening(Autoregression errors, int[] breaks, double[] scale, double[] carry) {
    private static final int[][] WITHOUT_GAPS = {{}, {0}, {0, 1}};

    public static Whitening of(int[] periods, Autoregression errors) {
        int[] steps = Spacing.steps(periods);
        int[] breaks = breaks(steps, errors.second());
        double[] scale = new double[breaks.length];
        double[] carry = new double[breaks.length];
        for (int at = 0; at < breaks.length; at++) {
            carry[at] = carry(steps, breaks[at], errors);
            scale[at] = Math.sqrt(weight(errors, carry[at]));
        }
        return new Whitening(errors, breaks, scale, carry);
    }

    /** The rows that lack a lag which errors with this second partial autocorrelation need. */
    static int[] breaks(int[] steps, double second) {
        int order = second == 0 ? 1 : 2;
        return steps.length == 0 || steps[steps.length - 1] - steps[0] < steps.length
                ? WITHOUT_GAPS[Math.min(order, steps.length)]
                : IntStream.range(0, steps.length)
                        .filter(t -> t < order || steps[t] != steps[t - order] + order)
                        .toArray();
    }

    /** For a break: its correlation with the row before. */
    static double carry(int[] steps, int row, Autoregression errors) {
        return row == 0 ? 0 : errors.correlation(steps[row] - steps[row - 1]);
    }

    /** For a break: the variance of an innovation over that of the row's prediction error. */
    static double weight(Autoregression errors, double carry) {
        return errors.innovationShare() / (1 - carry * carry);
    }

    /** Cell (t, t - lag) of F. */
    double cell(int t, int lag) {
        int at = t > breaks[breaks.length - 1] ? -1 : Arrays.binarySearch(breaks, t);
        if (at < 0) {
            return lag == 0 ? 1 : lag == 1 ? -errors.onFirstLag() : -errors.second();
        }
        return scale[at] * (lag == 0 ? 1 : lag == 1 ? -carry[at] : 0);
    }

    public double[] apply(double[] values) {
        double[] white = new double[values.length];
        double first = errors.onFirstLag();
        double second = errors.second();
        double last = 0;
        double beforeLast = 0;
        for (int t = 0; t < white.length; t++) {
            white[t] = values[t] - first * last - second * beforeLast;
            beforeLast = last;
            last = values[t];
        }
        for (int at = 0; at < breaks.length; at++) {
            int t = breaks[at];
            white[t] = scale[at] * (values[t] - (t == 0 ? 0 : carry[at] * values[t - 1]));
        }
        return white;
    }

    double[][] apply(double[][] columns, int from, int to) {
        double[][] white = new double[to - from][];
        for (int j = 0; j < white.length; j++) {
            white[j] = apply(columns[from + j]);
        }
        return white;
    }

    /** For a column that belongs to the innovation. */
    double[] scaled(double[] values) {
        double[] result = values.clone();
        for (int at = 0; at < breaks.length; at++) {
            result[breaks[at]] *= scale[at];
        }
        return result;
    }

    /** F' times the values. */
    double[] transposed(double[] values) {
        double[] result = scaled(values);
        double first = errors.onFirstLag();
        for (int t = 1, at = 1; t < result.length; t++) {
            if (at < breaks.length && breaks[at] == t) {
                result[t - 1] -= carry[at++] * result[t];
            } else {
                result[t - 1] -= first * result[t];
                result[Math.max(0, t - 2)] -= errors.second() * result[t];
            }
        }
        return result;
    }

    /** X'ΣX, where Σ = (F'F)⁻¹ is the errors' covariance. It is Z'Z for F'Z = X, which one recursion solves. */
    Matrix covariance(double[][] columns) {
        double[][] solved = new double[columns.length][];
        for (int j = 0; j < solved.length; j++) {
            double[] z = columns[j].clone();
            for (int t = z.length - 1; t >= 0; t--) {
                z[t] /= cell(t, 0);
                for (int lag = 1; lag <= Math.min(2, t); lag++) {
                    z[t - lag] -= cell(t, lag) * z[t];
                }
            }
            solved[j] = z;
        }
        return Matrix.cross(solved, solved);
    }
}
