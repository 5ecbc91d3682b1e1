package org.latentpanel.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.classo.Search;
import org.latentpanel.classo.UnitLoss;
import org.latentpanel.exec.Fn;
import org.latentpanel.factor.FactorRegression;
import org.latentpanel.factor.Factors;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Effects;
import org.latentpanel.panel.Member;
import org.latentpanel.panel.NetSeries;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Series;
import org.latentpanel.result.Fit;

/**
 * Groups beside common factors. Classifies net of the factors and estimates given the groups; and, for the continuously
 * updated estimator, repeats both with the new factors until the groups settle.
 * @param classifying the factors net of which the units were last classified
 *
 * @param settled false if units were still moving in the last round allowed
 */
public record FactorGroups(
        Losses losses, Groups groups, Factors classifying, FactorRegression.Result fit, boolean settled) {
    private static final int MOST_ROUNDS = 6;

    /** The groups have settled when fewer than this share of the units move. */
    private static final double MOVING = 1e-3;

    private enum Sum {
        MOVES
    }

    /**
     * What stays the same from round to round.
     *
     * @param net balanced, and net of the effects
     * @param power of T in the divisor of a unit's loss
     */
    public record Plan(
            Panel net,
            List<String> terms,
            int power,
            Function<Losses, Tuning> tuning,
            FactorRegression regression,
            Settings settings,
            Progress progress) {
        public FactorGroups fit(Factors start, boolean updated) {
            FactorGroups current = round(start);
            for (int round = 2; updated && net.groupLabels().isEmpty() && start.count() > 0; round++) {
                if (round > MOST_ROUNDS) {
                    return new FactorGroups(current.losses, current.groups, current.classifying, current.fit, false);
                }
                Classified next = classify(current.fit.factors());
                boolean settled = next.groups.count() == current.groups.count()
                        && moved(current.groups, next.groups)
                                <= MOVING * net.sample().units();
                current.groups.assignments().release();
                current.losses.units().release();
                current = estimate(next);
                if (settled) {
                    break;
                }
            }
            return current;
        }

        /** One slope for all fits badly and converges slowly, so a large panel takes its first steps on a sample. */
        private List<Matrix> pooledStart(Losses losses) {
            List<Matrix> plain = List.of(losses.pooled().minimiser());
            return net.isLarge()
                    ? regression
                            .estimate(net.pilot(settings.get(Search.SEED)).map(Member::pooled), plain)
                            .estimates()
                            .usable()
                    : plain;
        }

        private record Classified(Losses losses, Groups groups, Factors factors) {}

        private FactorGroups round(Factors factors) {
            return estimate(classify(factors));
        }

        private Classified classify(Factors factors) {
            Fn<Series, NetSeries> projected = projected(regression.effects(), factors);
            int exponent = power;
            Losses losses = Losses.of(
                    net,
                    series -> UnitLoss.of(projected.apply(series), exponent),
                    terms,
                    regression.effects().description() + " and " + Text.count(factors.count(), "factor"));
            return new Classified(
                    losses,
                    Groups.of(net, losses, tuning.apply(losses), Groups.noiseOf(projected), settings, progress),
                    factors);
        }

        private FactorGroups estimate(Classified found) {
            progress.report(() -> "Estimating " + Text.count(found.groups.count(), "group") + " and the factors");
            List<Matrix> start = found.losses.byGroup(found.groups);
            return new FactorGroups(
                    found.losses,
                    found.groups,
                    found.factors,
                    regression.estimate(found.groups.members(), start),
                    true);
        }
    }

    /** A unit's regression net of its effects and the factors. */
    public static Fn<Series, NetSeries> projected(Effects effects, Factors factors) {
        Projection nuisance = factors.withEffects(effects);
        return series -> NetSeries.of(series, series.values().length - 1, nuisance);
    }

    /** The units that did not go where most of their old group went. */
    private static long moved(Groups before, Groups after) {
        int rows = before.count();
        int columns = after.count();
        Matrix moves = before.assignments()
                .zip(after.assignments(), (old, next) -> new int[] {old.group(), next.group()})
                .<Sum>total(
                        (sums, move) -> sums.cells(Sum.MOVES, 0, rows, columns).add(move[0], move[1], 1))
                .matrix(Sum.MOVES);
        return Math.round(Vectors.sum(moves.data())
                - IntStream.range(0, rows)
                        .mapToDouble(row -> Arrays.stream(moves.row(row)).max().orElseThrow())
                        .sum());
    }

    /** Adds the warnings, and finishes with the one-group estimate beside the groups'. */
    public Fit finish(Findings findings, Plan plan) {
        if (!settled) {
            findings.warn("Units were still changing groups after " + MOST_ROUNDS
                    + " rounds of updating the factors. Fix --groups or --factors, and compare.");
        }
        if (!fit.converged()) {
            findings.warn("The coefficients and factors were still moving at --max-iterations. Raise it, or try fewer"
                    + " factors.");
        }
        findings.factors(fit.factors().count());
        SavedFactors.keep(findings, plan.net(), classifying, fit.factors());
        return findings.finish(groups, losses, fit.estimates(), members -> {
            FactorRegression.Result pooled = plan.regression().estimate(members, plan.pooledStart(losses));
            if (!pooled.converged()) {
                findings.warn("The pooled estimate was still moving at --max-iterations. The groups' estimates do not"
                        + " depend on it.");
            }
            return pooled.estimates();
        });
    }
}
