package org.latentpanel.model.linear;

import java.util.List;
import java.util.Map;
import org.latentpanel.InputException;
import org.latentpanel.Progress;
import org.latentpanel.classo.Search;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.model.Findings;
import org.latentpanel.model.Losses;
import org.latentpanel.model.MixtureSupport;
import org.latentpanel.model.Model;
import org.latentpanel.model.ModelOptions;
import org.latentpanel.model.Predictor;
import org.latentpanel.model.Standardization;
import org.latentpanel.model.TermView;
import org.latentpanel.model.Tuning;
import org.latentpanel.model.WithinEstimator;
import org.latentpanel.model.WithinFit;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Columns;
import org.latentpanel.panel.Effects;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Term;
import org.latentpanel.result.Fit;
import org.latentpanel.result.SavedState;

/** The stationary panel with latent groups of Su, Shi and Phillips (2016), section 2. */
public final class LinearModel implements Model {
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
                ModelOptions.COMMON,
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
                settings,
                columns,
                List.of(
                        ModelOptions.required(settings, ModelOptions.X, columns),
                        ModelOptions.terms(settings, ModelOptions.COMMON, columns)));
    }

    @Override
    public Fit fit(Panel data, Settings settings, Progress progress) {
        Panel panel = Standardization.apply(data, settings);
        int size = ModelOptions.count(settings, ModelOptions.X, panel);
        var findings = new Findings(this, panel, settings, new TermView(panel.regressors(), size, null, 0));
        if (settings.get(Search.REFINE) == Search.Refine.MIXTURE) {
            MixtureSupport.obstacle(settings).ifPresent(reason -> {
                throw new InputException(reason);
            });
        }
        WithinFit fit = WithinFit.of(
                panel,
                new WithinFit.Regressors(panel.regressors(), size, loss -> loss),
                losses -> Tuning.stationary(
                        panel,
                        losses,
                        outcomeSquares(panel, losses, settings),
                        WithinEstimator::residualSquares,
                        settings),
                findings,
                settings,
                progress);
        return fit.finish(
                findings,
                fit.groups()
                        .refinement()
                        .map(refined -> MixtureEstimator.estimates(refined, fit.estimates(), findings))
                        .orElse(fit.estimates()));
    }

    /** Around the outcome's mean, which any effects have already removed. */
    private static double outcomeSquares(Panel panel, Losses losses, Settings settings) {
        double squares = losses.pooled().squares();
        if (settings.get(ModelOptions.EFFECTS) != Effects.NONE || settings.isGiven(ModelOptions.COMMON)) {
            return squares;
        }
        double sum = panel.units()
                .<Sum>total((sums, series) -> sums.add(Sum.OUTCOME, Vectors.sum(series.outcome())))
                .number(Sum.OUTCOME);
        return Math.max(1e-12 * squares, squares - sum * sum / losses.observations());
    }

    @Override
    public Predictor predictor(Settings settings, SavedState state) {
        return WithinFit.predictor(state, series -> series, loss -> loss);
    }
}
