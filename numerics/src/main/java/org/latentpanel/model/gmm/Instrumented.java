package org.latentpanel.model.gmm;

import org.latentpanel.inference.Equation;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.panel.Series;

/** One unit's equation in first differences, with its instruments. */
record Instrumented(int[] periods, double[] y, double[][] x, double[][] z) {
    /** How the moments Z'Δu are weighed. */
    enum Weights {
        /** By the inverse of their variance, estimated from the one-step residuals. */
        TWO_STEP,
        /** By the inverse of what it would be if the errors in levels were white noise (Arellano and Bond, 1991). */
        ONE_STEP,
        /** Two-stage least squares. */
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
}
