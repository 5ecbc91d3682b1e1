package org.latentpanel.models.linear;

import java.util.Optional;
import org.latentpanel.data.Panel;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.within.WithinEstimator;
import org.latentpanel.models.within.WithinRegression;
import org.latentpanel.results.description.ReportedTerms;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.Reduction;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.Estimates;

/**
 * The stationary panel {@code y_it = β_i'x_it + μ_i + u_it}, with β_i = α_k in group k (Su, Shi and Phillips, 2016,
 * section 2). Units are classified on their within regressions, and {@link WithinEstimator} then pools each group.
 */
record LinearModel(Panel panel, LinearOptions options, WithinRegression regression)
        implements Procedure.Penalised, Procedure.Iterated {

    @Override
    public ReportedTerms terms() {
        return new ReportedTerms(panel.regressors(), options.grouped(), null, 0);
    }

    @Override
    public Reduction reduction() {
        return regression.reduction();
    }

    @Override
    public Tuning tuning(Losses losses) {
        double cRho = options.shared().cRho();
        return Tuning.stationary(panel, losses, outcomeSquares(losses), WithinEstimator::residualSquares, cRho);
    }

    @Override
    public Estimated estimate(Groups groups) {
        return new LinearOutput(regression, regression.estimate(groups), groups);
    }

    @Override
    public Estimates pool(Groups single) {
        return regression.pool(single);
    }

    /** Around the outcome's mean, which any effects have already removed. */
    private double outcomeSquares(Losses losses) {
        double squares = losses.pooled().squares();
        if (options.shared().effects() != Effects.NONE || regression.common().rows() > 0 || panel.weighted()) {
            return squares;
        }
        double sum = losses.outcomeSum();
        return Math.max(1e-12 * squares, squares - sum * sum / losses.observations());
    }

    @Override
    public UnitDesign design() {
        return WithinRegression.design(regression.within(), regression.common(), options.grouped());
    }

    @Override
    public Optional<Procedure> next(Groups groups, Estimated estimated) {
        return regression
                .rejoined(groups, options.shared().iteration())
                .map(next -> new LinearModel(panel, options, next));
    }
}
