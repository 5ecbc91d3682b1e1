package org.latentpanel.model.timevarying;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.latentpanel.InputException;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.classo.Penalty;
import org.latentpanel.classo.Refit;
import org.latentpanel.classo.Search;
import org.latentpanel.factor.FactorRegression;
import org.latentpanel.factor.Factors;
import org.latentpanel.factor.UnitSlopes;
import org.latentpanel.inference.Estimates;
import org.latentpanel.inference.Vcov;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.model.FactorGroups;
import org.latentpanel.model.FactorLimit;
import org.latentpanel.model.FactorTables;
import org.latentpanel.model.Findings;
import org.latentpanel.model.Losses;
import org.latentpanel.model.Model;
import org.latentpanel.model.ModelOptions;
import org.latentpanel.model.Predictor;
import org.latentpanel.model.SavedFactors;
import org.latentpanel.model.Standardization;
import org.latentpanel.model.Tuning;
import org.latentpanel.model.WithinFit;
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
import org.latentpanel.spline.BSplines;

/** The panel with latent groups of time-varying coefficients of Su, Wang and Jin (2017). */
public final class TimeVaryingModel implements Model {
    private static final int MOST_COEFFICIENTS = 200;
    private static final String SIEVE = "sieve";
    private static final Option<Integer> KNOTS = Option.whole(
            "knots",
            "",
            0,
            MOST_COEFFICIENTS,
            "Interior knots of the cubic splines. Default: the whole part of (NT)^(1/6), or" + " fewer if T is short.");
    private static final Option<Boolean> NO_TREND =
            Option.flag("no-trend", "Fit no group trend, only the coefficients of --x.");

    @Override
    public String name() {
        return "time-varying";
    }

    @Override
    public List<Option<?>> options() {
        return ModelOptions.grouped(
                ModelOptions.Y,
                ModelOptions.X,
                ModelOptions.COMMON,
                KNOTS,
                NO_TREND,
                ModelOptions.VCOV,
                ModelOptions.KERNEL,
                ModelOptions.BANDWIDTH,
                ModelOptions.FACTORS,
                ModelOptions.MAX_FACTORS,
                ModelOptions.BALANCE);
    }

    @Override
    public Map<Option<?>, String> defaults() {
        return Map.of(
                Search.ASSIGN,
                "iterated",
                Search.C_LAMBDA,
                "1,4,16",
                Search.C_RHO,
                "0.5",
                ModelOptions.BIAS_CORRECTION,
                "none");
    }

    @Override
    public List<Term> variables(Settings settings, Columns columns) {
        List<Term> grouped = ModelOptions.terms(settings, ModelOptions.X, columns);
        if (grouped.isEmpty() && settings.get(NO_TREND)) {
            throw new InputException(
                    "With --no-trend and no --x, nothing differs by group. Pass --x, or leave out --no-trend.");
        }
        return ModelOptions.outcomeAnd(
                settings, columns, List.of(grouped, ModelOptions.terms(settings, ModelOptions.COMMON, columns)));
    }

    private static boolean hasFactors(Settings settings) {
        return settings.isGiven(ModelOptions.FACTORS) || settings.isGiven(ModelOptions.MAX_FACTORS);
    }

    @Override
    public Fit fit(Panel data, Settings settings, Progress progress) {
        boolean balance = settings.get(ModelOptions.BALANCE);
        Panel panel = Standardization.apply(
                balance || hasFactors(settings) ? Balance.require(data, balance) : data, settings);
        int grouped = ModelOptions.count(settings, ModelOptions.X, panel);
        Sieve sieve = sieve(panel, grouped, settings);
        var findings = new Findings(this, panel, settings, Curves.summaries(panel, sieve, grouped));
        findings.fact(
                "Curves",
                "cubic splines with " + Text.count(sieve.splines().knots(), "interior knot")
                        + ". The tables show a trend's mean change a period, and a coefficient's mean over time;"
                        + " curves.csv has the curves");
        findings.saving().keepPeriods();
        findings.saving().keep(SIEVE, Matrix.vector(sieve.splines().knots(), sieve.first(), sieve.span()));
        Panel expanded = panel.map(sieve::expand);
        List<String> names = sieve.curves(panel.regressors()).stream()
                .flatMap(curve -> Collections.nCopies(curve.size(), curve.name()).stream())
                .toList();
        if (hasFactors(settings)) {
            return fitWithFactors(expanded, sieve, names, findings, settings, progress);
        }
        WithinFit fit = WithinFit.of(
                expanded,
                new WithinFit.Regressors(names, sieve.size(grouped), sieve::shape),
                losses -> tuning(Penalty.Metric.DIAGONAL, sieve, losses, settings),
                findings,
                settings,
                progress);
        Curves curves = Curves.of(panel, sieve, fit.groups(), fit.losses(), fit.estimates());
        curves.report(findings, settings.get(ModelOptions.LEVEL));
        Smoothness.warning(panel, sieve, fit).ifPresent(findings::warn);
        if (sieve.trend()) {
            findings.add(curves.memberSeries(fit.byGroup(), settings.get(Search.SEED)));
        }
        return fit.finish(findings, fit.estimates());
    }

