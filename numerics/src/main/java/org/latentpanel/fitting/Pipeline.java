package org.latentpanel.fitting;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latentpanel.InputException;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.data.Balance;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.data.sample.Screen;
import org.latentpanel.data.sample.Screening;
import org.latentpanel.exec.Fn;
import org.latentpanel.grouping.Groups;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.ModelOptions;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.models.Specification;
import org.latentpanel.models.Specification.Feature;
import org.latentpanel.results.Fit;
import org.latentpanel.results.description.Convergence;
import org.latentpanel.results.description.Hypothesis;
import org.latentpanel.statistics.errors.LaggedOutcome;
import org.latentpanel.statistics.inference.Vcov;

/**
 * The course of a fit: standardise, build the losses, tune, classify, estimate, pool, check, describe and save.
 *
 * @param predictors the traits that predict membership, and {@code described} those by which the groups are described
 * @param given the options as the user gave them, and {@code resolved} with the defaults; both only for the record
 */
public record Pipeline(
        String model,
        Specification specification,
        Screening screening,
        List<String> predictors,
        List<String> described,
        Detail detail,
        Map<String, String> given,
        Map<String, String> resolved,
        Progress progress) {
    /** The groups have settled when fewer than this share of the units move. */
    private static final double MOVING = 1e-3;

    /** How much a fit does beside estimating. Simulations need less than users do. */
    public enum Detail {
        ESTIMATES,
        CHECKS,
        ALL
    }

    /** @param lag the regressor that is a lag of the outcome, if there is one */
    record Round(Procedure procedure, Optional<String> lag, Groups groups, Estimated estimated, boolean settled) {
        Optional<Procedure> next() {
            return procedure instanceof Procedure.Iterated iterated
                    ? iterated.next(groups, estimated)
                    : Optional.empty();
        }
    }

    public Fit fit(Panel data) {
        progress.report(() -> "Fitting " + Text.count(data.sample().units(), "unit"));
        SharedOptions shared = specification.shared();
        boolean marks = specification.refines() && shared.outliers() == Screen.Handling.KEEP;
        Panel marked = screening.applyTo(data, marks);
        Panel usable = specification.has(Feature.BALANCED) || shared.balance()
                ? Balance.require(marked, shared.balance())
                : marked;
        requireUnitTags(usable);
        Panel scaled = shared.scaling().apply(usable, shared.effects());
        Procedure procedure = specification.on(
                shared.weighted() && !(specification instanceof Specification.ByLikelihood)
                        ? scaled.withWeights()
                        : scaled,
                progress);
        List<Hypothesis> hypotheses =
                Hypothesis.parse(shared.test(), procedure.terms().terms());
        Optional<String> lag = procedure.design().whitened() && (detail != Detail.ESTIMATES || specification.refines())
                ? LaggedOutcome.in(usable)
                : Optional.empty();
        Round last = settle(estimate(
                procedure, lag, new Classifying(specification, predictors, procedure, lag, progress).run(), true));
        return new Reporting(this, usable, last, Conclusion.of(this, usable, last)).fit(hypotheses);
    }

    /** Whether the fit needs its pooled estimate and its forecasts. A simulation does only for a holdout. */
    boolean isWhole() {
        return detail == Detail.ALL || given.containsKey(ModelOptions.HOLDOUT.name());
    }

    /** Refuses weights or clusters that differ within a unit, where the fit needs one for each. */
    private void requireUnitTags(Panel panel) {
        SharedOptions shared = specification.shared();
        if (shared.weighted() && !specification.has(Feature.ROW_WEIGHTS)) {
            requireConstant(
                    panel,
                    Weights::of,
                    "--weight-by differs within unit %s, and this model needs one weight a unit. Use a column"
                            + " that is constant within units, such as their mean.");
        }
        if (shared.vcov() == Vcov.CLUSTER_BY && specification.refines()) {
            requireConstant(
                    panel,
                    series -> series.clusters(series.periods()),
                    "--cluster-by differs within unit %s, and the default method needs whole units in a"
                            + " cluster. Pass --refine none.");
        }
    }

    private static void requireConstant(Panel panel, Fn<Series, Optional<double[]>> tags, String message) {
        panel.units()
                .filter(series -> Arrays.stream(tags.apply(series).orElseThrow())
                                .distinct()
                                .count()
                        > 1)
                .map(Series::id)
                .least(1, id -> id)
                .forEach(id -> {
                    throw new InputException(Text.format(message, Text.quote(id)));
                });
    }

    private Round estimate(Procedure procedure, Optional<String> lag, Groups groups, boolean settled) {
        progress.report(() -> "Estimating " + Text.count(groups.count(), "group"));
        Estimated estimated = procedure.estimate(groups);
        return new Round(procedure, lag, groups.given(estimated.estimates()), estimated, settled);
    }

    /**
     * Classifies and estimates in turn for as long as the model updates its factors or common coefficients, and units
     * move.
     */
    private Round settle(Round first) {
        Round current = first;
        for (int round = 2; round <= Convergence.MOST_ROUNDS && first.groups.wereSearched(); round++) {
            Optional<Procedure> next = current.next();
            if (next.isEmpty()) {
                break;
            }
            Groups groups = new Classifying(specification, predictors, next.get(), first.lag, progress).run();
            boolean settled = groups.count() == current.groups.count()
                    && groups.movedFrom(current.groups)
                            <= MOVING * next.get().panel().sample().units();
            current.groups.release();
            current = estimate(next.get(), first.lag, groups, settled);
            if (settled) {
                break;
            }
        }
        return current;
    }
}
