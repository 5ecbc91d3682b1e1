package org.latentpanel.models.cointegrated;

import java.util.List;
import java.util.Map;
import java.util.Set;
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
import org.latentpanel.statistics.inference.BiasCorrection;

/**
 * The options of {@link CointegratedModel}.
 *
 * @param variables the outcome, {@code size} I(1) regressors, and then the stationary covariates
 * @param dynamic whether units are classified by the regression with leads and lags
 */
public record CointegratedOptions(SharedOptions shared, List<Term> variables, int size, boolean dynamic)
        implements Specification.Refinable {
    /** The regression by which units are classified. */
    private enum Loss {
        PLS,
        DPLS
    }

    private static final Option<String> STATIONARY =
            Option.text("stationary", "TERM,...", "Stationary covariates, on which each unit has slopes of its own.");
    private static final Option<Loss> CLASSIFY = Option.choice(
            "classify", Loss.class, "pls", "Classify by the static regression (pls), or with leads and lags (dpls).");

    /** The penalty is of order T^-K in scaled variables, so the paper's 0.025 to 0.2 fuse almost no unit. */
    public static final Model MODEL = new Model(
            "cointegrated",
            ModelOptions.regression(
                    List.of(),
                    STATIONARY,
                    ModelOptions.LEADS_LAGS,
                    CLASSIFY,
                    SearchOptions.ERRORS,
                    ModelOptions.PERIODS_BY,
                    SearchOptions.MEMBERSHIP_BY),
            Map.of(
                    SearchOptions.C_LAMBDA,
                    "0.1,10,1000,100000",
                    SearchOptions.C_RHO,
                    Double.toString(1.0 / 3),
                    ModelOptions.BANDWIDTH,
                    ModelOptions.PREWHITENED,
                    ModelOptions.BIAS_CORRECTION,
                    "dols"),
            CointegratedOptions::parse);

    private static CointegratedOptions parse(Settings given, Columns columns) {
        // The choice of regression is a piece of the published procedure.
        Settings settings = given.isGiven(CLASSIFY) ? given.with(SearchOptions.REFINE, "none") : given;
        List<Term> integrated = ModelOptions.required(settings, ModelOptions.X, columns);
        List<Term> regressors = Lists.concat(integrated, ModelOptions.terms(settings, STATIONARY, columns));
        var options = new CointegratedOptions(
                SharedOptions.parse(settings, BiasCorrection.DOLS, BiasCorrection.FM, BiasCorrection.NONE),
                ModelOptions.outcomeAnd(settings, columns, regressors),
                integrated.size(),
                settings.get(CLASSIFY) == Loss.DPLS);
        if (!options.hasLeadsAndLags()) {
            settings.refuse(List.of(ModelOptions.LEADS_LAGS), "without DOLS or --classify dpls");
        }
        return options;
    }

    boolean hasLeadsAndLags() {
        return dynamic || shared.correction() == BiasCorrection.DOLS;
    }

    List<String> covariates() {
        return Lists.map(variables.subList(1 + size, variables.size()), Term::toString);
    }

    @Override
    public Set<Feature> features() {
        return Set.of(Feature.OWN_SLOPES, Feature.FEW_PASSES);
    }

    @Override
    public Procedure on(Panel panel, Progress progress) {
        return CointegratedModel.of(panel, this);
    }

    @Override
    public Predictor predictor(SavedState state) {
        return CointegratedOutput.predictor(state, this);
    }

    @Override
    public String dependenceAdvice() {
        return shared.effects() == Effects.CCE
                ? "Try --model common-trends."
                : "Use --model common-trends, or pass --effects cce.";
    }

    @Override
    public UnitDesign design(SavedState state) {
        return CointegratedOutput.form(state, this).design();
    }
}