    /** Section 5.3. */
    private static Fit fitWithFactors(
            Panel panel, Sieve sieve, List<String> names, Findings findings, Settings settings, Progress progress) {
        settings.refuse(List.of(ModelOptions.COMMON), "with factors");
        Effects effects = settings.get(ModelOptions.EFFECTS);
        Within within = Within.of(panel, effects);
        Panel net = panel.map(within::apply);
        double tolerance = settings.get(Search.TOLERANCE);
        int iterations = settings.get(Search.MAX_ITERATIONS);
        progress.report(() -> "Finding the factors");
        Factors start = UnitSlopes.counted(
                net.pilot(settings.get(Search.SEED)),
                FactorLimit.of(net, settings, names.size() + effects.unitTerms()),
                settings.isGiven(ModelOptions.FACTORS)
                        ? Double.NEGATIVE_INFINITY
                        : Factors.baiNgPenalty(net.sample().units(), net.periods().length),
                tolerance,
                iterations);
        var regression = new FactorRegression(
                start.count(),
                effects,
                FactorRegression.Correction.NONE,
                settings.oneOf(ModelOptions.VCOV, List.of(Vcov.CLUSTER, Vcov.CLASSICAL, Vcov.ROBUST, Vcov.HAC)),
                ModelOptions.longRun(settings),
                tolerance,
                iterations);
        var plan = new FactorGroups.Plan(
                net,
                names,
                1,
                losses -> tuning(Penalty.Metric.IDENTITY, sieve, losses, settings),
                regression,
                settings,
                progress);
        FactorGroups found = plan.fit(start, true);
        Estimates estimates = found.fit().estimates();
        findings.saving().keep(within, within);
        findings.fact("Factors", start.count() + (settings.isGiven(ModelOptions.FACTORS) ? " (given)" : " (chosen)"));
        findings.fact("Estimator", "post-Lasso least squares, with groups and factors updated in turn");
        Curves.of(panel, sieve, found.groups(), found.losses(), estimates)
                .report(findings, settings.get(ModelOptions.LEVEL));
        FactorTables.addStationary(
                findings,
                net,
                found.groups().members(),
                estimates.usable(),
                found.fit().factors());
        return found.finish(findings, plan);
    }

    private static Sieve sieve(int knots, int first, int span, Settings settings) {
        boolean trend = !settings.get(NO_TREND);
        Effects effects = settings.get(ModelOptions.EFFECTS);
        if (trend && (effects == Effects.TWOWAY || effects == Effects.TREND || hasFactors(settings))) {
            throw new InputException("A group's trend cannot be told from period effects, unit trends or factors. Pass"
                    + " --no-trend, or leave those out.");
        }
        return new Sieve(new BSplines(knots), first, span, trend, effects != Effects.NONE);
    }

    /** The paper's rule grows with N, so it is capped to leave each unit half its periods. */
    private static Sieve sieve(Panel panel, int grouped, Settings settings) {
        int curves = grouped + (settings.get(NO_TREND) ? 0 : 1);
        int rule = (int) Math.pow(panel.sample().observations() + 0.5, 1.0 / 6);
        int knots = settings.find(KNOTS)
                .orElse(Math.max(
                        0, Math.min(rule, (int) (panel.sample().meanPeriods() / (2 * curves)) - BSplines.ORDER)));
        int[] periods = panel.periods();
        Sieve sieve = sieve(knots, periods[0], periods[periods.length - 1] - periods[0] + 1, settings);
        if (sieve.splines().size() > periods.length
                || sieve.size(panel.regressors().size()) > MOST_COEFFICIENTS) {
            throw new InputException(Text.format(
                    "%s give each curve %d coefficients. That must not exceed the %s, nor %d for all curves together."
                            + " Lower --knots, or use fewer terms.",
                    Text.count(knots, "knot"),
                    sieve.splines().size(),
                    Text.count(periods.length, "period"),
                    MOST_COEFFICIENTS));
        }
        if (sieve.trend() && panel.regressors().contains(Sieve.TREND)) {
            throw new InputException(
                    "The column 'trend' has the name of the model's own trend. Rename it, or pass --no-trend.");
        }
        return sieve;
    }

    /** λ = c (NT)^(-(2K+3)/24), and a penalty of c_ρ J₀ ln(NT)/(NT) for each coefficient of a group. */
    private static Tuning tuning(Penalty.Metric metric, Sieve sieve, Losses losses, Settings settings) {
        double rows = losses.observations();
        int coefficients = losses.pooled().size() + (sieve.trend() && sieve.centred() ? 1 : 0);
        return new Tuning(
                metric,
                0,
                groups -> Math.pow(rows, -(2.0 * groups + 3) / 24),
                settings.get(Search.C_RHO)
                        * coefficients
                        * Math.max(1, sieve.splines().knots())
                        * Math.log(rows)
                        / rows,
                Refit.LEAST_SQUARES);
    }

    @Override
    public Predictor predictor(Settings settings, SavedState state) {
        Matrix saved = state.matrix(SIEVE);
        Sieve sieve = sieve((int) saved.get(0), (int) saved.get(1), (int) saved.get(2), settings);
        Within within = state.effects().get(0);
        return hasFactors(settings)
                ? SavedFactors.predictor(state, series -> within.apply(sieve.expand(series)), 1)
                : WithinFit.predictor(state, sieve::expand, sieve::shape);
    }
}
