package org.latentpanel.models.likelihood;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.latentpanel.InputException;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Search;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.results.description.ReportedTerms;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.Reduction;
import org.latentpanel.statistics.UnitLoss;
import org.latentpanel.statistics.errors.LaggedOutcome;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.BiasCorrection;

/**
 * Probit, logit and Poisson: {@code E[y_it] = F(β_i'x_it + γ'z_it + μ_i + offset_it)}, with β_i = α_k in group k (Su,
 * Shi and Phillips, 2016). Each μ_i is profiled out, {@link LikelihoodSearch} finds the groups by penalised likelihood,
 * and {@link LikelihoodEstimator} refits them.
 *
 * @param drawn the units on which K is chosen
 * @param separating NaN for each regressor that predicts some zero counts without error, and otherwise zero
 */
record LikelihoodModel(
        Panel panel,
        LikelihoodOptions options,
        List<Series> drawn,
        Dispersion dispersion,
        LikelihoodEstimator estimator,
        Matrix separating)
        implements Procedure.OwnSearch {
    /** With fewer, a unit's own estimate is far from normal, and the mixture cannot judge it. */
    private static final int LEAST_BINARY_PERIODS = 15;

    /** No offset in logs moves this much within a unit. */
    private static final double WIDEST_OFFSET = 50;

    static LikelihoodModel of(Panel panel, LikelihoodOptions options) {
        SharedOptions shared = options.shared();
        requireOutcomes(panel, options.form().family());
        Optional<String> lag = LaggedOutcome.in(panel);
        BiasCorrection correction = options.correction(lag);
        Likelihood form = correction == BiasCorrection.CONDITIONAL
                ? options.form()
                : options.form().profiled();
        requireLoggedOffset(panel, form);
        Matrix zero = Matrix.zeros(form.size(), 1);
        Moments start = Moments.sum(
                panel.units(),
                series -> UnitLoss.of(form.at(series, zero).expand(true).working(zero, form.size()), 1)
                        .moments());
        Losses.requireVariation(
                start,
                panel.terms().get(0),
                panel.regressors().subList(0, form.size()),
                shared.effects().description());
        Units<Member> all = panel.units().map(Member::pooled);
        Maximum rough = Maximum.of(form, all, List.of(zero), Maximum.ROUGH);
        // In a very flat likelihood, only further steps tell a large coefficient from an infinite one.
        Maximum pooled = rough.exists() ? rough : Maximum.of(form, all, rough.coefficients(), Maximum.EXACT);
        if (form.family().isBinary()) {
            requireMaximum(pooled, panel);
        }
        List<Series> drawn =
                panel.draw(LikelihoodSearch.SAMPLE, shared.iteration().seed());
        int lags = lag.isPresent()
                ? (int) Math.round(Math.sqrt(Math.sqrt(panel.sample().meanPeriods())))
                : 0;
        return new LikelihoodModel(
                panel,
                options,
                drawn,
                Dispersion.of(form, pooled.coefficients().get(0), drawn, options.isAutomatic()),
                new LikelihoodEstimator(form, correction, lags, shared.vcov(), shared.longRun()),
                pooled.unbounded().get(0));
    }

    private static void requireOutcomes(Panel panel, Family family) {
        Calendar calendar = panel.calendar();
        panel.units()
                .flatMap(series -> IntStream.range(0, series.length())
                        .filter(t -> !family.admits(series.outcome()[t]))
                        .limit(1)
                        .mapToObj(t -> Text.format(
                                "%s for unit %s in period %s",
                                Text.plain(series.outcome()[t]),
                                Text.quote(series.name()),
                                calendar.label(series.periods()[t])))
                        .iterator())
                .least(1, text -> text)
                .forEach(cell -> {
                    throw new InputException(Text.quote(panel.terms().get(0)) + " is " + cell
                            + (family.isBinary()
                                    ? ", and this model needs 0 or 1. Write the outcome as a"
                                            + " comparison, such as y>0, or correct the cell."
                                    : ", and a count cannot be negative. Correct the cell, or name its"
                                            + " code with --missing."));
                });
    }

    private static void requireLoggedOffset(Panel panel, Likelihood form) {
        int at = 1 + form.size();
        if (panel.terms().size() > at
                && !form.family().isBinary()
                && panel.draw(LikelihoodSearch.SAMPLE, 0).stream()
                        .map(series -> series.values()[at])
                        .anyMatch(offset ->
                                StatUtils.max(offset) - (form.absorbs() ? StatUtils.min(offset) : 0) > WIDEST_OFFSET)) {
            throw new InputException(Text.format(
                    "The offset %s looks unlogged: it is added to the log of the mean. Pass --offset \"log(%s)\".",
                    Text.quote(panel.terms().get(at)),
                    Text.printable(panel.terms().get(at))));
        }
    }

    private static void requireMaximum(Maximum pooled, Panel panel) {
        Matrix unbounded = pooled.unbounded().get(0);
        IntStream.range(0, unbounded.rows())
                .filter(j -> Double.isNaN(unbounded.get(j)))
                .findFirst()
                .ifPresent(j -> {
                    throw new InputException(Text.quote(panel.regressors().get(j))
                            + " predicts some outcomes without error, so its coefficient is infinite."
                            + " Remove it, or leave out those rows with --where.");
                });
    }

    @Override
    public ReportedTerms terms() {
        return new ReportedTerms(
                panel.regressors().subList(0, options.form().size()),
                options.form().grouped(),
                null,
                0);
    }

    /** Around the pooled estimate. */
    @Override
    public Reduction reduction() {
        Likelihood form = estimator.form();
        Matrix at = dispersion.pooled();
        return Reduction.ofLeastSquares(
                series -> form.working(series, at),
                1,
                panel.regressors().subList(0, form.grouped()),
                options.shared().effects().description());
    }

    @Override
    public UnitDesign design() {
        return Procedure.OwnSearch.super.design().with(UnitDesign.Errors.WHITE);
    }

    @Override
    public Groups search(Losses losses, Search search, Progress progress) {
        return new LikelihoodSearch(panel, dispersion, options.shared(), separating, progress)
                .run(losses, search, drawn);
    }

    /** The working regression, whose estimate is one Newton step from the pooled one, or a count's own maximum. */
    @Override
    public UnitDesign evidence(Groups groups) {
        Dispersion scale = dispersion;
        int size = estimator.form().grouped();
        return UnitDesign.of(
                series -> series.length() > 1 && scale.form().varies(series)
                        ? scale.working(scale.form().family().isBinary() ? series : scale.apply(series))
                        : new NetSeries(series.id(), new int[0], new double[0], new double[size][0], new double[0][]),
                size,
                UnitDesign.Errors.WHITE);
    }

    /** A short and persistent binary outcome switches once or twice, and some slopes always fit that. */
    @Override
    public boolean needsRepeats() {
        return isShort();
    }

    boolean isShort() {
        return estimator.form().family().isBinary() && panel.sample().meanPeriods() < LEAST_BINARY_PERIODS;
    }

    @Override
    public Estimated estimate(Groups groups) {
        return new LikelihoodOutput(
                this,
                groups,
                estimator.estimate(groups.members(), Collections.nCopies(groups.count(), dispersion.pooled())));
    }
}
