package org.latentpanel.models.gmm;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.latentpanel.data.Series;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.inference.Equation;

/** One unit's equation in first differences, with its instruments. */
record Instrumented(int[] periods, double[] y, double[][] x, double[][] z) {
    /** The weight matrix of the moments Z'Δu. */
    enum Weights {
        /** By the inverse of their variance, estimated from the one-step residuals. */
        TWO_STEP,
        /** By the inverse of what it would be if the errors in levels were white noise (Arellano and Bond, 1991). */
        ONE_STEP,
        TSLS,
        IDENTITY
    }

    /** @param series Δy, then {@code size} columns of Δx, then the instruments */
    static Instrumented of(Series series, int size) {
        return new Instrumented(
                series.periods(),
                series.outcome(),
                series.variables(1, 1 + size),
                series.variables(1 + size, series.values().length));
    }

    double[] residuals(Matrix coefficients) {
        return Vectors.residuals(y, x, coefficients);
    }

    /** The variance of Z'Δu over that of Δu, if u is white noise: neighbouring differences then correlate by -1/2. */
    Matrix whiteNoiseVariance() {
        double[][] smoothed = new double[z.length][];
        for (int j = 0; j < z.length; j++) {
            smoothed[j] = z[j].clone();
            for (int t = 1; t < y.length; t++) {
                if (periods[t] == periods[t - 1] + 1) {
                    smoothed[j][t] -= z[j][t - 1] / 2;
                    smoothed[j][t - 1] -= z[j][t] / 2;
                }
            }
        }
        return Matrix.cross(z, smoothed);
    }

    /** z_t Δu_t, a column an instrument. */
    double[][] scores(Matrix coefficients) {
        double[] residuals = residuals(coefficients);
        return Equation.of(periods, y, z, 0).scores(residuals);
    }

    /**
     * A regression with white errors whose least squares is the unit's one-step GMM. With LL' the covariance of the
     * differenced errors, it has the fit of L⁻¹Δx on L'z as its regressors, and the GMM residuals times L⁻¹ as its own.
     */
    NetSeries whitened(String id) {
        int length = y.length;
        double[] diagonal = new double[length];
        double[] below = new double[length + 1];
        for (int t = 0; t < length; t++) {
            below[t] = t > 0 && periods[t] == periods[t - 1] + 1 ? -0.5 / diagonal[t - 1] : 0;
            diagonal[t] = Math.sqrt(1 - below[t] * below[t]);
        }
        UnaryOperator<double[]> solved = values -> {
            double[] white = new double[length];
            for (int t = 0; t < length; t++) {
                white[t] = (values[t] - (t > 0 ? below[t] * white[t - 1] : 0)) / diagonal[t];
            }
            return white;
        };
        Projection instruments = Projection.onto(Arrays.stream(z)
                .map(column -> {
                    double[] turned = new double[length];
                    Arrays.setAll(
                            turned, t -> diagonal[t] * column[t] + (t + 1 < length ? below[t + 1] * column[t + 1] : 0));
                    return turned;
                })
                .toArray(double[][]::new));
        double[][] regressors = Arrays.stream(x).map(solved).toArray(double[][]::new);
        double[][] unexplained = instruments.residuals(regressors);
        for (int j = 0; j < regressors.length; j++) {
            Vectors.addScaled(regressors[j], -1, unexplained[j]);
        }
        double[] outcome = solved.apply(y);
        return new NetSeries(
                id,
                periods,
                Vectors.residuals(
                        outcome, unexplained, Moments.of(outcome, regressors).minimiser()),
                regressors,
                new double[0][]);
    }
}
