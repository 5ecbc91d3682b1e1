package org.latentpanel.longrun;

import org.latentpanel.linalg.Cholesky;
import org.latentpanel.panel.Effects;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
/**
 * The long-run covariances of one unit's errors u with the changes Δx of its I(1) regressors, and the corrections of
 * Phillips and Hansen (1990) that follow from them.
 */
public record Endogeneity(Matrix twoSided, Matrix oneSided) {
    /** Both series must be on the same rows. A drift in x is no part of its shocks, so Δx is demeaned. */
    public static Endogeneity of(double[] errors, double[][] changes, int[] periods, LongRun longRun) {
        LongRun.Covariance covariance = longRun.of(Vectors.concat(Effects.demeaned(changes), errors), periods);
        return new Endogeneity(covariance.twoSided(), covariance.oneSided());
    }

    private int size() {
        return twoSided.rows() - 1;
    }

    /** Ω_xx. */
    public Matrix regressors() {
        return twoSided.block(0, 0, size(), size());
    }

    /** Ω_xu. */
    public Matrix cross() {
        return twoSided.block(0, size(), size(), 1);
    }

    /** Ω_uu. */
    public double errors() {
        return twoSided.get(size(), size());
    }

    /** Δ_xu = Σ_{j≥0} E[Δx_t u_{t+j}], which is E[x_t u_t]: the regressor's shocks come first. */
    public Matrix serial() {
        return oneSided.block(0, size(), size(), 1);
    }

    /** Ω_xx⁻¹ Ω_xu: the modified outcome is y minus Δx times this. */
    public Matrix feedback() {
        return Cholesky.of(regressors()).solve(cross());
    }

    /** Δ⁺ = Δ_xu - Δ_xx Ω_xx⁻¹ Ω_xu. */
    public Matrix modifiedSerial() {
        return serial().minus(oneSided.block(0, 0, size(), size()).times(feedback()));
    }

    /** Ω⁺ = Ω_uu - Ω_ux Ω_xx⁻¹ Ω_xu. */
    public double modifiedErrors() {
        return Math.max(0, errors() - cross().dot(feedback()));
    }
}
