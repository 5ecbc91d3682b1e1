package org.latentpanel.model.cointegrated;

import java.util.List;
import java.util.Map;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.classo.Penalty;
import org.latentpanel.classo.Refit;
import org.latentpanel.classo.Search;
import org.latentpanel.classo.UnitLoss;
import org.latentpanel.exec.Fn;
import org.latentpanel.inference.Estimates;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.model.Findings;
import org.latentpanel.model.Groups;
import org.latentpanel.model.LeadsAndLags;
import org.latentpanel.model.Losses;
import org.latentpanel.model.Model;
import org.latentpanel.model.ModelOptions;
import org.latentpanel.model.Predictor;
import org.latentpanel.model.Standardization;
import org.latentpanel.model.TermView;
import org.latentpanel.model.Tuning;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Columns;
import org.latentpanel.panel.Effects;
import org.latentpanel.panel.NetSeries;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Series;
import org.latentpanel.panel.Term;
import org.latentpanel.panel.Within;
import org.latentpanel.result.Column;
import org.latentpanel.result.Fit;
import org.latentpanel.result.Line;
import org.latentpanel.result.SavedState;
import org.latentpanel.result.UnitTable;

/** The cointegrated panel with latent groups of Huang (2018), chapter 1. */
public final class CointegratedModel implements Model {
    /** The regression by which units are classified. */
    private enum Loss {
        PLS,
        DPLS
    }

    private static final Option<String> STATIONARY =
            Option.text("stationary", "TERM,...", "Stationary covariates, on which each unit has slopes of its own.");
    private static final Option<Loss> CLASSIFY = Option.choice(
            "classify", Loss.class, "pls", "Classify by the static regression (pls), or with leads and lags (dpls).");
    private static final double LAMBDA_EXPONENT = -0.75;
    private static final String LEADS_LAGS = "leadsLags";

