package org.latentpanel.models.commontrends;

import java.util.List;
import java.util.Set;
import org.latentpanel.Progress;
import org.latentpanel.data.Panel;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.term.Term;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.models.Model;
import org.latentpanel.models.ModelOptions;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.SearchOptions;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.models.Specification;
import org.latentpanel.option.Settings;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.prediction.Predictor;
import org.latentpanel.results.prediction.SavedFactors;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.BiasCorrection;

/** The options of {@link CommonTrendsModel}. */
public record CommonTrendsOptions(SharedOptions shared, List<Term> variables) implements Specification.Refinable {
    public static final Model MODEL = new Model(
            "common-trends",
            ModelOptions.regression(
                    List.of(),
                    ModelOptions.FACTORS,
                    ModelOptions.MAX_FACTORS,
                    ModelOptions.BALANCE,
                    ModelOptions.LEADS_LAGS,
                    SearchOptions.ERRORS),
            SearchOptions.nonstationaryDefaults(5),
            CommonTrendsOptions::parse);

    private static CommonTrendsOptions parse(Settings settings, Columns columns) {
        List<Term> regressors = ModelOptions.required(settings, ModelOptions.X, columns);
        var shared = SharedOptions.parse(
                ModelOptions.besideIntercept(settings, regressors),
                BiasCorrection.DOLS,
                BiasCorrection.CUP,
                BiasCorrection.FM,
                BiasCorrection.ANALYTIC,
                BiasCorrection.NONE);
        settings.refuse(
                shared.correction() == BiasCorrection.DOLS ? List.of() : List.of(ModelOptions.LEADS_LAGS),
                "without DOLS");
        return new CommonTrendsOptions(shared, ModelOptions.outcomeAnd(settings, columns, regressors));
    }

    @Override
    public Set<Feature> features() {
        return Set.of(Feature.OWN_SLOPES, Feature.BALANCED);
    }

    @Override
    public Procedure on(Panel panel, Progress progress) {
        progress.report(() -> "Counting the factors");
        return CommonTrendsModel.of(panel, shared, refines());
    }

    @Override
    public Predictor predictor(SavedState state) {
        return SavedFactors.predictor(state, state.within().classifying()::apply, CommonTrendsModel.POWER);
    }

    @Override
    public String dependenceAdvice() {
        return "Try more factors, with --factors.";
    }

    @Override
    public UnitDesign design(SavedState state) {
        return CommonTrendsModel.design(
                SavedFactors.classifying(state, state.within().classifying()::apply), variables.size() - 1, (int)
                        state.matrices()
                                .getOrDefault(CommonTrendsOutput.WINDOW, Matrix.vector(0))
                                .get(0));
    }
}
