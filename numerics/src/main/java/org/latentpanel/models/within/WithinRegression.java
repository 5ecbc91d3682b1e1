package org.latentpanel.models.within;

import java.util.List;
import java.util.Optional;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Iteration;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.Classification;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.Reduction;
import org.latentpanel.statistics.UnitLoss;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.Estimates;

/**
 * The regression {@code y_it = β_i'x_it + γ'z_it + effects + u_it}; a series holds y, x and then any z. The common γ is
 * first estimated beside free slopes for each unit. Units are classified on y - γ'z, and then all coefficients are
 * estimated together.
 *
 * @param within removes the effects from y - γ'z and x, with period effects common to all units
 * @param common the first estimate of γ, or with {@code joint} the latest
 * @param shape completes a unit's loss for the model's penalty
 * @param joint whether the common coefficients are then minimised over beside the C-Lasso
 * @param sameSeries whether the estimator works on the series that were reduced to losses
 */
public record WithinRegression(
        WithinEstimator estimator,
        Reduction reduction,
        Within within,
        Matrix common,
        Fn<UnitLoss, UnitLoss> shape,
        boolean joint,
        boolean sameSeries) {
    /** The groups' estimates, and the within transformation with each group's own period effects. */
    public record Result(Estimates estimates, Within byGroup) {}

    /**
     * @param names of all coefficients, of which the first {@code size} are grouped
     * @param shape completes a unit's loss for the model's penalty
     */
    public static WithinRegression of(
            Panel panel, List<String> names, int size, Fn<UnitLoss, UnitLoss> shape, SharedOptions options) {
        Effects effects = options.effects();
        var estimator = WithinEstimator.of(panel, size, options);
        Matrix common = size < names.size() ? preliminaryCommon(panel, names, size, effects) : Matrix.zeros(0, 1);
        return given(estimator, names.subList(0, size), shape, common, options.jointCommon());
    }

    WithinRegression withCommon(Matrix others) {
        return given(estimator, reduction.coefficients(), shape, others, joint);
    }

    /** With γ minimised over again beside the C-Lasso that found these groups; empty unless the fit is joint. */
    public Optional<WithinRegression> rejoined(Groups groups, Iteration limits) {
        return groups.foundBy(Classification.class)
                .filter(found -> joint && found.groups() > 1)
                .map(found -> JointCommon.minimise(this, found.grouping(), limits));
    }

    private static WithinRegression given(
            WithinEstimator estimator, List<String> names, Fn<UnitLoss, UnitLoss> shape, Matrix common, boolean joint) {
        Panel panel = estimator.panel();
        Effects effects = estimator.effects();
        Panel reduced = panel.map(series -> withoutCommon(series, common));
        Within within = Within.of(effects == Effects.CCE ? panel : reduced, effects);
        Fn<Series, UnitLoss> loss = estimator.reduction(reduced, within);
        var reduction = new Reduction(
                series -> shape.apply(loss.apply(withoutCommon(series, common))),
                series -> within.regression(withoutCommon(series, common), 0),
                names,
                effects.description());
        return new WithinRegression(estimator, reduction, within, common, shape, joint, true);
    }

    public Result estimate(Groups groups) {
        Within byGroup = byGroup(groups);
        return new Result(estimator.estimate(groups, byGroup, common.rows() > 0, isReduced(groups)), byGroup);
    }

    public Estimates pool(Groups single) {
        return estimator.estimate(single, byGroup(single), false, isReduced(single));
    }

    /**
     * Whether a unit's loss is its part in its group's regression. It is not if the group has period effects of its
     * own.
     */
    private boolean isReduced(Groups groups) {
        return sameSeries && common.rows() == 0 && (!within.effects().hasPeriodEffects() || groups.count() == 1);
    }

    private Within byGroup(Groups groups) {
        return isReduced(groups)
                ? within
                : Within.of(estimator.panel(), groups.members(), groups.count(), within.effects());
    }

    static Series withoutCommon(Series series, Matrix common) {
        if (common.rows() == 0) {
            return series;
        }
        int width = series.values().length - common.rows();
        double[][] values = series.variables(0, width);
        values[0] = Vectors.residuals(series.outcome(), series.variables(width, series.values().length), common);
        return series.withValues(values);
    }

    private static Matrix preliminaryCommon(Panel panel, List<String> names, int size, Effects effects) {
        Units<Series> units = panel.units().map(Within.of(panel, effects)::apply);
        String outcome = panel.terms().get(0);
        Losses.requireVariation(
                Moments.sum(units, net -> Moments.of(net.outcome(), net.regressors())),
                outcome,
                names,
                effects.description());
        Moments partial = Moments.sum(
                units,
                net -> Moments.of(
                        net.outcome(),
                        Projection.onto(net.variables(1, 1 + size))
                                .residuals(net.variables(1 + size, net.values().length))));
        Losses.requireVariation(
                partial,
                outcome,
                names.subList(size, names.size()),
                effects.description() + " and each unit's own slopes");
        return partial.minimiser();
    }

    /** The unit regression for the mixture, which estimates γ and the period effects afresh unless T is too large. */
    public static UnitDesign design(Within within, Matrix common, int size) {
        if (!UnitDesign.canShare(within)) {
            return UnitDesign.of(
                    series -> within.regression(withoutCommon(series, common), 0),
                    size,
                    UnitDesign.Errors.AUTOREGRESSIVE);
        }
        Within own = within.ownPart();
        return new UnitDesign(
                series -> own.regression(series, 0).inCategory(series.tags().category()),
                size,
                common.rows(),
                within.cells(),
                UnitDesign.Errors.AUTOREGRESSIVE,
                List.of(),
                UnitDesign.Role.ESTIMATES);
    }

    /**
     * With estimates from other series of the same units, such as a finer expansion of their regressors.
     *
     * @param size how many of its regressors are grouped
     */
    public WithinRegression estimating(Panel other, int size, SharedOptions options) {
        return new WithinRegression(
                WithinEstimator.of(other, size, options), reduction, within, common, shape, joint, false);
    }
}
