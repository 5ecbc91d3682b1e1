package org.latentpanel.model.interactive;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.classo.Search;
import org.latentpanel.classo.UnitLoss;
import org.latentpanel.exec.Fn;
import org.latentpanel.factor.FactorCounts;
import org.latentpanel.factor.Factors;
import org.latentpanel.inference.Estimates;
import org.latentpanel.inference.Vcov;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.model.FactorGroups;
import org.latentpanel.model.FactorLimit;
import org.latentpanel.model.FactorTables;
import org.latentpanel.model.Findings;
import org.latentpanel.model.Groups;
import org.latentpanel.model.Losses;
import org.latentpanel.model.Model;
import org.latentpanel.model.ModelOptions;
import org.latentpanel.model.Predictor;
import org.latentpanel.model.SavedFactors;
import org.latentpanel.model.Standardization;
import org.latentpanel.model.TermView;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Balance;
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
import org.latentpanel.result.Table;

/** Interactive fixed effects with selection of regressors and factors, from Lu and Su (2015). It has no groups. */
public final class InteractiveModel implements Model {
    private static final Option<Boolean> TWO_STAGE =
            Option.flag("two-stage", "Quasi-difference first, for errors that are AR(1).");
    private static final int SCREE_BEYOND = 5;

    @Override
    public String name() {
        return "interactive";
    }

    @Override
    public List<Option<?>> options() {
        return Stream.concat(
                        Stream.<Option<?>>of(
                                ModelOptions.Y,
                                ModelOptions.X,
                                ModelOptions.EFFECTS,
                                ModelOptions.STANDARDIZE,
                                ModelOptions.LEVEL,
                                ModelOptions.TEST,
                                ModelOptions.VCOV,
                                ModelOptions.BIAS_CORRECTION,
                                ModelOptions.KERNEL,
                                ModelOptions.BANDWIDTH,
                                ModelOptions.FACTORS,
                                ModelOptions.MAX_FACTORS,
                                ModelOptions.BALANCE,
                                Selection.SELECT,
                                Selection.TUNING,
                                Selection.C_GAMMA,
                                Selection.GRID,
                                InteractiveFit.ESTIMATOR,
                                TWO_STAGE),
                        Search.ITERATING.stream())
                .toList();
    }

    @Override
    public Map<Option<?>, String> defaults() {
        return Map.of(
                ModelOptions.EFFECTS,
                "none",
                ModelOptions.BIAS_CORRECTION,
                "analytic",
                ModelOptions.MAX_FACTORS,
                "8",
                Search.MAX_ITERATIONS,
                "500");
    }

    @Override
    public List<Term> variables(Settings settings, Columns columns) {
        return ModelOptions.outcomeAnd(
                settings, columns, List.of(ModelOptions.terms(settings, ModelOptions.X, columns)));
    }

    @Override
    public Fit fit(Panel data, Settings given, Progress progress) {
        Settings settings = checked(given);
        Panel panel = Standardization.apply(Balance.require(data, settings.get(ModelOptions.BALANCE)), settings);
        Effects effects = settings.get(ModelOptions.EFFECTS);
        Within within = Within.of(panel, effects);
        Panel net = panel.map(within::apply);
        List<String> terms = net.regressors();
        var findings = new Findings(this, net, settings, TermView.of(terms));
        Losses.requireVariation(
                QuasiLikelihood.moments(net.units(), Projection.onto()),
                net.terms().get(0),
                terms,
                effects.description());
        int most = FactorLimit.of(net, settings, effects.unitTerms() + (settings.get(TWO_STAGE) ? 1 : 0));

        Panel used = net;
        InteractiveFit fit;
        if (settings.get(TWO_STAGE)) {
            QuasiDifference stages = QuasiDifference.fit(net, most, settings, progress);
            findings.fact(
                    "First stage",
                    Text.format(
                            "the errors' autocorrelation is %.4f; quasi-differencing uses up one period",
                            stages.rho()));
            used = stages.panel();
            fit = stages.fit();
        } else {
            fit = InteractiveFit.of(net, most, settings, progress);
        }

        Matrix coefficients = fit.estimate().usable();
        Factors factors =
                Factors.of(net.units().map(series -> QuasiLikelihood.residuals(series, coefficients)), fit.factors());
        Groups groups = Groups.single(net);
        Fn<Series, NetSeries> projected = FactorGroups.projected(effects, factors);
        Losses losses = Losses.of(
                net,
                series -> UnitLoss.of(projected.apply(series), 1),
                terms,
                effects.description() + " and " + Text.count(factors.count(), "factor"));
        describe(findings, terms, fit, most, settings);
        compareCounts(findings, used, fit, most, settings);
        findings.saving().keep(within, within);
        SavedFactors.keep(findings, net, factors, factors);
        FactorTables.addStationary(findings, net, groups.members(), List.of(coefficients), factors);
        Estimates estimates = Estimates.independent(List.of(fit.estimate()));
        return findings.finish(groups, losses, estimates, unused -> estimates);
    }

