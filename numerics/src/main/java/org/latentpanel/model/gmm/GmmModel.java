package org.latentpanel.model.gmm;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.InputException;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.classo.Moments;
import org.latentpanel.classo.Search;
import org.latentpanel.exec.Totals;
import org.latentpanel.inference.Distributions;
import org.latentpanel.inference.Vcov;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.model.Findings;
import org.latentpanel.model.Groups;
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
import org.latentpanel.panel.Member;
import org.latentpanel.panel.NetSeries;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Term;
import org.latentpanel.result.Column;
import org.latentpanel.result.Fit;
import org.latentpanel.result.Line;
import org.latentpanel.result.SavedState;
import org.latentpanel.result.Table;
import org.latentpanel.result.TextTable;

/** Penalised GMM in first differences, from Su, Shi and Phillips (2016), section 3. */
public final class GmmModel implements Model {
    private static final Option<String> INSTRUMENTS = Option.text(
            "instruments",
            "TERM,...",
            "All instruments for the differenced equation, used as written, such as lag(y,2),diff(x2).");
    private static final Option<Instrumented.Weights> WEIGHTS = Option.choice(
            "weights",
            Instrumented.Weights.class,
            "two-step",
            "Weights of the moments: two-step, one-step, tsls or identity.");
    private static final String VARIANCES = "instrumentVariances";
    /** Staiger and Stock's rule of thumb. */
    private static final double WEAK = 10;

    private enum Sum {
        BIAS
    }

    @Override
    public String name() {
        return "gmm";
    }

    @Override
    public List<Option<?>> options() {
        return ModelOptions.grouped(
                ModelOptions.Y,
                ModelOptions.X,
                INSTRUMENTS,
                WEIGHTS,
                ModelOptions.VCOV,
                ModelOptions.BIAS_CORRECTION,
                ModelOptions.KERNEL,
                ModelOptions.BANDWIDTH);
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
        List<Term> levels = ModelOptions.outcomeAnd(
                settings, columns, List.of(ModelOptions.required(settings, ModelOptions.X, columns)));
        List<Term> instruments = ModelOptions.distinct(ModelOptions.required(settings, INSTRUMENTS, columns));
        if (instruments.size() < levels.size() - 1) {
            throw new InputException(Text.format(
                    "Too few instruments: --instruments has %d for %s. List them all, with diff(x) for each exogenous"
                            + " regressor x.",
                    instruments.size(), Text.count(levels.size() - 1, "regressor")));
        }
        return Stream.concat(levels.stream().<Term>map(Term.Diff::new), instruments.stream())
                .toList();
    }

    @Override
    public int leastPeriods(Settings settings) {
        return 1;
    }

    @Override
    public Fit fit(Panel data, Settings settings, Progress progress) {
        settings.oneOf(ModelOptions.EFFECTS, List.of(Effects.UNIT));
        boolean corrected = settings.oneOf(
                        ModelOptions.BIAS_CORRECTION,
                        List.of(ModelOptions.BiasCorrection.NONE, ModelOptions.BiasCorrection.ANALYTIC))
                == ModelOptions.BiasCorrection.ANALYTIC;
        if (corrected && !data.groupLabels().isEmpty()) {
            settings.refuse(
                    List.of(ModelOptions.BIAS_CORRECTION),
                    "with --known-groups, since it corrects the C-Lasso estimates");
        }
        Panel panel = Standardization.apply(data, settings);
        List<String> terms = ModelOptions.terms(settings, ModelOptions.X, panel.columns()).stream()
                .map(Term::toString)
                .toList();
        int size = terms.size();
        var findings = new Findings(this, panel, settings, TermView.of(terms));
        Instrumented.Weights weights = settings.get(WEIGHTS);
        var estimator = new GmmEstimator(
                size,
                weights,
                settings.oneOf(ModelOptions.VCOV, List.of(Vcov.CLUSTER, Vcov.CLASSICAL, Vcov.HAC, Vcov.PAPER)),
                ModelOptions.longRun(settings));

        GroupMoments pooled =
                GroupMoments.of(panel.units().map(Member::pooled), 1, size).get(0);
        List<String> instruments =
                panel.regressors().subList(size, panel.regressors().size());
        requireIdentified(pooled, panel.terms().get(0), terms, instruments);
        boolean raw = settings.get(ModelOptions.STANDARDIZE) == ModelOptions.Standardize.NONE;
        var loss = new GmmLoss(
                size,
                weights,
                Matrix.of(
                        instruments.size(),
                        1,
                        (j, unused) -> raw ? 1 : pooled.instrumentProducts().get(j, j) / pooled.rows()));
        Losses losses = Losses.of(panel, loss::of, terms, "first differences and these instruments");
        Tuning tuning =
                Tuning.stationary(panel, losses, pooled.leastSquares().squares(), GmmLoss::residualSquares, settings);
        Groups groups = Groups.of(
                panel,
                losses,
                tuning,
                Groups.noiseOf(series -> NetSeries.of(series, size, Projection.onto())),
                settings,
                progress);
        GmmEstimator.Result result = estimator.estimate(groups.members(), groups.count());

        findings.saving().keep(VARIANCES, loss.variances());
        findings.fact("Instruments", String.join(", ", instruments));
        findings.fact(
                "Estimator",
                "post-Lasso GMM in first differences, with " + Option.word(weights) + " weights"
                        + (corrected ? "; the C-Lasso estimates are bias-corrected" : ""));
        diagnose(findings, groups, result.diagnoses());
        if (corrected) {
            findings.centres(
                    correctedCentres(groups, losses, loss, result.estimates().usable()));
        }
        return findings.finish(
                groups,
                losses,
                result.estimates(),
                members -> estimator.estimate(members, 1).estimates());
    }

