package org.latentpanel.models.interactive;

import java.util.List;
import java.util.Optional;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.factors.BesideFactors;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.Reduction;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.factors.FactorRegression;
import org.latentpanel.statistics.factors.Factors;
import org.latentpanel.statistics.factors.QuasiLikelihood;
import org.latentpanel.statistics.factors.UnitNoise;
import org.latentpanel.statistics.inference.Estimates;

/**
 * Interactive fixed effects, {@code y_it = β'x_it + μ_i + λ_i'f_t + u_it}, with the regressors and the number of
 * factors selected by an adaptive group Lasso (Lu and Su, 2015; see {@link InteractiveFit}). It has no groups.
 *
 * @param panel net of the effects
 * @param most the factors of the first fit
 */
record InteractiveModel(
        Panel panel,
        Within within,
        InteractiveOptions options,
        int most,
        QuasiDifference stages,
        Factors factors,
        Optional<InteractiveFit> unweighted)
        implements Procedure {
    static InteractiveModel of(Panel panel, InteractiveOptions options, Progress progress) {
        InteractiveModel plain = of(panel, options, Optional.empty(), progress);
        return (options.weighsByNoise() ? weighted(panel, options) : Optional.<Panel>empty())
                .map(weighed -> of(weighed, options, Optional.of(plain.stages.fit()), progress))
                .orElse(plain);
    }

    private static InteractiveModel of(
            Panel panel, InteractiveOptions options, Optional<InteractiveFit> unweighted, Progress progress) {
        Effects effects = options.shared().effects();
        Within within = Within.of(panel, effects);
        Panel net = panel.map(within::apply);
        Moments pooled = QuasiLikelihood.moments(net.units(), Projection.onto());
        Losses.requireVariation(pooled, net.terms().get(0), net.regressors(), effects.description());
        int most = options.shared().factors().within(net, effects.unitTerms() + (options.twoStage() ? 1 : 0));
        QuasiDifference stages = options.twoStage()
                ? QuasiDifference.fit(net, most, options, progress)
                : new QuasiDifference(0, net, InteractiveFit.of(net, most, options, progress));
        Matrix coefficients = stages.fit().estimate().usable();
        Factors factors = Factors.of(
                net.units().map(series -> series.residuals(coefficients)),
                stages.fit().factors());
        return new InteractiveModel(net, within, options, most, stages, factors, unweighted);
    }

    /** With each unit weighted by 1/σ_i², if the σ_i differ much. This is ours, and not in the paper. */
    private static Optional<Panel> weighted(Panel panel, InteractiveOptions options) {
        Effects effects = options.shared().effects();
        Within within = Within.of(panel, effects);
        List<Series> sample =
                Lists.map(panel.draw(Panel.PILOT, options.shared().iteration().seed()), within::apply);
        int most = options.shared().factors().within(panel, effects.unitTerms());
        return UnitNoise.of(sample, panel.sample().units(), effects, most, true)
                .map(noise -> panel.map(series -> Weights.with(series, noise.weight(within.apply(series))))
                        .withWeights());
    }

    @Override
    public Reduction reduction() {
        return BesideFactors.reduction(panel, within.effects(), factors, 1, panel.regressors());
    }

    @Override
    public Estimated estimate(Groups groups) {
        InteractiveFit fit = stages.fit();
        Estimates estimates = Estimates.independent(List.of(fit.estimate())).convergedIf(fit.converged());
        return new InteractiveOutput(this, groups, new FactorRegression.Result(estimates, factors));
    }
}