    @Override
    public String name() {
        return "cointegrated";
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
                STATIONARY,
                ModelOptions.LEADS_LAGS,
                CLASSIFY);
    }

    /**
     * The penalty is of order T^-K in scaled variables, so the paper's constants, 0.025 to 0.2, fuse almost no unit.
     */
    @Override
    public Map<Option<?>, String> defaults() {
        return Map.of(
                Search.C_LAMBDA,
                "0.1,10,1000,100000",
                Search.C_RHO,
                Double.toString(1.0 / 3),
                ModelOptions.BIAS_CORRECTION,
                "dols");
    }

    @Override
    public List<Term> variables(Settings settings, Columns columns) {
        return ModelOptions.outcomeAnd(
                settings,
                columns,
                List.of(
                        ModelOptions.required(settings, ModelOptions.X, columns),
                        ModelOptions.terms(settings, STATIONARY, columns)));
    }

    @Override
    public Fit fit(Panel data, Settings settings, Progress progress) {
        Panel panel = Standardization.apply(data, settings);
        int size = ModelOptions.count(settings, ModelOptions.X, panel);
        List<String> terms = panel.regressors().subList(0, size);
        List<String> covariates =
                panel.regressors().subList(size, panel.regressors().size());
        var findings = new Findings(this, panel, settings, TermView.of(terms));
        ModelOptions.BiasCorrection correction = settings.oneOf(
                ModelOptions.BIAS_CORRECTION,
                List.of(
                        ModelOptions.BiasCorrection.DOLS,
                        ModelOptions.BiasCorrection.FM,
                        ModelOptions.BiasCorrection.NONE));
        boolean dynamic = settings.get(CLASSIFY) == Loss.DPLS;
        Cointegration form = form(panel, size, settings, dynamic || correction == ModelOptions.BiasCorrection.DOLS);
        var estimator = new CointegratedEstimator(
                form,
                correction,
                settings.get(ModelOptions.VCOV),
                ModelOptions.longRun(settings),
                !covariates.isEmpty());

        Within within = Within.of(panel, form.effects());
        Fn<Series, NetSeries> regression = classifying(form, within, dynamic);
        Losses losses = Losses.of(
                panel,
                series -> loss(regression.apply(series), within.apply(series), size),
                terms,
                form.effects().description() + (covariates.isEmpty() ? "" : " and the stationary covariates"));
        Groups groups = Groups.of(
                panel, losses, tuning(panel, losses, settings), Groups.noiseOf(regression), settings, progress);
        Estimates estimates = estimator.estimate(panel, groups.members(), groups.count());

        describe(findings, form, correction, dynamic);
        Within byGroup = Within.of(panel, groups.members(), groups.count(), form.effects());
        findings.saving().keep(within, byGroup);
        findings.saving().keep(LEADS_LAGS, Matrix.vector(form.leadsLags()));
        if (!covariates.isEmpty()) {
            findings.add(covariateTable(panel, groups, byGroup, form, covariates, estimates));
        }
        return findings.finish(groups, losses, estimates, members -> estimator.estimate(panel, members, 1));
    }

    private static Fn<Series, NetSeries> classifying(Cointegration form, Within within, boolean dynamic) {
        return series -> dynamic ? form.dynamic(within.apply(series)) : form.plain(within.apply(series));
    }

    /** The residual is the deviation from the long-run relation, without the leads and lags. */
    @Override
    public Predictor predictor(Settings settings, SavedState state) {
        Within common = state.effects().get(0);
        Within byGroup = state.effects().get(1);
        var form = new Cointegration(
                state.coefficients().get(0).rows(),
                (int) state.matrix(LEADS_LAGS).get(0),
                common.effects());
        Fn<Series, NetSeries> regression = classifying(form, common, settings.get(CLASSIFY) == Loss.DPLS);
        return Predictor.of(
                series -> loss(regression.apply(series), common.apply(series), form.size()),
                (series, group) -> form.plain(byGroup.applyToNew(series, group)),
                state.coefficients());
    }

    private static Cointegration form(Panel panel, int size, Settings settings, boolean dynamic) {
        Effects effects = settings.get(ModelOptions.EFFECTS);
        if (!dynamic) {
            settings.refuse(List.of(ModelOptions.LEADS_LAGS), "without DOLS or --classify dpls");
            return new Cointegration(size, 0, effects);
        }
        return new Cointegration(
                size,
                LeadsAndLags.of(
                        panel,
                        settings,
                        size,
                        effects.unitTerms() + panel.regressors().size(),
                        "fm"),
                effects);
    }

    /** H = X'M₂X/T², and the penalty's matrix X'X/T² (equation 7). */
    private static UnitLoss loss(NetSeries net, Series within, int size) {
        double[][] x = within.variables(1, 1 + size);
        return UnitLoss.of(net, 2).withSpread(Matrix.cross(x, x));
    }

    /** λ = c T^(-3/4), and a penalty of c_ρ p (NT)^(-1/3) a group. */
    private static Tuning tuning(Panel panel, Losses losses, Settings settings) {
        double rate = Math.pow(panel.sample().meanPeriods(), LAMBDA_EXPONENT);
        return new Tuning(
                Penalty.Metric.SPREAD,
                LAMBDA_EXPONENT,
                groups -> rate,
                settings.get(Search.C_RHO) * losses.pooled().size() / Math.cbrt(losses.observations()),
                Refit.LEAST_SQUARES);
    }

    private static void describe(
            Findings findings, Cointegration form, ModelOptions.BiasCorrection correction, boolean dynamic) {
        String window = Text.format(
                "--leads-lags %d, which uses up %s of each unbroken series",
                form.leadsLags(), Text.count(2L * form.leadsLags() + 1, "period"));
        findings.fact(
                "Classified by",
                dynamic ? "dynamic penalised least squares with " + window : "penalised least squares");
        findings.fact(
                "Estimator",
                switch (correction) {
                    case DOLS -> "post-Lasso dynamic OLS with " + window;
                    case FM -> "post-Lasso fully modified OLS";
                    default -> "post-Lasso OLS, which is biased unless the regressors are strictly exogenous";
                });
    }

    private static UnitTable covariateTable(
            Panel panel, Groups groups, Within within, Cointegration form, List<String> names, Estimates estimates) {
        List<Matrix> slopes = estimates.usable();
        return new UnitTable(
                "covariates",
                Column.withNumbers(
                        List.of(Column.text("unit")),
                        names.stream().map(name -> "estimate_" + name).toList()),
                groups.members()
                        .map(member -> Line.of(
                                member.series().id(),
                                form.covariateSlopes(
                                                within.apply(member.series(), member.group()),
                                                slopes.get(member.group()))
                                        .data())),
                panel.sample().units());
    }
}
