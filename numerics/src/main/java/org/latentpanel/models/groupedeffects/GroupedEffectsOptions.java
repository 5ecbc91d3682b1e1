package org.latentpanel.models.groupedeffects;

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
import org.latentpanel.option.Settings;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.prediction.Predictor;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Standardization;
import org.latentpanel.statistics.inference.Vcov;

/**
 * The options of {@link GroupedEffectsModel}.
 *
 * @param grouped how many of the regressors differ by group
 */
public record GroupedEffectsOptions(SharedOptions shared, List<Term> variables, int grouped) implements Specification {
    public static final Model MODEL = new Model(
            "grouped-effects",
            ModelOptions.grouped(
                    ModelOptions.Y,
                    ModelOptions.X,
                    ModelOptions.COMMON,
                    ModelOptions.VCOV,
                    ModelOptions.KERNEL,
                    ModelOptions.BANDWIDTH,
                    ModelOptions.FACTORS,
                    ModelOptions.MAX_FACTORS,
                    ModelOptions.BALANCE),
            Map.of(SearchOptions.C_LAMBDA, "0.2,0.4,0.8,1.6", SearchOptions.C_RHO, Double.toString(2.0 / 3)),
            GroupedEffectsOptions::parse);

    private static GroupedEffectsOptions parse(Settings settings, Columns columns) {
        if (!List.of(Effects.UNIT, Effects.NONE).contains(settings.get(ModelOptions.EFFECTS))) {
            throw new InputException("Each group has period effects already, so --effects is unit or none here.");
        }
        settings.oneOf(ModelOptions.STANDARDIZE, List.of(Standardization.POOLED, Standardization.NONE));
        settings.oneOf(
                ModelOptions.VCOV,
                List.of(Vcov.CLUSTER, Vcov.CLASSICAL, Vcov.ROBUST, Vcov.HAC, Vcov.PAPER, Vcov.DRISCOLL_KRAAY));
        var shared = SharedOptions.parse(settings);
        if (!shared.factors().given()) {
            settings.refuse(
                    List.of(SearchOptions.C_LAMBDA, SearchOptions.C_RHO, SearchOptions.START, SearchOptions.ASSIGN),
                    "without --factors, since no C-Lasso runs");
        } else if (shared.factors().most() == 0) {
            throw new InputException("--factors 0 leaves no loadings to group. Ask for more, or leave it out.");
        }
        List<Term> grouped = ModelOptions.terms(settings, ModelOptions.X, columns);
        return new GroupedEffectsOptions(
                shared,
                ModelOptions.outcomeAnd(
                        settings,
                        columns,
                        Lists.concat(grouped, ModelOptions.terms(settings, ModelOptions.COMMON, columns))),
                grouped.size());
    }

    @Override
    public String dependenceAdvice() {
        return "Try more --groups, or --model interactive if each unit responds in its own way.";
    }

    @Override
    public String persistenceAdvice() {
        return "Persistent errors can pass for paths, and bias a lag of the outcome. Add lags of the outcome to"
                + " --common, and see whether the groups stay.";
    }

    @Override
    public Set<Feature> features() {
        return Set.of(Feature.PATHS, shared.factors().given() ? Feature.BALANCED : Feature.ROW_WEIGHTS);
    }

    @Override
    public Procedure on(Panel panel, Progress progress) {
        return GroupedEffectsModel.of(panel, this);
    }

    @Override
    public Predictor predictor(SavedState state) {
        return GroupedEffectsOutput.predictor(state, this);
    }
}
