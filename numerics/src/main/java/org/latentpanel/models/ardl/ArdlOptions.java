package org.latentpanel.models.ardl;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Sample;
import org.latentpanel.data.Series;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.term.Term;
import org.latentpanel.grouping.classo.AssignmentRule;
import org.latentpanel.grouping.mixture.Membership;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.models.Forecasting;
import org.latentpanel.models.LagChoice;
import org.latentpanel.models.Model;
import org.latentpanel.models.ModelOptions;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.SearchOptions;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.models.Specification;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.prediction.Forecaster;
import org.latentpanel.results.prediction.LinearForecaster;
import org.latentpanel.results.prediction.Predictor;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Standardization;
import org.latentpanel.statistics.UnitLoss;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.Vcov;

/**
 * The options of {@link ArdlModel}.
 *
 * @param levels the outcome and the regressors
 * @param lags empty while the data have still to choose
 * @param given whether the user chose
 */
public record ArdlOptions(SharedOptions shared, List<Term> levels, Optional<Integer> lags, boolean given)
        implements Specification.Refinable, Forecasting, LagChoice {
    public static final Model MODEL = new Model(
            "ardl",
            ModelOptions.grouped(
                    ModelOptions.Y,
                    ModelOptions.X,
                    ModelOptions.LAGS,
                    ModelOptions.VCOV,
                    ModelOptions.BIAS_CORRECTION,
                    SearchOptions.MEMBERSHIP_BY,
                    ModelOptions.HOLDOUT),
            Map.of(
                    SearchOptions.C_LAMBDA,
                    "0.1,10,1000",
                    SearchOptions.C_RHO,
                    Double.toString(1.0 / 3),
                    ModelOptions.BIAS_CORRECTION,
                    "jackknife"),
            ArdlOptions::parse);

    private static final int MOST_LAGS = 4;
    private static final int SAMPLE = 500;

    private static ArdlOptions parse(Settings asked, Columns columns) {
        List<Term> levels =
                ModelOptions.outcomeAnd(asked, columns, ModelOptions.required(asked, ModelOptions.X, columns));
        levels.stream()
                .filter(term -> term instanceof Term.Lag lag && levels.contains(lag.of()))
                .findFirst()
                .ifPresent(term -> {
                    throw new InputException("--model ardl adds the lags itself. Remove " + Text.quote(term.toString())
                            + " from --x, and set --lags if need be.");
                });
        // Without the correction it is the paper's estimator, and has the paper's standard errors.
        Settings settings = asked.get(ModelOptions.BIAS_CORRECTION) == BiasCorrection.NONE
                ? asked.withDefaults(Map.of(ModelOptions.VCOV, "classical"))
                : asked;
        settings.oneOf(ModelOptions.EFFECTS, List.of(Effects.UNIT, Effects.TREND, Effects.CCE, Effects.NONE));
        settings.oneOf(ModelOptions.VCOV, List.of(Vcov.CLUSTER, Vcov.CLASSICAL));
        settings.oneOf(ModelOptions.STANDARDIZE, List.of(Standardization.POOLED, Standardization.NONE));
        settings.refuse(List.of(ModelOptions.WEIGHT_BY, ModelOptions.CLUSTER_BY), "in --model ardl");
        return new ArdlOptions(
                SharedOptions.parse(settings, BiasCorrection.JACKKNIFE, BiasCorrection.NONE),
                levels,
                settings.find(ModelOptions.LAGS),
                settings.isGiven(ModelOptions.LAGS));
    }

    private int size() {
        return levels.size() - 1;
    }

    Ardl form(Within within) {
        return new Ardl(size(), lags.orElseThrow(), within);
    }

    @Override
    public List<Term> variables() {
        return Lists.of(
                (lags.orElse(0) + 1) * levels.size(),
                j -> j < levels.size()
                        ? levels.get(j)
                        : new Term.Lag(levels.get(j % levels.size()), j / levels.size()));
    }

    /** The coefficients that a unit has with this many lags. */
    private int spent(int order) {
        int variables = (order + 1) * levels.size();
        return shared.effects().unitTerms() + variables - 1 + (shared.effects() == Effects.CCE ? variables : 0);
    }

    @Override
    public int leastPeriods() {
        return spent(lags.orElse(1)) + 1;
    }

    /** The order with the least sum of the units' BIC, on the same rows. A unit needs three rows a coefficient. */
    @Override
    public Optional<Integer> chooseLags(Panel panel) {
        if (lags.isPresent()) {
            return Optional.empty();
        }
        int most = IntStream.rangeClosed(2, MOST_LAGS)
                .filter(order -> 3 * spent(order) <= panel.sample().meanPeriods() - order)
                .max()
                .orElse(1);
        Within within = Within.of(panel, shared.effects());
        double[] costs = new double[most];
        for (Series series : most == 1 ? List.<Series>of() : panel.draw(SAMPLE, 0)) {
            Series rows = Ardl.lagged(series, most);
            List<Profile> fits =
                    Lists.of(most, order -> Profile.of(new Ardl(size(), order + 1, within).regression(rows)));
            for (int order = 0; order < most && fits.get(most - 1).hasResiduals(); order++) {
                costs[order] +=
                        rows.length() * Math.log(fits.get(order).moments().minimum())
                                + fits.get(order).absorbed() * Math.log(rows.length());
            }
        }
        return Optional.of(1 + AssignmentRule.least(costs, most)[0]);
    }

    @Override
    public Map<String, String> implied() {
        return Map.of(
                ModelOptions.LAGS.name(),
                lags.orElseThrow().toString(),
                ModelOptions.VCOV.name(),
                Option.word(shared.vcov()));
    }

    @Override
    public Set<Feature> features() {
        return Set.of();
    }

    @Override
    public Procedure on(Panel panel, Progress progress) {
        Ardl form = form(Within.of(panel, shared.effects()));
        return new ArdlModel(panel, this, form, Adjustment.of(panel, form));
    }

    @Override
    public Predictor predictor(SavedState state) {
        Ardl form = form(state.within().classifying());
        List<Matrix> longRun = state.coefficients();
        return Predictor.ofLeastSquares(
                series -> UnitLoss.of(form.linearised(series), 2),
                (series, group) -> form.given(series, longRun.get(group)));
    }

    @Override
    public Forecaster forecaster(SavedState state, Sample sample) {
        Ardl form = form(state.within().classifying());
        return new LinearForecaster(
                state,
                Membership.open(state.matrices(), form::design),
                new LinearForecaster.Form((series, group) -> form.linearised(series), form::inLevels),
                shared.level());
    }

    @Override
    public UnitDesign design(SavedState state) {
        return form(state.within().classifying()).design();
    }

    @Override
    public String persistenceAdvice() {
        return "The lags are then too few, and the estimates are biased. Raise --lags.";
    }

    @Override
    public String dependenceAdvice() {
        return shared.effects() == Effects.CCE
                ? "Some are left even with --effects cce; compare with --model common-trends."
                : "Pass --effects cce.";
    }
}
