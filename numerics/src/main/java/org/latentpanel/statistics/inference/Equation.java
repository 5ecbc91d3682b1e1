package org.latentpanel.statistics.inference;

import org.jspecify.annotations.Nullable;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.NetSeries;

/**
 * One unit's rows in a group's regression, net of its effects and covariates. The group's estimate solves {@code Σ
 * (X'(y - Xα) - correction) = 0}.
 *
 * @param absorbed how many coefficients of its own the unit has spent
 * @param correction an estimate of E[X'u], for estimators that remove a bias
 * @param feedback minus the derivative of the correction in the coefficients behind its residuals; null if ignored
 * @param leverage the unit's weight in period terms, such as factors, that were estimated from all units
 */
public record Equation(
        int[] periods,
        double[] y,
        double[][] x,
        int absorbed,
        Matrix correction,
        @Nullable Matrix feedback,
        double leverage) {
    public static Equation of(int[] periods, double[] y, double[][] x, int absorbed) {
        return new Equation(periods, y, x, Math.min(absorbed, y.length), Matrix.zeros(x.length, 1), null, 0);
    }

    public static Equation of(NetSeries net) {
        return of(net.periods(), net.y(), net.x(), net.nuisance().length);
    }

    public Equation corrected(Matrix bias, @Nullable Matrix rate) {
        return new Equation(periods, y, x, absorbed, bias, rate, leverage);
    }

    public Equation withLeverage(double weight) {
        return new Equation(periods, y, x, absorbed, correction, feedback, weight);
    }

    public double[] residuals(Matrix coefficients) {
        return Vectors.residuals(y, x, coefficients);
    }

    Matrix gram() {
        return Matrix.cross(x, x);
    }

    Matrix cross() {
        return Matrix.cross(x, y).minus(correction);
    }

    /** x_t u_t, a column for each regressor. */
    public double[][] scores(double[] residuals) {
        double[][] scores = new double[x.length][residuals.length];
        for (int j = 0; j < x.length; j++) {
            for (int t = 0; t < residuals.length; t++) {
                scores[j][t] = x[j][t] * residuals[t];
            }
        }
        return scores;
    }
}
