package org.latentpanel.inference;

import java.io.Serializable;
import java.util.Arrays;
import org.latentpanel.linalg.Matrix;

/**
 * A group's coefficients. One that the group's data do not identify is NaN, and so is a variance that cannot be had.
 *
 * @param idleUnits those of its units that have no rows to spare for the estimator
 * @param freedom the degrees of freedom of its t statistics; infinite for normal ones
 * @param vcov the kind of covariance used, which for a small group may not be the one asked for
 * @param totalSquares of the outcome, after the effects are removed
 */
public record GroupEstimate(
        long units,
        long idleUnits,
        long observations,
        Matrix coefficients,
        Matrix covariance,
        double freedom,
        Vcov vcov,
        double residualSquares,
        double totalSquares)
        implements Serializable {
    /** The coefficients with zero for those not identified, for fitted values. */
    public Matrix usable() {
        return Matrix.vector(Arrays.stream(coefficients.data())
                .map(value -> Double.isNaN(value) ? 0 : value)
                .toArray());
    }
}
