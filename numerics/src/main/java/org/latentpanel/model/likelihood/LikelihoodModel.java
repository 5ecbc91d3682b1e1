package org.latentpanel.model.likelihood;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.calendar.Calendar;
import org.latentpanel.description.ReportedTerms;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.loss.Losses;
import org.latentpanel.loss.Moments;
import org.latentpanel.loss.Reduction;
import org.latentpanel.loss.UnitLoss;
import org.latentpanel.noise.LaggedOutcome;
import org.latentpanel.noise.UnitDesign;
import org.latentpanel.panel.Member;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Series;
import org.latentpanel.pipeline.Estimated;
import org.latentpanel.pipeline.Procedure;
import org.latentpanel.specification.SharedOptions;

/**
 * Binary and count outcomes with latent groups: the penalised profile likelihood of Su, Shi and Phillips (2016).
 *
 * @param drawn the units on which K is chosen
 */
record LikelihoodModel(
        Panel panel,
        LikelihoodOptions options,
        List<Series> drawn,
        Dispersion dispersion,
        LikelihoodEstimator estimator)
        implements Procedure {
    static LikelihoodModel of(Panel panel, LikelihoodOptions options) {
        Likelihood form = options.form();
        SharedOptions shared = options.shared();
        requireOutcomes(panel, form.family());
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
        Maximum pooled = Maximum.of(form, panel.units().map(Member::pooled), List.of(zero), Maximum.ROUGH);
        requireMaximum(pooled, panel);
        List<Series> drawn =
                panel.draw(LikelihoodSearch.SAMPLE, shared.iteration().seed());
        int lags = LaggedOutcome.in(panel).isPresent()
                ? (int) Math.round(Math.sqrt(Math.sqrt(panel.sample().meanPeriods())))
                : 0;
        return new LikelihoodModel(
                panel,
                options,
                drawn,
                Dispersion.of(form, pooled.coefficients().get(0), drawn),
                new LikelihoodEstimator(form, shared.correction(), lags, shared.vcov(), shared.longRun()));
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
        Likelihood form = options.form();
        Matrix at = dispersion.pooled();
        return Reduction.ofLeastSquares(
                series -> form.working(series, at),
                1,
                panel.regressors().subList(0, form.grouped()),
                options.shared().effects().description());
    }

    @Override
    public UnitDesign design() {
        return Procedure.super.design().with(UnitDesign.Errors.WHITE);
    }

    @Override
    public Optional<Tuning> tuning(Losses losses) {
        return Optional.empty();
    }

    @Override
    public Optional<Groups> search(Losses losses, Progress progress) {
        return Optional.of(new LikelihoodSearch(panel, dispersion, options.shared(), progress).run(losses, drawn));
    }

    @Override
    public Estimated estimate(Groups groups) {
        return new LikelihoodOutput(
                this,
                groups,
                estimator.estimate(groups.members(), Collections.nCopies(groups.count(), dispersion.pooled())));
    }
}
