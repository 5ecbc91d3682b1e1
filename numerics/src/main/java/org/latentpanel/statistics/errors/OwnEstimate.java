package org.latentpanel.statistics.errors;

import java.util.List;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;

/**
 * A unit's own estimate b_i of its slopes, and its precision V_i⁻¹, which is singular if some are not identified.
 *
 * @param freedom of the t distribution of the estimate
 */
public record OwnEstimate(Matrix slopes, Matrix precision, double freedom) {
    /** The diagonal of V_i, with NaN for each slope that the unit does not identify. */
    public double[] variances() {
        Cholesky factor = Cholesky.of(precision);
        Matrix inverse = factor.inverse();
        return factor.maskUnidentified(Matrix.of(slopes.rows(), 1, (j, unused) -> inverse.get(j, j)))
                .data();
    }

    /** Swamy's (1970) statistic: Σ (b_i - b)' V_i⁻¹ (b_i - b) around the pooled b. */
    public static double scatter(List<OwnEstimate> units) {
        Matrix pooled = pooled(units);
        return units.stream()
                .mapToDouble(unit -> unit.precision.quadratic(unit.slopes.minus(pooled)))
                .sum();
    }

    /** The estimate, with NaN for each slope that the unit does not identify. */
    public double[] identified() {
        return Cholesky.of(precision).maskUnidentified(slopes).data();
    }

    int rank() {
        return Cholesky.of(precision).rank();
    }

    /** {@code (Σ V_i⁻¹)⁻¹ Σ V_i⁻¹ b_i}. */
    public static Matrix pooled(List<OwnEstimate> units) {
        return Cholesky.of(units.stream()
                        .map(OwnEstimate::precision)
                        .reduce(Matrix::plus)
                        .orElseThrow())
                .solve(units.stream()
                        .map(unit -> unit.precision.times(unit.slopes))
                        .reduce(Matrix::plus)
                        .orElseThrow());
    }
}