    /** The Lasso estimator has only the paper's covariance. */
    private static Settings checked(Settings settings) {
        if (Selection.scope(settings) == Selection.Scope.NONE) {
            settings.refuse(List.of(InteractiveFit.ESTIMATOR), "without selection");
        }
        if (settings.get(InteractiveFit.ESTIMATOR) != InteractiveFit.Kind.LASSO) {
            return settings;
        }
        Settings paper = settings.withDefaults(Map.of(ModelOptions.VCOV, "paper"));
        paper.oneOf(ModelOptions.VCOV, List.of(Vcov.PAPER));
        return paper;
    }

    private static void describe(
            Findings findings, List<String> terms, InteractiveFit fit, int most, Settings settings) {
        findings.factors(fit.factors());
        boolean given = settings.isGiven(ModelOptions.FACTORS);
        findings.fact("Factors", fit.factors() + (given ? " (given)" : " (selected from " + most + ")"));
        findings.fact(
                "Estimator",
                (settings.get(InteractiveFit.ESTIMATOR) == InteractiveFit.Kind.LASSO
                                ? "adaptive group Lasso"
                                : fit.selection().isPresent() ? "post-selection least squares" : "least squares")
                        + (settings.get(ModelOptions.BIAS_CORRECTION) == ModelOptions.BiasCorrection.NONE
                                ? ""
                                : ", bias-corrected"));
        fit.selection().ifPresent(selection -> {
            Matrix lasso = selection.chosen().coefficients();
            findings.centres(List.of(lasso));
            findings.add(selection.table());
            List<String> dropped = IntStream.range(0, terms.size())
                    .filter(k -> lasso.get(k) == 0)
                    .mapToObj(terms::get)
                    .toList();
            if (!terms.isEmpty()) {
                findings.fact(
                        "Regressors",
                        (dropped.isEmpty() ? "all are kept" : "dropped " + String.join(", ", dropped))
                                + "; the intervals take the selection as given");
            }
        });
        if (!given && fit.factors() == most) {
            findings.warn(
                    "The Lasso kept the most factors that it was allowed. Raise --max-factors, or set --factors.");
        }
        if (!fit.converged()) {
            findings.warn("The coefficients and factors were still moving at --max-iterations. Raise it, or try fewer"
                    + " factors.");
        }
    }

    /** The other counts, and the scree, of the residuals of the first fit. */
    private static void compareCounts(Findings findings, Panel used, InteractiveFit fit, int most, Settings settings) {
        Factors factors = fit.first().factors();
        int rank = (int) Math.min(used.sample().units(), used.periods().length)
                - settings.get(ModelOptions.EFFECTS).unitTerms();
        int limit = Math.max(most, Math.min(settings.get(ModelOptions.MAX_FACTORS), (rank - 2) / 2));
        Map<String, Integer> counts = FactorCounts.of(factors, used.sample().units(), limit);
        findings.fact(
                "Other counts",
                counts.entrySet().stream()
                        .map(count -> count.getKey() + " " + count.getValue())
                        .collect(Collectors.joining(", ")));
        findings.add(new Table(
                "factor_counts",
                List.of(Column.text("method"), Column.integer("factors")),
                counts.entrySet().stream()
                        .map(count -> Line.of(count.getKey(), count.getValue()))
                        .toList()));
        findings.add(new Table(
                "scree",
                Column.withNumbers(List.of(Column.integer("component")), List.of("eigenvalue", "share")),
                IntStream.range(0, Math.min(rank, limit + SCREE_BEYOND))
                        .mapToObj(r -> new Line(List.of(), new double[] {
                            r + 1,
                            factors.eigenvalues()[r] / used.sample().observations(),
                            factors.eigenvalues()[r] / factors.residualSquares(0)
                        }))
                        .toList()));
    }

    @Override
    public Predictor predictor(Settings settings, SavedState state) {
        return SavedFactors.predictor(state, state.effects().get(0)::apply, 1);
    }
}
