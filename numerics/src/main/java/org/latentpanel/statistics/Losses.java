package org.latentpanel.statistics;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latentpanel.Shortage;
import org.latentpanel.Text;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.Tags;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Pack;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;

/**
 * The units' losses, cached, with their sum and a count of the degenerate ones.
 *
 * @param outcomeSum over all rows, before any effects are removed
 * @param unidentified units whose own data leave some coefficient open
 * @param uninformative those of them that identify nothing
 * @param exact units that their own estimates fit without error
 * @param tooShort units with no more periods than they have coefficients to fit
 */
public record Losses(
        Digest digest,
        Moments pooled,
        Scale scale,
        long observations,
        double outcomeSum,
        double ownSquares,
        long unidentified,
        long uninformative,
        long exact,
        long tooShort) {
    private enum Sum {
        MOMENTS,
        COUNTS
    }

    /** Refuses a model that even the pooled data cannot identify. */
    public static Losses of(Panel panel, Reduction reduction, Standardization scaling) {
        return of(panel, reduction, scaling, Digest.NO_MORE);
    }

    /** @param more adds to each unit's digest, in the same pass */
    public static Losses of(
            Panel panel, Reduction reduction, Standardization scaling, Fn.Adder<Pack<Tags>, Series> more) {
        Losses losses = of(Digest.of(panel.units(), reduction, more), scaling);
        requireVariation(losses.pooled, panel.terms().get(0), reduction.coefficients(), reduction.removed());
        return losses;
    }

    /** Of losses on the driver. */
    public static Losses of(List<UnitLoss> units, int threads, Standardization scaling) {
        return of(
                Digest.of(
                        new LocalEngine(threads).slice(units, Integer.MAX_VALUE),
                        units.get(0).moments().size()),
                scaling);
    }

    /** Those of a sample on the driver, with sums that are scaled up to the panel's rows. */
    public static Losses ofSample(Panel panel, List<Series> sample, Reduction reduction, Standardization scaling) {
        var engine = new LocalEngine(panel.units().engine().parallelism());
        Losses own = of(
                Digest.of(
                        engine.slice(sample, Panel.PILOT / 4),
                        new Reduction(reduction.loss(), reduction.regression(), reduction.coefficients(), ""),
                        Digest.NO_MORE),
                scaling);
        double rows = panel.sample().observations()
                / sample.stream().mapToDouble(Series::length).sum();
        double units = (double) panel.sample().units() / sample.size();
        return new Losses(
                own.digest,
                own.pooled.times(rows),
                own.scale,
                Math.round(own.observations * rows),
                own.outcomeSum * rows,
                own.ownSquares * rows,
                Math.round(own.unidentified * units),
                Math.round(own.uninformative * units),
                Math.round(own.exact * units),
                Math.round(own.tooShort * units));
    }

    private static Losses of(Digest digest, Standardization scaling) {
        int size = digest.size();
        Totals<Sum> totals = digest.withOutcomes().total((sums, block) -> {
            double[] moments =
                    sums.cells(Sum.MOMENTS, 0, Moments.width(size), 1).data();
            double[] counts = sums.cells(Sum.COUNTS, 0, 7, 1).data();
            for (Map.Entry<Double, UnitLoss> unit : block) {
                unit.getValue().moments().addTo(moments);
                count(counts, unit.getKey(), unit.getValue());
            }
        });
        Moments pooled = Moments.read(totals.matrix(Sum.MOMENTS).data(), 0, size);
        double[] counts = totals.matrix(Sum.COUNTS).data();
        long rows = Math.round(counts[0]);
        return new Losses(
                digest,
                pooled,
                scaling == Standardization.POOLED ? Scale.pooled(pooled, rows) : Scale.none(size),
                rows,
                counts[1],
                counts[2],
                Math.round(counts[3]),
                Math.round(counts[4]),
                Math.round(counts[5]),
                Math.round(counts[6]));
    }

    /** In the order of this record's components, from {@code observations} on. */
    private static void count(double[] counts, double outcomeSum, UnitLoss unit) {
        Moments moments = unit.moments();
        Cholesky gram = Cholesky.of(moments.gram());
        double own = moments.at(gram.solve(moments.cross()));
        counts[0] += unit.periods();
        counts[1] += outcomeSum;
        counts[2] += own;
        counts[3] += gram.isSingular() ? 1 : 0;
        counts[4] += gram.rank() == 0 ? 1 : 0;
        counts[5] += unit.periods() > 0 && own <= 1e-12 * moments.squares() ? 1 : 0;
        counts[6] += unit.freedom() <= moments.size() ? 1 : 0;
    }

    /** Releasing them releases the whole digest. */
    public Units<UnitLoss> units() {
        return digest.losses();
    }

    public Units<Tags> tags() {
        return digest.tags();
    }

    /** Whether the pooled data identify every coefficient, and leave the outcome some variation. */
    public boolean vary() {
        return pooled.squares() > 0 && !Cholesky.of(pooled.gram()).isSingular();
    }

    public static void requireVariation(Moments pooled, String outcome, List<String> terms, String removed) {
        for (int j = 0; j < terms.size(); j++) {
            if (pooled.gram().get(j, j) == 0) {
                throw Shortage.VARIATION.refusal(Text.format(
                        "%s is absorbed: with %s, none of its variation is left. Remove it, or change --effects.",
                        Text.quote(terms.get(j)), removed));
            }
        }
        if (pooled.squares() == 0) {
            throw Shortage.VARIATION.refusal(Text.format(
                    "The outcome %s is absorbed: with %s, none of its variation is left. Check --y, or change"
                            + " --effects.",
                    Text.quote(outcome), removed));
        }
        Cholesky gram = Cholesky.of(pooled.gram());
        if (gram.isSingular()) {
            Matrix masked = gram.maskUnidentified(Matrix.zeros(terms.size(), 1));
            throw Shortage.VARIATION.refusal(Text.format(
                    "%s are collinear with %s. Remove one of them.",
                    IntStream.range(0, terms.size())
                            .filter(j -> Double.isNaN(masked.get(j)))
                            .mapToObj(terms::get)
                            .distinct()
                            .map(Text::quote)
                            .collect(Collectors.joining(" and ")),
                    removed));
        }
    }

    /** @param weighed whether units are weighted by their precision */
    public List<String> warnings(boolean weighed) {
        List<String> warnings = new ArrayList<>();
        if (unidentified > uninformative) {
            warnings.add(Text.format(
                    "In %s a regressor is constant or collinear, or the periods are too few. They are"
                            + " classified by the coefficients that they do identify.",
                    Text.count(unidentified - uninformative, "unit")));
        }
        if (uninformative > 0) {
            warnings.add(Text.format(
                    "In %s no regressor varies, or the data are too degenerate to fit. Their group is arbitrary"
                            + " (margin 0) and says nothing of them.",
                    Text.count(uninformative, "unit")));
        }
        if (exact > 0) {
            warnings.add(Text.format(
                    "In %s the unit's own estimates fit without error, as when the outcome never changes. They"
                            + " are kept%s.",
                    Text.count(exact, "unit"), weighed ? ", but have no weight in the estimates" : ""));
        }
        return warnings;
    }
}
