package org.latentpanel.statistics.inference;

import java.util.Arrays;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * The long-run covariances of one unit's errors u with the changes v = Δx of its I(1) regressors, and the corrections
 * of Phillips and Hansen (1990) that follow from them.
 */
public final class Endogeneity {
    private final double[][] shocks;
    private final int[] periods;
    private final double rho;
    private final double[] weights;
    private final LongRun.Covariance covariance;
    private final Cholesky shockVariance;

    /**
     * Fixes the bandwidth from the errors and the shocks. All series must be on the same rows.
     *
     * @param shocks net of whatever the errors are net of; otherwise the feedback is understated
     * @param rho by which the errors are prewhitened; zero for none. A kernel alone misses much of a slow decay.
     */
    public Endogeneity(double[] errors, double[][] shocks, int[] periods, LongRun longRun, double rho) {
        this.rho = rho;
        this.shocks = shocks;
        this.periods = periods;
        LongRun window = longRun.fixedFor(Vectors.concat(shocks, innovations(errors)), periods);
        weights = window.weights(periods);
        covariance = window.of(shocks, periods);
        shockVariance = Cholesky.of(covariance.twoSided());
    }

    /**
     * What a series of errors implies.
     *
     * @param cross Ω_vu
     * @param serial Δ_vu = Σ_{j≥0} E[v_t u_{t+j}], which is E[x_t u_t]: the shocks come first
     * @param feedback Ω_vv⁻¹ Ω_vu: the modified outcome is y minus v times this
     * @param modifiedSerial Δ⁺ = Δ_vu - Δ_vv Ω_vv⁻¹ Ω_vu
     * @param variance Ω_uu
     */
    public record Link(Matrix cross, Matrix serial, Matrix feedback, Matrix modifiedSerial, double variance) {
        /** Ω⁺ = Ω_uu - Ω_uv Ω_vv⁻¹ Ω_vu. */
        public double modifiedVariance() {
            return Math.max(0, variance - cross.dot(feedback));
        }
    }

    /** e_t = u_t - ρ u_{t-1}, or (1 - ρ²) u_t, its expectation given u_t, for a row without a predecessor. */
    private double[] innovations(double[] errors) {
        double[] innovations = new double[errors.length];
        Arrays.setAll(innovations, t -> follows(t) ? errors[t] - rho * errors[t - 1] : (1 - rho * rho) * errors[t]);
        return innovations;
    }

    private boolean follows(int row) {
        return row > 0 && periods[row] == periods[row - 1] + 1;
    }

    /**
     * All but the variances are linear in the errors. With prewhitening, {@code (1 - ρ) Δ_vu = Δ_ve + ρ E[v_t
     * u_{t-1}]}.
     */
    public Link link(double[] errors) {
        double perRow = 1 / (errors.length * (1 - rho));
        double[] innovations = innovations(errors);
        double[] ahead = LongRun.weightedFuture(innovations, periods, weights);
        double[] around = LongRun.weightedAround(innovations, periods, weights, ahead);
        for (int t = 1; t < ahead.length; t++) {
            ahead[t] += follows(t) ? rho * errors[t - 1] : 0;
        }
        Matrix cross = Matrix.cross(shocks, around).times(perRow);
        Matrix serial = Matrix.cross(shocks, ahead).times(perRow);
        Matrix feedback = shockVariance.solve(cross);
        return new Link(
                cross,
                serial,
                feedback,
                serial.minus(covariance.oneSided().times(feedback)),
                Vectors.dot(innovations, around) * perRow / (1 - rho));
    }

    /** Ω_vv. */
    public Matrix shockVariance() {
        return covariance.twoSided();
    }
}
