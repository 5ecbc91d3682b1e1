package org.latentpanel.model.linear;

import java.util.Optional;
import org.latentpanel.description.ReportedTerms;
import org.latentpanel.effects.Effects;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.inference.Estimates;
import org.latentpanel.loss.Losses;
import org.latentpanel.loss.Reduction;
import org.latentpanel.model.within.WithinEstimator;
import org.latentpanel.model.within.WithinRegression;
import org.latentpanel.noise.UnitDesign;
import org.latentpanel.panel.Panel;
import org.latentpanel.pipeline.Estimated;
import org.latentpanel.pipeline.Procedure;

/** The stationary panel with latent groups of Su, Shi and Phillips (2016), section 2. */
record LinearModel(Panel panel, LinearOptions options, WithinRegression regression) implements Procedure {

    @Override
    public ReportedTerms terms() {
        return new ReportedTerms(panel.regressors(), options.grouped(), null, 0);
    }

    @Override
    public Reduction reduction() {
        return regression.reduction();
    }

    @Override
    public Optional<Tuning> tuning(Losses losses) {
        double cRho = options.shared().cRho();
        return Optional.of(
                Tuning.stationary(panel, losses, outcomeSquares(losses), WithinEstimator::residualSquares, cRho));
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
    public Optional<Procedure> rejoined(Groups groups) {
        return regression
                .rejoined(groups, options.shared().iteration())
                .map(next -> new LinearModel(panel, options, next));
    }
}
