package org.latentpanel.grouping.classo;

import java.io.Serializable;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.Scale;
import org.latentpanel.statistics.UnitLoss;

/**
 * The shape of unit i's penalty {@code λ m_i Π_k ‖A_i (β - α_k)‖}, in scaled variables.
 *
 * @param sigmaFloor the least σ_i, in the data's units: a unit that fits perfectly would otherwise weigh infinitely
 * @param periodExponent m_i has the factor {@code (T_i / meanPeriods)^periodExponent}, which gives each unit of an
 *     unbalanced panel the λ of its own length
 */
public record Penalty(Scale scale, Metric metric, double sigmaFloor, double meanPeriods, double periodExponent)
        implements Serializable {
    /** The matrix A_i. All but {@code IDENTITY} also put σ_i^(2-K) in m_i. */
    public enum Metric {
        IDENTITY,
        /** The regressors' cross-product over the loss's divisor. */
        SPREAD,
        /** The root of that matrix's diagonal. */
        DIAGONAL
    }

    Matrix matrix(UnitLoss unit) {
        return switch (metric) {
            case IDENTITY -> Matrix.identity(unit.moments().size());
            case DIAGONAL -> {
                Matrix spread = scale.applyToGram(unit.spread());
                yield Matrix.of(
                        spread.rows(),
                        spread.rows(),
                        (a, b) -> a == b ? Math.sqrt(spread.get(a, a) / unit.divisor()) : 0);
            }
            case SPREAD -> scale.applyToGram(unit.spread()).times(1 / unit.divisor());
        };
    }

    double sigma(UnitLoss unit) {
        return metric == Metric.IDENTITY
                ? 1
                : Math.max(sigmaFloor, Math.sqrt(unit.moments().minimum() / Math.max(1, unit.periods())))
                        / scale.outcome();
    }

    double lengthFactor(UnitLoss unit) {
        return Math.pow(Math.max(1, unit.periods()) / meanPeriods, periodExponent);
    }
}