    private static void requireIdentified(
            GroupMoments pooled, String outcome, List<String> terms, List<String> instruments) {
        Losses.requireVariation(pooled.leastSquares(), outcome, terms, "first differences");
        Cholesky products = Cholesky.of(pooled.instrumentProducts());
        IntStream.range(0, instruments.size())
                .filter(products::isRedundant)
                .findFirst()
                .ifPresent(j -> {
                    throw new InputException("The instrument " + Text.quote(instruments.get(j))
                            + " is zero, or collinear with those before it. Remove it from --instruments.");
                });
    }

    private static List<Matrix> correctedCentres(
            Groups groups, Losses losses, GmmLoss loss, List<Matrix> coefficients) {
        Totals<Sum> totals = groups.members()
                .total((sums, member) -> sums.add(
                        Sum.BIAS, member.group(), loss.bias(member.series(), coefficients.get(member.group()))));
        List<Moments> sums = losses.sums(groups);
        return IntStream.range(0, groups.count())
                .mapToObj(k -> groups.centre(k, loss.size())
                        .minus(Cholesky.of(sums.get(k).gram()).solve(totals.matrix(Sum.BIAS, k))))
                .toList();
    }

    private static void diagnose(Findings findings, Groups groups, List<GmmEstimator.Diagnosis> diagnoses) {
        List<Line> lines = new ArrayList<>();
        List<String> texts = new ArrayList<>();
        for (int group : groups.numbering().rising()) {
            GmmEstimator.Diagnosis one = diagnoses.get(group);
            int number = groups.numbering().of(group);
            double probability = Distributions.upperF(
                    one.overIdentification() / one.restrictions(), one.restrictions(), Double.POSITIVE_INFINITY);
            lines.add(new Line(List.of(), new double[] {
                number, one.restrictions(), one.firstStage(), one.overIdentification(), probability
            }));
            texts.add(Text.format(
                    "group %d: first-stage F %s; %s",
                    number,
                    TextTable.fixed(one.firstStage(), 1),
                    one.restrictions() == 0
                            ? "exactly identified"
                            : Text.format(
                                    "Hansen's J %s on %d df, p %s",
                                    TextTable.fixed(one.overIdentification(), 2),
                                    one.restrictions(),
                                    TextTable.probability(probability))));
            if (one.firstStage() < WEAK) {
                findings.warn(Text.format(
                        "In group %d the instruments are weak (first-stage F %.1f), so its estimates may be biased and"
                                + " its intervals wrong.",
                        number, one.firstStage()));
            }
        }
        findings.fact("Diagnostics", String.join("\n", texts));
        findings.add(new Table(
                "diagnostics",
                Column.withNumbers(
                        List.of(Column.integer("group"), Column.integer("j_df")),
                        List.of("first_stage_f", "j_statistic", "j_p_value")),
                lines));
    }

    /** Fitted values and residuals are those of the differenced equation. */
    @Override
    public Predictor predictor(Settings settings, SavedState state) {
        var loss = new GmmLoss(state.coefficients().get(0).rows(), settings.get(WEIGHTS), state.matrix(VARIANCES));
        return Predictor.of(
                loss::of,
                (series, group) -> NetSeries.of(series, loss.size(), Projection.onto()),
                state.coefficients());
    }
}
