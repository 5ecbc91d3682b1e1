package org.latentpanel.model.ecm;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.InputException;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.classo.Search;
import org.latentpanel.inference.Estimates;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.longrun.SlopeNoise;
import org.latentpanel.model.Findings;
import org.latentpanel.model.Groups;
import org.latentpanel.model.LeadsAndLags;
import org.latentpanel.model.Losses;
import org.latentpanel.model.Model;
import org.latentpanel.model.ModelOptions;
import org.latentpanel.model.Predictor;
import org.latentpanel.model.TermView;
import org.latentpanel.model.Tuning;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Balance;
import org.latentpanel.panel.Columns;
import org.latentpanel.panel.Effects;
import org.latentpanel.panel.NetSeries;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Series;
import org.latentpanel.panel.Term;
import org.latentpanel.result.Column;
import org.latentpanel.result.Fit;
import org.latentpanel.result.Line;
import org.latentpanel.result.SavedState;
import org.latentpanel.result.UnitTable;

/** The panel error-correction model with latent groups of Huang (2018), chapter 3. */
public final class EcmModel implements Model {
    private enum Weighting {
        INFORMATION,
        EQUAL
    }

    private static final int MOST_VARIABLES = 25;
    private static final String CEILING = "informationCeiling";
    private static final Option<String> VARIABLES = Option.text(
            "variables", "TERM,...", "The I(1) variables. The relations are normalised on the first --rank of them.");
    private static final Option<Integer> RANK = Option.whole(
            "rank",
            "",
            0,
            Integer.MAX_VALUE,
            "The number of cointegrating relations. Default: from the units' trace tests.");
    private static final Option<Integer> LAGS = Option.whole("lags", "1", 1, 100, "The order of the VAR in levels.");
    private static final Option<Weighting> WEIGHTING = Option.choice(
            "weighting",
            Weighting.class,
            "information",
            "Weigh units by their information, or as in the paper: equal.");

    @Override
    public String name() {
        return "ecm";
    }

    @Override
    public List<Option<?>> options() {
        return ModelOptions.grouped(
                VARIABLES,
                RANK,
                LAGS,
                WEIGHTING,
                ModelOptions.VCOV,
                ModelOptions.BIAS_CORRECTION,
                ModelOptions.LEADS_LAGS,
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
                "dols",
                ModelOptions.EFFECTS,
                "none",
                ModelOptions.MAX_FACTORS,
                "8");
    }

    @Override
    public List<Term> variables(Settings settings, Columns columns) {
        List<Term> variables = ModelOptions.distinct(ModelOptions.required(settings, VARIABLES, columns));
        if (variables.size() < 2 || variables.size() > MOST_VARIABLES) {
            throw new InputException("--variables takes from 2 to " + MOST_VARIABLES + " terms, such as bid,ask.");
        }
        int rank = settings.find(RANK).orElse(1);
        if (rank < 1 || rank >= variables.size()) {
            throw new InputException(Text.format(
                    "--rank must be from 1 to %d with %d variables. For rank 0 fit --model linear to their differences,"
                            + " and for full rank to their levels.",
                    variables.size() - 1, variables.size()));
        }
        return variables;
    }

    @Override
    public int leastPeriods(Settings settings) {
        return 3 * settings.get(LAGS) + 3 + settings.get(ModelOptions.EFFECTS).unitTerms();
    }

    private static Vecm.Form form(Settings settings) {
        return new Vecm.Form(
                settings.get(LAGS), settings.oneOf(ModelOptions.EFFECTS, List.of(Effects.NONE, Effects.UNIT)));
    }

    @Override
    public Fit fit(Panel data, Settings settings, Progress progress) {
        // Scaling each unit on its own would change the relations and the prices.
        settings.oneOf(
                ModelOptions.STANDARDIZE, List.of(ModelOptions.Standardize.POOLED, ModelOptions.Standardize.NONE));
        Panel panel = settings.get(ModelOptions.BALANCE) ? Balance.require(data, true) : data;
        List<String> variables = panel.terms();
        Vecm.Form form = form(settings);
        List<Vecm> sample = panel.draw(SlopeNoise.SAMPLE, settings.get(Search.SEED)).stream()
                .map(form::of)
                .toList();
        RankChoice choice = RankChoice.of(sample, variables, form);
        int rank = settings.find(RANK).orElseGet(choice::requireSuggested);
        choice.requireNormalisable(rank);
        Gls gls = Gls.of(form, rank, settings.get(WEIGHTING) == Weighting.INFORMATION, sample);
        List<String> terms = variables.stream()
                .limit(rank)
                .flatMap(relation -> variables.stream().skip(rank).map(other -> relation + ":" + other))
                .toList();
        var findings = new Findings(this, panel, settings, TermView.of(terms));
        var estimator = new EcmEstimator(gls, leads(panel, gls, settings), settings, findings::warn);

        Losses losses = Losses.of(panel, gls::loss, terms, "the short-run terms");
        Groups groups = Groups.of(
                panel,
                losses,
                Tuning.nonstationary(panel, losses, settings),
                Groups.noiseOf(gls::own),
                settings,
                progress);
        Estimates estimates = estimator.estimate(groups.members(), losses.byGroup(groups));

        describe(findings, choice, estimator, settings);
        findings.saving().keep(CEILING, gls.ceiling());
        findings.add(johansen(panel, gls));
        var decomposition = new Decomposition(gls, variables, estimates.usable());
        findings.add(decomposition.adjustment(panel, groups));
        findings.add(decomposition.weights(groups));
        findings.add(decomposition.prices(panel, groups));
        progress.report(() -> "Estimating the factors");
        EcmFactors.report(findings, panel, groups, gls, estimates.usable(), settings);
        return findings.finish(
                groups,
                losses,
                estimates,
                members -> estimator.estimate(members, List.of(losses.pooled().minimiser())));
    }

