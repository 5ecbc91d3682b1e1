package org.latentpanel.statistics;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;

/**
 * How a model reduces a unit's rows to its quadratic {@link UnitLoss}, which is all that the C-Lasso sees of it.
 *
 * @param regression the unit's own, from which the sampling variance of its estimate is found
 * @param coefficients a name for each
 * @param removed what was taken out of the variables, for messages
 * @param estimating the regression that the estimator pools, where that is not the one of the loss
 */
public record Reduction(
        Fn<Series, UnitLoss> loss,
        Fn<Series, NetSeries> regression,
        List<String> coefficients,
        String removed,
        @Nullable Fn<Series, NetSeries> estimating) {
    public Reduction(
            Fn<Series, UnitLoss> loss, Fn<Series, NetSeries> regression, List<String> coefficients, String removed) {
        this(loss, regression, coefficients, removed, null);
    }

    /** Least squares over T to the given power: 1 for stationary regressors, 2 for I(1) ones. */
    public static Reduction ofLeastSquares(
            Fn<Series, NetSeries> regression, int power, List<String> coefficients, String removed) {
        return new Reduction(series -> UnitLoss.of(regression.apply(series), power), regression, coefficients, removed);
    }
}
