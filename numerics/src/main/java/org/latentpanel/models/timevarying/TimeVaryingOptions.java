package org.latentpanel.models.timevarying;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.data.Panel;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.term.Term;
import org.latentpanel.models.Model;
import org.latentpanel.models.ModelOptions;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.SearchOptions;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.models.Specification;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.prediction.Predictor;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.Vcov;

/**
 * The options of {@link TimeVaryingModel} and {@link TimeVaryingFactors}.
 *
 * @param grouped how many of the regressors differ by group
 * @param trend whether each group has a trend
 */
public record TimeVaryingOptions(
        SharedOptions shared,
        List<Term> variables,
        int grouped,
        boolean trend,
        Optional<Integer> knots,
        Optional<Integer> groupKnots)
        implements Specification.Refinable {
    private static final Option<Integer> GROUP_KNOTS = Option.whole(
            "group-knots",
            "",
            0,
            Sieve.MOST_COEFFICIENTS,
            "Interior knots of the cubic splines by which units are classified. Default: the paper's J, the"
                    + " whole part of (NT)^(1/6), or fewer if T is short or --knots is lower.");
    private static final Option<Integer> KNOTS = new Option<>(
            "knots",
            "N|paper",
            "",
            "Interior knots of the reported curves. Default: 2J + 2.",
            value -> value.equals("paper")
                    ? Sieve.PAPER
                    : Option.whole("knots", "", 0, Sieve.MOST_COEFFICIENTS, "")
                            .parser()
                            .apply(value));
    private static final Option<Boolean> NO_TREND =
            Option.flag("no-trend", "Fit no group trend, only the coefficients of --x.");

    public static final Model MODEL = new Model(
            "time-varying",
            ModelOptions.grouped(
                    ModelOptions.Y,
                    ModelOptions.X,
                    ModelOptions.COMMON,
                    ModelOptions.COMMON_FIT,
                    KNOTS,
                    GROUP_KNOTS,
                    NO_TREND,
                    ModelOptions.VCOV,
                    ModelOptions.KERNEL,
                    ModelOptions.BANDWIDTH,
                    ModelOptions.FACTORS,
                    ModelOptions.MAX_FACTORS,
                    ModelOptions.BALANCE,
                    SearchOptions.ERRORS),
            Map.of(SearchOptions.ASSIGN, "iterated", SearchOptions.C_LAMBDA, "1,4,16", SearchOptions.C_RHO, "0.5"),
            TimeVaryingOptions::parse);

    private static TimeVaryingOptions parse(Settings settings, Columns columns) {
        List<Term> grouped = ModelOptions.terms(settings, ModelOptions.X, columns);
        boolean trend = !settings.get(NO_TREND);
        if (grouped.isEmpty() && !trend) {
            throw new InputException(
                    "With --no-trend and no --x, nothing differs by group. Pass --x, or leave out --no-trend.");
        }
        List<Term> regressors = Lists.concat(grouped, ModelOptions.terms(settings, ModelOptions.COMMON, columns));
        var shared = SharedOptions.parse(settings);
        boolean factors = shared.factors().given();
        if (trend && (shared.effects() == Effects.TWOWAY || shared.effects() == Effects.TREND || factors)) {
            throw new InputException("A group's trend cannot be told from period effects, unit trends or factors. Pass"
                    + " --no-trend, or leave those out.");
        }
        if (trend && regressors.contains(new Term.Column(Sieve.TREND))) {
            throw new InputException(
                    "The column 'trend' has the name of the model's own trend. Rename it, or pass --no-trend.");
        }
        if (factors) {
            settings.refuse(List.of(ModelOptions.COMMON), "with factors");
            settings.oneOf(
                    ModelOptions.VCOV,
                    List.of(Vcov.CLUSTER, Vcov.CLASSICAL, Vcov.ROBUST, Vcov.HAC, Vcov.DRISCOLL_KRAAY));
        }
        return new TimeVaryingOptions(
                shared,
                ModelOptions.outcomeAnd(settings, columns, regressors),
                grouped.size(),
                trend,
                settings.find(KNOTS),
                settings.find(GROUP_KNOTS));
    }

    @Override
    public Set<Feature> features() {
        return Set.of(Feature.PATHS, shared.factors().given() ? Feature.BALANCED : Feature.ROW_WEIGHTS);
    }

    @Override
    public Procedure on(Panel panel, Progress progress) {
        Sieves sieves = Sieves.of(panel, this);
        return shared.factors().given()
                ? TimeVaryingFactors.of(panel, sieves, this)
                : TimeVaryingModel.of(panel, sieves, this);
    }

    @Override
    public Predictor predictor(SavedState state) {
        return TimeVaryingOutput.predictor(state, this);
    }

    @Override
    public UnitDesign design(SavedState state) {
        return TimeVaryingOutput.design(state, this);
    }
}
