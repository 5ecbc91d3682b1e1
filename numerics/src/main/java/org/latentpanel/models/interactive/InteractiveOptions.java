package org.latentpanel.models.interactive;

import java.util.List;
import java.util.Map;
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
import org.latentpanel.results.description.Hypothesis;
import org.latentpanel.results.prediction.Predictor;
import org.latentpanel.results.prediction.SavedFactors;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.Vcov;

/**
 * The options of {@link InteractiveModel}.
 *
 * @param grid how many values of each penalty the criterion tries; zero for the rule of thumb
 * @param byOutcome whether the penalties scale with the outcome's variance, and not with the errors'
 * @param lasso whether the Lasso is reported, and not the refit
 * @param compared the most factors that the other counts consider
 */
public record InteractiveOptions(
        SharedOptions shared,
        List<Term> variables,
        Selection.Scope scope,
        int grid,
        double cGamma,
        boolean byOutcome,
        boolean lasso,
        boolean twoStage,
        int compared)
        implements Specification {
    private enum Rule {
        CRITERION,
        RULE_OF_THUMB
    }

    private enum Yardstick {
        ERRORS,
        OUTCOME
    }

    private enum Kind {
        POST_SELECTION,
        LASSO
    }

    private static final Option<Selection.Scope> SELECT = Option.choice(
            "select",
            Selection.Scope.class,
            "",
            "What to select: both, factors, regressors or none. Default: both, or none with --factors.");
    private static final Option<Rule> TUNING = Option.choice(
            "tuning", Rule.class, "criterion", "Set the penalties by the criterion or the rule-of-thumb.");
    private static final Option<Double> C_GAMMA =
            Option.positive("c-gamma", "1", Double.POSITIVE_INFINITY, "A factor on both penalties.");
    private static final Option<Yardstick> PENALTY_SCALE = Option.choice(
            "penalty-scale",
            Yardstick.class,
            "errors",
            "Whose variance scales the penalties: that of the errors, or as in the paper that of the outcome.");
    private static final Option<Integer> GRID =
            Option.whole("grid", "25", 2, 300, "The values of each penalty that the criterion tries.");
    private static final Option<Kind> ESTIMATOR = Option.choice(
            "estimator",
            Kind.class,
            "post-selection",
            "Refit the selected model (post-selection), or report the bias-corrected lasso.");
    private static final Option<Boolean> TWO_STAGE =
            Option.flag("two-stage", "Quasi-difference first, for errors that are AR(1).");

    public static final Model MODEL = new Model(
            "interactive",
            Lists.concat(
                    List.of(
                            ModelOptions.Y,
                            ModelOptions.X,
                            ModelOptions.EFFECTS,
                            ModelOptions.STANDARDIZE,
                            ModelOptions.LEVEL),
                    List.of(ModelOptions.TEST, ModelOptions.VCOV, ModelOptions.BIAS_CORRECTION, ModelOptions.KERNEL),
                    List.of(
                            ModelOptions.BANDWIDTH,
                            ModelOptions.FACTORS,
                            ModelOptions.MAX_FACTORS,
                            ModelOptions.BALANCE),
                    List.of(SELECT, TUNING, C_GAMMA, PENALTY_SCALE, GRID, ESTIMATOR, TWO_STAGE),
                    ModelOptions.ROWS,
                    List.of(SearchOptions.REFINE),
                    SearchOptions.ITERATING),
            Map.of(
                    ModelOptions.BIAS_CORRECTION,
                    "analytic",
                    ModelOptions.MAX_FACTORS,
                    "8",
                    SearchOptions.MAX_ITERATIONS,
                    "500"),
            InteractiveOptions::parse);

    private static InteractiveOptions parse(Settings given, Columns columns) {
        List<Term> regressors = ModelOptions.terms(given, ModelOptions.X, columns);
        Selection.Scope scope = scope(given);
        boolean lasso = given.get(ESTIMATOR) == Kind.LASSO;
        given.refuse(lasso ? List.of(ModelOptions.CLUSTER_BY) : List.of(), "with --estimator lasso");
        Settings settings = ModelOptions.besideIntercept(
                lasso ? given.withDefaults(Map.of(ModelOptions.VCOV, "paper")) : given, regressors);
        settings.oneOf(ModelOptions.VCOV, lasso ? List.of(Vcov.PAPER) : List.of(Vcov.values()));
        var shared = SharedOptions.parse(settings, BiasCorrection.ANALYTIC, BiasCorrection.NONE);
        // The whole fit is this model's preliminary step, so a bad --test must fail before it.
        Hypothesis.parse(shared.test(), Lists.map(regressors, Term::toString));
        return new InteractiveOptions(
                shared,
                ModelOptions.outcomeAnd(settings, columns, regressors),
                scope,
                settings.get(TUNING) == Rule.CRITERION ? settings.get(GRID) : 0,
                settings.get(C_GAMMA),
                settings.get(PENALTY_SCALE) == Yardstick.OUTCOME,
                lasso,
                settings.get(TWO_STAGE),
                settings.get(ModelOptions.MAX_FACTORS));
    }

    private static Selection.Scope scope(Settings settings) {
        boolean given = settings.isGiven(ModelOptions.FACTORS);
        Selection.Scope scope = settings.find(SELECT).orElse(given ? Selection.Scope.NONE : Selection.Scope.BOTH);
        if (given == (scope == Selection.Scope.BOTH || scope == Selection.Scope.FACTORS)) {
            throw new InputException(
                    given
                            ? "--factors fixes their number, so it cannot be selected. Pass --max-factors instead, or"
                                    + " --select regressors."
                            : "--select " + Option.word(scope) + " needs the number of factors. Pass --factors.");
        }
        if (scope == Selection.Scope.NONE) {
            settings.refuse(List.of(TUNING, C_GAMMA, GRID, ESTIMATOR), "without selection");
        } else if (settings.get(TUNING) == Rule.RULE_OF_THUMB) {
            settings.refuse(List.of(GRID), "with the rule of thumb");
        }
        return scope;
    }

    /** Noisy units mislead the count of factors. The user's own weights, and a count that is given, are left alone. */
    boolean weighsByNoise() {
        return isAutomatic() && !shared.weighted() && !shared.factors().fixed();
    }

    /** The Lasso estimator has only the paper's covariance. */
    @Override
    public Map<String, String> implied() {
        return lasso ? Map.of(ModelOptions.VCOV.name(), "paper") : Map.of();
    }

    @Override
    public Set<Feature> features() {
        return Set.of(Feature.BALANCED);
    }

    @Override
    public Procedure on(Panel panel, Progress progress) {
        return InteractiveModel.of(panel, this, progress);
    }

    @Override
    public Predictor predictor(SavedState state) {
        return SavedFactors.predictor(state, state.within().classifying()::apply, 1);
    }
}
