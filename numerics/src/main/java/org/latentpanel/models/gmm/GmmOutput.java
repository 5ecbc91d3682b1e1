package org.latentpanel.models.gmm;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.linalg.Distributions;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.models.Estimated;
import org.latentpanel.option.Option;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.Table;
import org.latentpanel.results.TextTable;
import org.latentpanel.results.description.Convergence;
import org.latentpanel.results.description.Description;
import org.latentpanel.results.prediction.Parameters;
import org.latentpanel.results.prediction.Predictor;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.Estimates;

/**
 * What the GMM model says and saves.
 *
 * @param means those of all units, and then each group's of what is left
 * @param lagged whether a regressor or an instrument is a lag, which serially correlated errors make invalid
 */
record GmmOutput(
        GmmOptions options,
        boolean lagged,
        GmmLoss loss,
        Groups groups,
        List<PeriodMeans> means,
        GmmEstimator.Result result)
        implements Estimated {
    private static final String VARIANCES = "instrumentVariances";
    private static final String COMMON_MEANS = "periodMeans";
    private static final String GROUP_MEANS = "groupPeriodMeans";
    /** Staiger and Stock's rule of thumb. */
    private static final double WEAK = 10;

    @Override
    public Estimates estimates() {
        return result.estimates();
    }

    @Override
    public List<Verdict.Doubt> doubts() {
        return result.diagnoses().stream().anyMatch(one -> one.firstStage() < WEAK)
                ? List.of(Verdict.Doubt.WEAK_INSTRUMENTS)
                : List.of();
    }

    @Override
    public boolean needsWhiteErrors() {
        return lagged;
    }

    private boolean corrected() {
        return options.shared().correction() == BiasCorrection.ANALYTIC;
    }

    @Override
    public Optional<List<Matrix>> centres() {
        return corrected()
                ? Optional.of(loss.correctedCentres(groups, estimates().usable()))
                : Optional.empty();
    }

    @Override
    public Description describe(Convergence convergence) {
        return Description.NONE
                .fact("Instruments", String.join(", ", options.instruments()))
                .fact(
                        "Estimator",
                        "post-Lasso GMM in first differences, with " + Option.word(options.weights()) + " weights"
                                + (corrected() ? "; the C-Lasso estimates are bias-corrected" : ""))
                .and(diagnose());
    }

    private Description diagnose() {
        List<String> warnings = new ArrayList<>();
        List<Line> lines = new ArrayList<>();
        List<String> texts = new ArrayList<>();
        for (int group : groups.numbering().rising()) {
            GmmEstimator.Diagnosis one = result.diagnoses().get(group);
            int number = groups.numbering().of(group);
            double probability = Distributions.upperF(
                    one.overIdentification() / one.restrictions(), one.restrictions(), Double.POSITIVE_INFINITY);
            lines.add(Line.of(number, one.restrictions(), one.firstStage(), one.overIdentification(), probability));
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
                warnings.add(Text.format(
                        "In group %d the instruments are weak (first-stage F %.1f), so its estimates may be biased and"
                                + " its intervals wrong.",
                        number, one.firstStage()));
            }
        }
        return Description.NONE
                .warn(Warning.of(Warning.Cause.MODEL, warnings))
                .fact("Diagnostics", String.join("\n", texts))
                .with(new Table(
                        "diagnostics",
                        Column.of("group:integer j_df:integer first_stage_f j_statistic j_p_value"),
                        lines));
    }

    @Override
    public Parameters parameters() {
        Parameters plain = Parameters.NONE.with(VARIANCES, loss.variances());
        return means.get(0).periods().length == 0
                ? plain
                : plain.forThesePeriods()
                        .with(COMMON_MEANS, means.get(0).means())
                        .with(GROUP_MEANS, means.get(1).means());
    }

    /** Fitted values and residuals are those of the differenced equation. */
    static Predictor predictor(SavedState state, Instrumented.Weights weights) {
        var loss = new GmmLoss(state.coefficients().get(0).rows(), weights, state.matrix(VARIANCES));
        int[] periods = state.periods().values().stream()
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
        PeriodMeans common =
                periods.length == 0 ? PeriodMeans.NONE : new PeriodMeans(periods, state.matrix(COMMON_MEANS));
        PeriodMeans own = periods.length == 0 ? PeriodMeans.NONE : new PeriodMeans(periods, state.matrix(GROUP_MEANS));
        return Predictor.ofLeastSquares(
                series -> loss.of(common.apply(series, 0)),
                (series, group) -> loss.regression(own.apply(common.apply(series, 0), group)));
    }
}
