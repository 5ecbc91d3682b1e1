package org.latentpanel.model.linear;

import java.util.List;
import java.util.Map;
import org.latentpanel.Progress;
import org.latentpanel.classo.Penalty;
import org.latentpanel.classo.Search;
import org.latentpanel.inference.Estimates;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.model.Findings;
import org.latentpanel.model.Groups;
import org.latentpanel.model.Losses;
import org.latentpanel.model.Model;
import org.latentpanel.model.ModelOptions;
import org.latentpanel.model.Predictor;
import org.latentpanel.model.Standardization;
import org.latentpanel.model.Tuning;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Columns;
import org.latentpanel.panel.Effects;
import org.latentpanel.panel.NetSeries;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Term;
import org.latentpanel.panel.Within;
import org.latentpanel.result.Fit;
import org.latentpanel.result.SavedState;

/** The stationary panel with latent groups of Su, Shi and Phillips (2016), section 2. */
public final class LinearModel implements Model {
    private static final double LAMBDA_EXPONENT = -1.0 / 3;

    private enum Sum {
        OUTCOME
    }

    @Override
    public String name() {
        return "linear";
    }

    @Override
    public List<Option<?>> options() {
        return ModelOptions.grouped(
                ModelOptions.Y,
                ModelOptions.X,
                ModelOptions.VCOV,
                ModelOptions.BIAS_CORRECTION,
                ModelOptions.KERNEL,
                ModelOptions.BANDWIDTH,
                Search.REFINE);
    }

    @Override
    public Map<Option<?>, String> defaults() {
        return Map.of(
                Search.C_LAMBDA,
                "0.2,0.4,0.8,1.6",
                Search.C_RHO,
                Double.toString(2.0 / 3),
                ModelOptions.BIAS_CORRECTION,
                "none");
    }

    @Override
    public List<Term> variables(Settings settings, Columns columns) {
        return ModelOptions.outcomeAnd(
                settings, columns, List.of(ModelOptions.required(settings, ModelOptions.X, columns)));
    }

    @Override
    public int leastPeriods(Settings settings) {
        return settings.get(ModelOptions.EFFECTS).unitTerms() + 1;
    }

    @Override
    public Fit fit(Panel data, Settings settings, Progress progress) {
        Panel panel = Standardization.apply(data, settings);
        var findings = new Findings(this, panel, settings, panel.regressors());
        var postLasso = new WithinEstimator(panel, settings);
        Effects effects = settings.get(ModelOptions.EFFECTS);
        if (settings.get(Search.REFINE) == Search.Refine.MIXTURE) {
            MixtureEstimator.requireSupported(settings);
        }
        Within within = Within.of(panel, effects);
        Losses losses = Losses.of(panel, postLasso.reduction(within), panel.regressors(), effects.description());
        Groups groups = Groups.of(
                panel,
                losses,
                tuning(panel, losses, settings),
                Groups.noiseOf(series -> NetSeries.of(within.apply(series), effects)),
                settings,
                progress);
        postLasso.describe(findings);
        findings.keep(within, Within.of(panel, groups.members(), groups.count(), effects));
        Estimates plain = postLasso.estimate(groups.members(), groups.count());
        Estimates estimates = groups.refinement()
                .map(refined -> MixtureEstimator.estimates(refined, plain, findings))
                .orElse(plain);
        return findings.finish(groups, losses, estimates, members -> postLasso.estimate(members, 1));
    }

    @Override
    public Predictor predictor(Settings settings, Columns columns, SavedState state) {
        Within common = state.effects().get(0);
        Within byGroup = state.effects().get(1);
        return Predictor.of(
                series -> WithinEstimator.loss(common, series),
                (series, group) -> NetSeries.of(byGroup.applyToNew(series, group), common.effects()),
                state.coefficients());
    }

    /** λ = c var(y) T^(-1/3), and a penalty of c_ρ p (NT)^(-1/2) a group. */
    private static Tuning tuning(Panel panel, Losses losses, Settings settings) {
        double rows = losses.observations();
        double squares = losses.pooled().squares();
        if (settings.get(ModelOptions.EFFECTS) == Effects.NONE) {
            double sum = panel.units()
                    .<Sum>total((sums, series) -> sums.add(Sum.OUTCOME, Vectors.sum(series.outcome())))
                    .number(Sum.OUTCOME);
            squares = Math.max(1e-12 * squares, squares - sum * sum / rows);
        }
        double scale = losses.scale(settings).outcome();
        double rate =
                squares / (rows - 1) / (scale * scale) * Math.pow(panel.sample().meanPeriods(), LAMBDA_EXPONENT);
        return new Tuning(
                Penalty.Metric.IDENTITY,
                LAMBDA_EXPONENT,
                groups -> rate,
                settings.get(Search.C_RHO) * losses.pooled().size() / Math.sqrt(rows),
                WithinEstimator::residualSquares);
    }
}