    private static int leads(Panel panel, Gls gls, Settings settings) {
        if (settings.oneOf(
                        ModelOptions.BIAS_CORRECTION,
                        List.of(ModelOptions.BiasCorrection.DOLS, ModelOptions.BiasCorrection.NONE))
                == ModelOptions.BiasCorrection.NONE) {
            settings.refuse(List.of(ModelOptions.LEADS_LAGS), "without DOLS");
            return -1;
        }
        int size = panel.terms().size();
        return LeadsAndLags.of(
                panel,
                settings,
                size - gls.rank(),
                size * gls.form().lags() + gls.form().lags(),
                "none");
    }

    private static void describe(Findings findings, RankChoice choice, EcmEstimator estimator, Settings settings) {
        int rank = estimator.gls().rank();
        findings.outcome(String.join(", ", choice.variables()));
        findings.fact("Rank", rank + (settings.isGiven(RANK) ? " (given); " : " (suggested); ") + choice.evidence());
        findings.fact("Relations", "a:c is the coefficient of c in the relation a + b c + ..., which is stationary");
        findings.fact(
                "Estimator",
                "iterated post-Lasso GLS"
                        + (estimator.leads() < 0 ? "" : " with dynamic OLS, --leads-lags " + estimator.leads())
                        + ", in a VAR of order " + estimator.gls().form().lags());
        findings.add(choice.table());
        if (choice.suggested() != rank) {
            findings.warn("--rank is " + rank + ", but the units' trace tests suggest " + choice.suggested()
                    + ". They have little power in short series.");
        }
    }

    /** Each unit's own eigenvalues, trace statistics and adjustment. Its own relations are in the table of units. */
    private static UnitTable johansen(Panel panel, Gls gls) {
        int size = panel.terms().size();
        List<String> names = Stream.of(
                        IntStream.rangeClosed(1, size).mapToObj(j -> "eigenvalue_" + j),
                        IntStream.range(0, size).mapToObj(rank -> "trace_" + rank),
                        Decomposition.alphaNames(panel.terms(), gls.rank()).stream())
                .flatMap(part -> part)
                .toList();
        return new UnitTable(
                "johansen",
                Column.withNumbers(List.of(Column.text("unit")), names),
                panel.units().map(series -> {
                    Vecm unit = gls.form().of(series);
                    return Johansen.of(unit)
                            .flatMap(fit -> fit.beta(gls.rank())
                                    .map(beta -> Line.of(series.id(), fit.eigenvalues())
                                            .append(IntStream.range(0, size)
                                                    .mapToDouble(fit::trace)
                                                    .toArray())
                                            .append(unit.adjustment(beta)
                                                    .alpha()
                                                    .data())))
                            .orElseGet(() -> Line.of(
                                    series.id(), Vectors.scaled(new double[size * (2 + gls.rank())], Double.NaN)));
                }),
                panel.sample().units());
    }

    /** The residual is the first variable's deviation from its long-run relation. */
    @Override
    public Predictor predictor(Settings settings, SavedState state) {
        var gls = new Gls(
                form(settings),
                state.matrix(CEILING).rows(),
                settings.get(WEIGHTING) == Weighting.INFORMATION,
                state.matrix(CEILING));
        Effects effects = gls.form().effects();
        return Predictor.of(
                gls::loss,
                (series, group) -> {
                    Series net = effects.removeUnitTerms(series);
                    double[][] others = Arrays.stream(net.variables(gls.rank(), net.values().length))
                            .map(level -> Vectors.scaled(level, -1))
                            .toArray(double[][]::new);
                    return new NetSeries(
                            net.id(), net.periods(), net.outcome(), others, effects.columns(net.periods()));
                },
                state.coefficients());
    }
}
