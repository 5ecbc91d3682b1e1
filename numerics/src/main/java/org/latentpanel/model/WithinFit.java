package org.latentpanel.model;

import java.util.List;
import java.util.function.Function;
import org.latentpanel.Progress;
import org.latentpanel.classo.Moments;
import org.latentpanel.classo.UnitLoss;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.inference.Estimates;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Effects;
import org.latentpanel.panel.Member;
import org.latentpanel.panel.NetSeries;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Series;
import org.latentpanel.panel.Within;
import org.latentpanel.result.Fit;
import org.latentpanel.result.SavedState;

/**
 * Classification and post-Lasso least squares after the within transformation, for series that hold the outcome, the
 * grouped regressors, and then any whose coefficients are common to all units.
 *
 * <p>The common coefficients are first estimated beside free slopes for each unit. Units are classified on the outcome
 * net of that fit, and then all coefficients are estimated together.
 *
 * @param byGroup the within transformation with each group's own period effects
 */
public record WithinFit(
        Losses losses, Groups groups, Estimates estimates, Within byGroup, Function<Units<Member>, Estimates> pooling) {
    private static final String COMMON = "preliminaryCommon";

    private enum Sum {
        GRAM,
        CROSS,
        SQUARES,
        PARTIAL_GRAM,
        PARTIAL_CROSS
    }

    /**
     * What a model says of its regressors.
     *
     * @param names of all of them
     * @param size how many are grouped
     * @param shape completes a unit's loss for the model's penalty
     */
    public record Regressors(List<String> names, int size, Fn<UnitLoss, UnitLoss> shape) {}

    public static WithinFit of(
            Panel panel,
            Regressors regressors,
            Function<Losses, Tuning> tuning,
            Findings findings,
            Settings settings,
            Progress progress) {
        Effects effects = settings.get(ModelOptions.EFFECTS);
        int size = regressors.size();
        var estimator = new WithinEstimator(panel, size, settings);
        boolean mixed = size < regressors.names().size();
        Matrix common = mixed ? preliminaryCommon(panel, regressors, effects) : Matrix.zeros(0, 1);
        Panel reduced = mixed ? panel.map(series -> withoutCommon(series, common)) : panel;
        Within within = Within.of(reduced, effects);
        Fn<Series, UnitLoss> reduction = estimator.reduction(reduced, within);
        Fn<UnitLoss, UnitLoss> shape = regressors.shape();
        Losses losses = Losses.of(
                reduced,
                series -> shape.apply(reduction.apply(series)),
                regressors.names().subList(0, size),
                effects.description());
        Groups groups = Groups.of(
                panel,
                losses,
                tuning.apply(losses),
                Groups.noiseOf(series -> NetSeries.of(within.apply(withoutCommon(series, common)), effects)),
                settings,
                progress);
        Within byGroup = Within.of(panel, groups.members(), groups.count(), effects);
        estimator.describe(findings);
        findings.saving().keep(within, byGroup);
        findings.saving().keep(COMMON, common);
        return new WithinFit(
                losses,
                groups,
                estimator.estimate(groups.members(), groups.count(), byGroup, mixed),
                byGroup,
                members -> estimator.estimate(members, 1, Within.of(panel, effects), false));
    }

    private static Series withoutCommon(Series series, Matrix common) {
        int width = series.values().length - common.rows();
        double[][] values = series.variables(0, width);
        values[0] = Vectors.residuals(series.outcome(), series.variables(width, series.values().length), common);
        return series.withValues(values);
    }

    private static Matrix preliminaryCommon(Panel panel, Regressors regressors, Effects effects) {
        Within within = Within.of(panel, effects);
        int size = regressors.size();
        Totals<Sum> totals = panel.units().total((sums, series) -> {
            Series net = within.apply(series);
            Moments all = Moments.of(net.outcome(), net.regressors());
            double[][] shared =
                    Projection.onto(net.variables(1, 1 + size)).residuals(net.variables(1 + size, net.values().length));
            sums.add(Sum.GRAM, all.gram());
            sums.add(Sum.CROSS, all.cross());
            sums.add(Sum.SQUARES, all.squares());
            sums.add(Sum.PARTIAL_GRAM, Matrix.cross(shared, shared));
            sums.add(Sum.PARTIAL_CROSS, Matrix.cross(shared, net.outcome()));
        });
        List<String> names = regressors.names();
        String outcome = panel.terms().get(0);
        Losses.requireVariation(
                new Moments(totals.matrix(Sum.GRAM), totals.matrix(Sum.CROSS), totals.number(Sum.SQUARES)),
                outcome,
                names,
                effects.description());
        var partial = new Moments(
                totals.matrix(Sum.PARTIAL_GRAM), totals.matrix(Sum.PARTIAL_CROSS), totals.number(Sum.SQUARES));
        Losses.requireVariation(
                partial,
                outcome,
                names.subList(size, names.size()),
                effects.description() + " and each unit's own slopes");
        return partial.minimiser();
    }

    public Fit finish(Findings findings, Estimates reported) {
        return findings.finish(groups, losses, reported, pooling);
    }

    /** @param design turns a unit's terms into its outcome and regressors */
    public static Predictor predictor(SavedState state, Fn<Series, Series> design, Fn<UnitLoss, UnitLoss> shape) {
        Within within = state.effects().get(0);
        Within byGroup = state.effects().get(1);
        Matrix common = state.matrix(COMMON);
        return Predictor.of(
                series -> shape.apply(WithinEstimator.loss(within, withoutCommon(design.apply(series), common))),
                (series, group) -> NetSeries.of(byGroup.applyToNew(design.apply(series), group), within.effects()),
                state.coefficients());
    }
}
