package org.latentpanel.statistics.inference;

import java.io.Serializable;
import java.util.Arrays;
import org.latentpanel.linalg.Matrix;

/**
 * A group's coefficients. One that the group's data do not identify is NaN, and so is a variance that cannot be had.
 *
 * @param idleUnits those of its units that have no degrees of freedom left for the estimator
 * @param usable the coefficients with one of the equally good values for each NaN, for fitted values
 * @param freedom the degrees of freedom of its t statistics; infinite for normal ones
 * @param vcov the kind of covariance used, which for a small group may not be the one asked for
 * @param totalSquares of the outcome, after the effects are removed; NaN where R² has no meaning
 */
public record GroupEstimate(
        long units,
        long idleUnits,
        long observations,
        Matrix coefficients,
        Matrix usable,
        Matrix covariance,
        double freedom,
        Vcov vcov,
        double residualSquares,
        double totalSquares)
        implements Serializable {
    /** The same group and fit, with other estimates. */
    public GroupEstimate with(Matrix others, Matrix theirCovariance, double theirFreedom) {
        return new GroupEstimate(
                units,
                idleUnits,
                observations,
                others,
                Matrix.vector(Arrays.stream(others.data())
                        .map(value -> Double.isNaN(value) ? 0 : value)
                        .toArray()),
                theirCovariance,
                theirFreedom,
                vcov,
                residualSquares,
                totalSquares);
    }

    GroupEstimate withoutCovariance() {
        return new GroupEstimate(
                units,
                idleUnits,
                observations,
                coefficients,
                usable,
                covariance.times(Double.NaN),
                freedom,
                vcov,
                residualSquares,
                totalSquares);
    }
}
