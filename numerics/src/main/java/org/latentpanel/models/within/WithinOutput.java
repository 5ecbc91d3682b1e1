package org.latentpanel.models.within;

import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.description.Convergence;
import org.latentpanel.results.description.Description;
import org.latentpanel.results.prediction.Parameters;
import org.latentpanel.results.prediction.Predictor;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.UnitLoss;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.errors.UnitDesign;

/** What a {@link WithinRegression} says and saves. */
public final class WithinOutput {
    private static final String COMMON = "preliminaryCommon";

    private WithinOutput() {}

    /**
     * @param dynamic whether a lag of the outcome is among the regressors, for which {@code remedy} is the model's
     * advice
     */
    public static Description describe(
            WithinRegression regression, Convergence convergence, boolean dynamic, String remedy) {
        WithinEstimator estimator = regression.estimator();

        String correction =
                switch (estimator.correction()) {
                    case JACKKNIFE -> " with the half-panel jackknife";
                    case ANALYTIC -> " with the analytic bias correction";
                    default -> "";
                };
        return Description.NONE
                .fact("Estimator", "post-Lasso least squares" + correction)
                .and(
                        regression.joint()
                                ? Description.NONE.fact(
                                        "Classified by", "the C-Lasso, minimised over the common coefficients too")
                                : Description.NONE)
                .warnIf(
                        regression.joint() && !convergence.groups(),
                        "Units were still changing groups as the common coefficients moved. Fix --groups and"
                                + " --c-lambda, and compare.")
                .warnIf(
                        dynamic && estimator.effects() != Effects.NONE && correction.isEmpty(),
                        "A lag of the outcome is biased by the order of 1/T beside unit effects." + remedy);
    }

    public static Parameters parameters(WithinRegression regression, Within byGroup) {
        return Parameters.of(regression.within(), byGroup).with(COMMON, regression.common());
    }

    /** @param design turns a unit's terms into its outcome and regressors */
    public static Predictor predictor(SavedState state, Fn<Series, Series> design, Fn<UnitLoss, UnitLoss> shape) {
        Within within = state.within().classifying();
        Within byGroup = state.within().byGroup();
        Matrix common = state.matrix(COMMON);
        return Predictor.ofLeastSquares(
                series -> shape.apply(
                        WithinEstimator.loss(within, WithinRegression.withoutCommon(design.apply(series), common))),
                (series, group) -> byGroup.regression(byGroup.seen(design.apply(series), group), group));
    }

    /** A unit's regression as it was classified, net of the effects and of the first fit of the common regressors. */
    public static Fn<Series, NetSeries> classifying(SavedState state, Fn<Series, Series> design) {
        Within within = state.within().classifying();
        Matrix common = state.matrix(COMMON);
        return series -> within.regression(WithinRegression.withoutCommon(design.apply(series), common), 0);
    }

    public static UnitDesign design(SavedState state, int size) {
        return WithinRegression.design(state.within().classifying(), state.matrix(COMMON), size);
    }
}
