package org.latentpanel.noise;

import java.util.Arrays;
import org.latentpanel.calendar.Spacing;
import org.latentpanel.linalg.Matrix;

/**
 * The Prais-Winsten transformation F, which turns autoregressive errors into their innovations: row t becomes
 * {@code scale_t (z_t - carry_t z_{t-1} - earlier_t z_{t-2})}.
 *
 * <p>A row that lacks one of its lags, at the start or after a gap, is predicted from the row before it alone. That is
 * exact for AR(1) errors, and for AR(2) errors without gaps.
 */
public record Whitening(double[] scale, double[] carry, double[] earlier) {
    public static Whitening of(int[] periods, Autoregression errors) {
        int[] steps = Spacing.steps(periods);
        double[] scale = new double[steps.length];
        double[] carry = new double[steps.length];
        double[] earlier = new double[steps.length];
        for (int t = 0; t < steps.length; t++) {
            boolean regular = hasLags(steps, t, errors.second());
            carry[t] = regular ? errors.onFirstLag() : carry(steps, t, errors);
            earlier[t] = regular ? errors.second() : 0;
            scale[t] = regular ? 1 : Math.sqrt(weight(errors, carry[t]));
        }
        return new Whitening(scale, carry, earlier);
    }

    /** Whether a row has all the lags that errors with this second partial autocorrelation need. */
    static boolean hasLags(int[] steps, int row, double second) {
        int order = second == 0 ? 1 : 2;
        return row >= order && steps[row] == steps[row - order] + order;
    }

    /** For a row without its lags: its correlation with the row before. */
    static double carry(int[] steps, int row, Autoregression errors) {
        return row == 0 ? 0 : errors.correlation(steps[row] - steps[row - 1]);
    }

    /** For such a row: the variance of an innovation over that of the row's prediction error. */
    static double weight(Autoregression errors, double carry) {
        return errors.innovationShare() / (1 - carry * carry);
    }

    /** Cell (t, t - lag) of F. */
    double cell(int t, int lag) {
        return scale[t] * (lag == 0 ? 1 : lag == 1 ? -carry[t] : -earlier[t]);
    }

    public double[] apply(double[] values) {
        double[] white = new double[values.length];
        double last = 0;
        double beforeLast = 0;
        for (int t = 0; t < white.length; t++) {
            white[t] = scale[t] * (values[t] - carry[t] * last - earlier[t] * beforeLast);
            beforeLast = last;
            last = values[t];
        }
        return white;
    }

    double[][] apply(double[][] columns, int from, int to) {
        double[][] white = new double[to - from][];
        Arrays.setAll(white, j -> apply(columns[from + j]));
        return white;
    }

    /** For a column that belongs to the innovation. */
    double[] scaled(double[] values) {
        double[] result = new double[values.length];
        Arrays.setAll(result, t -> scale[t] * values[t]);
        return result;
    }

    /** F' times the values. */
    double[] transposed(double[] values) {
        double[] result = scaled(values);
        for (int t = 1; t < result.length; t++) {
            result[t - 1] -= carry[t] * result[t];
            if (t > 1) {
                result[t - 2] -= earlier[t] * result[t];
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
                if (t > 0) {
                    z[t - 1] += carry[t] * z[t];
                }
                if (t > 1) {
                    z[t - 2] += earlier[t] * z[t];
                }
                z[t] /= scale[t];
            }
            solved[j] = z;
        }
        return Matrix.cross(solved, solved);
    }
}
