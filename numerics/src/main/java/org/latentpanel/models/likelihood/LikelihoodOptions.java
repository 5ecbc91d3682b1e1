package org.latentpanel.models.likelihood;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Sample;
import org.latentpanel.data.Series;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.term.Level;
import org.latentpanel.data.term.Term;
import org.latentpanel.data.term.TermParser;
import org.latentpanel.exec.Fn;
import org.latentpanel.grouping.Search;
import org.latentpanel.grouping.classo.AssignmentRule;
import org.latentpanel.linalg.Distributions;
import org.latentpanel.models.Forecasting;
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
import org.latentpanel.results.prediction.Population;
import org.latentpanel.results.prediction.Predictor;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Standardization;
import org.latentpanel.statistics.inference.BiasCorrection;

/** The options of {@link LikelihoodModel}. */
public final class LikelihoodOptions implements Specification.ByLikelihood, Forecasting {
    private static final Option<String> OFFSET =
            Option.text("offset", "TERM", "A term of the index whose coefficient is 1, such as log(population).");

    public static final Model PROBIT = model(Family.PROBIT);
    public static final Model LOGIT = model(Family.LOGIT);
    public static final Model POISSON = model(Family.POISSON);

    private final SharedOptions shared;
    private final List<Term> variables;
    private final Likelihood form;
    private final boolean hasPeriodDummies;

    /**
     * Whether the bias correction is settled. Otherwise it gives way to a lag of the outcome, which only the data show.
     */
    private final boolean chosen;

    private LikelihoodOptions(Family family, Settings given, Columns columns) {
        List<Term> grouped = ModelOptions.required(given, ModelOptions.X, columns);
        List<Term> regressors = Lists.concat(grouped, ModelOptions.terms(given, ModelOptions.COMMON, columns));
        Settings settings = ModelOptions.besideIntercept(given, regressors);
        if (settings.get(ModelOptions.EFFECTS) == Effects.TWOWAY) {
            throw new InputException("This model takes period effects as dummies. Leave out --effects, and add factor("
                    + columns.time() + ") to --common.");
        }
        boolean absorbs = settings.oneOf(ModelOptions.EFFECTS, List.of(Effects.UNIT, Effects.NONE)) == Effects.UNIT;
        settings.oneOf(ModelOptions.STANDARDIZE, List.of(Standardization.POOLED, Standardization.NONE));
        settings.oneOf(SearchOptions.ASSIGN, List.of(AssignmentRule.BEST_FIT, AssignmentRule.ITERATED));
        settings.oneOf(SearchOptions.START, List.of(Search.Start.KMEANS));
        settings.refuse(
                absorbs ? List.of() : List.of(ModelOptions.BIAS_CORRECTION),
                "without unit effects, which cause the bias");
        // The published default stays with --refine none, and with a saved result, whose options are all resolved.
        chosen = settings.text(ModelOptions.BIAS_CORRECTION).isPresent()
                || !family.isBinary()
                || (settings.isGiven(SearchOptions.REFINE) && settings.get(SearchOptions.REFINE) == Search.Refine.NONE);
        boolean conditions = family == Family.LOGIT && !settings.isGiven(ModelOptions.WEIGHT_BY);
        String usual = chosen ? "analytic" : conditions ? "conditional" : "adjusted";
        shared = absorbs
                ? SharedOptions.parse(
                        settings.text(ModelOptions.BIAS_CORRECTION).isPresent()
                                ? settings
                                : settings.withDefaults(Map.of(ModelOptions.BIAS_CORRECTION, usual)),
                        Stream.of(
                                        BiasCorrection.CONDITIONAL,
                                        BiasCorrection.ADJUSTED,
                                        BiasCorrection.ANALYTIC,
                                        BiasCorrection.JACKKNIFE,
                                        BiasCorrection.NONE)
                                .skip(conditions ? 0 : 1)
                                .toArray(BiasCorrection[]::new))
                : SharedOptions.parse(settings);
        hasPeriodDummies = regressors.stream()
                .anyMatch(term -> term instanceof Level level && level.column().equals(columns.time()));
        variables = Lists.concat(
                ModelOptions.outcomeAnd(settings, columns, regressors),
                settings.find(OFFSET).map(text -> TermParser.parseOne(text, OFFSET.flag(), columns)).stream()
                        .toList());
        form = new Likelihood(
                family, absorbs, grouped.size(), regressors.size(), shared.correction() == BiasCorrection.CONDITIONAL);
    }

    private static Model model(Family family) {
        return new Model(
                Option.word(family),
                ModelOptions.regression(List.of(ModelOptions.COMMON, OFFSET), ModelOptions.HOLDOUT),
                Map.of(
                        SearchOptions.C_LAMBDA,
                        "0.01,0.03,0.1",
                        SearchOptions.C_RHO,
                        "0.25",
                        SearchOptions.ASSIGN,
                        "iterated"),
                (settings, columns) -> new LikelihoodOptions(family, settings, columns));
    }

    Likelihood form() {
        return form;
    }

    boolean hasPeriodDummies() {
        return hasPeriodDummies;
    }

    /** The conditional likelihood needs strictly exogenous regressors. */
    BiasCorrection correction(Optional<String> lag) {
        if (lag.isEmpty() || !form.conditional()) {
            return shared.correction();
        }
        if (chosen) {
            throw new InputException(Text.quote(lag.get())
                    + " is a lag of the outcome, which biases the conditional likelihood. Leave out"
                    + " --bias-correction.");
        }
        return BiasCorrection.ADJUSTED;
    }

    @Override
    public Map<String, String> implied() {
        return Map.of(
                ModelOptions.BIAS_CORRECTION.name(),
                Option.word(form.absorbs() ? shared.correction() : BiasCorrection.ANALYTIC));
    }

    @Override
    public boolean countsOutcome() {
        return !form.family().isBinary();
    }

    @Override
    public SharedOptions shared() {
        return shared;
    }

    /** The outcome, the grouped and then the common regressors, and any offset. */
    @Override
    public List<Term> variables() {
        return variables;
    }

    @Override
    public Fn<Series, Boolean> informative() {
        return form::varies;
    }

    @Override
    public String dependenceAdvice() {
        return hasPeriodDummies
                ? "Pass --vcov driscoll-kraay."
                : "Add dummies for the periods to --common, or pass --vcov driscoll-kraay.";
    }

    @Override
    public String persistenceAdvice() {
        return "Units are then assigned less surely than their margins say, and the bias correction falls"
                + " short. Add lags of the outcome to the model.";
    }

    @Override
    public Set<Feature> features() {
        return Set.of(Feature.ROW_WEIGHTS);
    }

    @Override
    public Procedure on(Panel panel, Progress progress) {
        return LikelihoodModel.of(panel, this);
    }

    @Override
    public Forecaster forecaster(SavedState state, Sample sample) {
        return new LikelihoodForecaster(
                form.profiled(),
                Population.open(state),
                LikelihoodOutput.typicalDispersion(state),
                (double) sample.units() / (sample.units() + sample.steadyUnits()),
                Distributions.criticalValue(shared.level(), Double.POSITIVE_INFINITY));
    }

    @Override
    public Predictor predictor(SavedState state) {
        return LikelihoodOutput.predictor(state, form);
    }
}
