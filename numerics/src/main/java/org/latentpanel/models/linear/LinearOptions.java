package org.latentpanel.models.linear;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Sample;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.term.Term;
import org.latentpanel.grouping.Search;
import org.latentpanel.grouping.mixture.Membership;
import org.latentpanel.models.Forecasting;
import org.latentpanel.models.Model;
import org.latentpanel.models.ModelOptions;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.SearchOptions;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.models.Specification;
import org.latentpanel.models.within.WithinOutput;
import org.latentpanel.models.within.WithinRegression;
import org.latentpanel.option.Settings;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.prediction.Forecaster;
import org.latentpanel.results.prediction.LinearForecaster;
import org.latentpanel.results.prediction.Predictor;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.Vcov;

/**
 * The options of {@link LinearModel}.
 *
 * @param grouped how many of the regressors differ by group
 */
public record LinearOptions(SharedOptions shared, List<Term> variables, int grouped)
        implements Specification.Refinable, Forecasting {
    public static final Model MODEL = new Model(
            "linear",
            ModelOptions.regression(
                    List.of(ModelOptions.COMMON, ModelOptions.COMMON_FIT),
                    SearchOptions.ERRORS,
                    ModelOptions.PERIODS_BY,
                    SearchOptions.MEMBERSHIP_BY,
                    ModelOptions.HOLDOUT),
            SearchOptions.STATIONARY_DEFAULTS,
            LinearOptions::parse);

    private static LinearOptions parse(Settings settings, Columns columns) {
        List<Term> grouped = ModelOptions.required(settings, ModelOptions.X, columns);
        List<Term> common = ModelOptions.terms(settings, ModelOptions.COMMON, columns);
        List<Term> variables = ModelOptions.outcomeAnd(settings, columns, Lists.concat(grouped, common));
        var shared =
                SharedOptions.parse(settings, BiasCorrection.NONE, BiasCorrection.JACKKNIFE, BiasCorrection.ANALYTIC);
        String obstacle = obstacleToMixture(shared, !common.isEmpty());
        if (shared.search().refine() == Search.Refine.MIXTURE && !obstacle.isEmpty()) {
            throw new InputException("--refine mixture " + obstacle);
        }
        if (shared.effects() == Effects.NONE && shared.correction() != BiasCorrection.NONE) {
            throw new InputException("--bias-correction removes the bias that unit effects cause, so it has no use with"
                    + " --effects none. Leave it out.");
        }
        return new LinearOptions(shared, variables, grouped.size());
    }

    /** The mixture works on each unit's own least squares, which must not depend on its group. */
    private static String obstacleToMixture(SharedOptions shared, boolean common) {
        if (common) {
            return "cannot be used with --common. Move those terms to --x, or leave out --refine.";
        }
        if (shared.weighted()) {
            return "cannot be used with --weight-by. Leave out --refine.";
        }
        if (shared.effects().hasPeriodEffects()) {
            return "cannot be used with --effects twoway, whose period effects depend on the groups. Use --effects unit"
                    + " or trend, or leave out --refine.";
        }
        return shared.correction() == BiasCorrection.NONE && shared.vcov() == Vcov.CLUSTER
                ? ""
                : "has its own estimate and standard errors. Leave out --bias-correction, --vcov and"
                        + " --cluster-by, or --refine.";
    }

    @Override
    public Set<Feature> features() {
        return shared.jointCommon() && variables.size() > 1 + grouped
                ? Set.of(Feature.OWN_SLOPES, Feature.ROW_WEIGHTS)
                : Set.of(Feature.OWN_SLOPES, Feature.ROW_WEIGHTS, Feature.FEW_PASSES);
    }

    @Override
    public Procedure on(Panel panel, Progress progress) {
        return new LinearModel(
                panel, this, WithinRegression.of(panel, panel.regressors(), grouped, loss -> loss, shared));
    }

    @Override
    public Predictor predictor(SavedState state) {
        return WithinOutput.predictor(state, series -> series, loss -> loss);
    }

    @Override
    public Forecaster forecaster(SavedState state, Sample sample) {
        Within within = state.within().byGroup();
        var form = new LinearForecaster.Form(
                (series, group) -> within.regression(within.seen(series, group), group),
                (series, slopes) -> Optional.of(slopes));
        return new LinearForecaster(
                state, Membership.open(state.matrices(), () -> design(state)), form, shared.level());
    }

    @Override
    public String dependenceAdvice() {
        return shared.effects() == Effects.CCE
                ? "Some are left even with --effects cce; try --model interactive with more factors."
                : "Pass --effects cce.";
    }

    @Override
    public UnitDesign design(SavedState state) {
        return WithinOutput.design(state, grouped);
    }
}
