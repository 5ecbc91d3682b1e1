package org.latentpanel.model.commontrends;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.classo.Search;
import org.latentpanel.factor.FactorRegression;
import org.latentpanel.factor.Factors;
import org.latentpanel.longrun.LongRun;
import org.latentpanel.model.FactorGroups;
import org.latentpanel.model.FactorTables;
import org.latentpanel.model.Findings;
import org.latentpanel.model.Model;
import org.latentpanel.model.ModelOptions;
import org.latentpanel.model.Predictor;
import org.latentpanel.model.SavedFactors;
import org.latentpanel.model.Standardization;
import org.latentpanel.model.TermView;
import org.latentpanel.model.Tuning;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Balance;
import org.latentpanel.panel.Columns;
import org.latentpanel.panel.Effects;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Term;
import org.latentpanel.panel.Within;
import org.latentpanel.result.Fit;
import org.latentpanel.result.SavedState;

/** The cointegrated panel with latent groups and unobserved common factors of Huang (2018), chapter 2. */
public final class CommonTrendsModel implements Model {

    @Override
    public String name() {
        return "common-trends";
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
                ModelOptions.FACTORS,
                ModelOptions.MAX_FACTORS,
                ModelOptions.BALANCE);
    }

    @Override
    public Map<Option<?>, String> defaults() {
        return Map.of(
                Search.C_LAMBDA,
                "0.025,0.05,0.1,0.2",
                Search.C_RHO,
                Double.toString(1.0 / 3),
                ModelOptions.BIAS_CORRECTION,
                "cup",
                ModelOptions.EFFECTS,
                "none",
                ModelOptions.MAX_FACTORS,
                "5");
    }

    @Override
    public List<Term> variables(Settings settings, Columns columns) {
        return ModelOptions.outcomeAnd(
                settings, columns, List.of(ModelOptions.required(settings, ModelOptions.X, columns)));
    }

    @Override
    public Fit fit(Panel data, Settings settings, Progress progress) {
        Panel panel = Standardization.apply(Balance.require(data, settings.get(ModelOptions.BALANCE)), settings);
        Effects effects = settings.get(ModelOptions.EFFECTS);
        Within within = Within.of(panel, effects);
        Panel net = panel.map(within::apply);
        var findings = new Findings(this, net, settings, TermView.of(net.regressors()));
        ModelOptions.BiasCorrection correction = settings.oneOf(
                ModelOptions.BIAS_CORRECTION,
                List.of(
                        ModelOptions.BiasCorrection.CUP,
                        ModelOptions.BiasCorrection.FM,
                        ModelOptions.BiasCorrection.ANALYTIC,
                        ModelOptions.BiasCorrection.NONE));
        LongRun longRun = ModelOptions.longRun(settings);

        progress.report(() -> "Counting the factors");
        PreliminaryFit preliminary = PreliminaryFit.of(net, settings);
        var regression = new FactorRegression(
                preliminary.factors().count(),
                effects,
                new TrendCorrection(correction, effects, longRun),
                settings.get(ModelOptions.VCOV),
                longRun,
                settings.get(Search.TOLERANCE),
                settings.get(Search.MAX_ITERATIONS));
        var plan = new FactorGroups.Plan(
                net,
                net.regressors(),
                2,
                losses -> Tuning.nonstationary(net, losses, settings),
                regression,
                settings,
                progress);
        FactorGroups found = plan.fit(preliminary.factors(), correction == ModelOptions.BiasCorrection.CUP);

        describe(findings, net, found, preliminary.trends(), settings);
        findings.saving().keep(within, within);
        return found.finish(findings, plan);
    }

    @Override
    public Predictor predictor(Settings settings, SavedState state) {
        return SavedFactors.predictor(state, state.effects().get(0)::apply, 2);
    }

    /** I(1) factors are scaled to F'F = T² I and stationary ones to F'F = T I, as in the paper. */
    private static void describe(Findings findings, Panel net, FactorGroups found, int trends, Settings settings) {
        Factors factors = found.fit().factors();
        int periods = net.periods().length;
        double[] scales = IntStream.range(0, factors.count())
                .mapToDouble(j -> j < trends ? periods : Math.sqrt(periods))
                .toArray();
        findings.trendFactors(trends);
        findings.fact(
                "Factors",
                Text.format(
                        "%d (%s), of which about %d with a unit root; the estimates do not rest on that split",
                        factors.count(), settings.isGiven(ModelOptions.FACTORS) ? "given" : "chosen", trends));
        findings.fact(
                "Estimator",
                switch (settings.get(ModelOptions.BIAS_CORRECTION)) {
                    case CUP -> "Cup-Lasso: fully modified, with groups and factors updated in turn";
                    case FM -> "fully modified post-Lasso";
                    case ANALYTIC -> "bias-corrected post-Lasso";
                    default -> "post-Lasso least squares, which is biased unless the regressors are strictly exogenous";
                });
        if (!settings.isGiven(ModelOptions.FACTORS) && factors.count() == settings.get(ModelOptions.MAX_FACTORS)) {
            findings.warn(
                    "The criterion chose the most factors that it was allowed. Raise --max-factors, or set --factors.");
        }
        findings.add(FactorTables.factors(net, factors, scales));
        findings.add(FactorTables.loadings(
                net, found.groups().members(), found.fit().estimates().usable(), factors, scales));
    }
}
