package org.latentpanel.loss;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.effects.Standardization;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.panel.Panel;

/**
 * The units' losses, cached, with their sum and a count of the degenerate ones.
 *
 * @param unidentified units whose own data leave some coefficient open
 * @param uninformative those of them that identify nothing
 * @param exact units that their own estimates fit without error
 * @param tooShort units with no more periods than they have coefficients to fit
 */
public record Losses(
        Units<UnitLoss> units,
        Moments pooled,
        Scale scale,
        long observations,
        double ownSquares,
        long unidentified,
        long uninformative,
        long exact,
        long tooShort) {
    private enum Sum {
        MOMENTS,
        ROWS,
        OWN,
        UNIDENTIFIED,
        UNINFORMATIVE,
        EXACT,
        TOO_SHORT
    }

    /** Refuses a model that even the pooled data cannot identify. */
    public static Losses of(Panel panel, Reduction reduction, Standardization scaling) {
        Losses losses =
                of(panel.units().map(reduction.loss()).cache(panel.sample().units(), new UnitLoss.Packed()), scaling);
        requireVariation(losses.pooled, panel.terms().get(0), reduction.coefficients(), reduction.removed());
        return losses;
    }

    public static Losses of(Units<UnitLoss> units, Standardization scaling) {
        Totals<Sum> totals = units.total(Losses::add);
        Moments pooled = Moments.ofProducts(totals.matrix(Sum.MOMENTS));

        long rows = totals.count(Sum.ROWS);
        return new Losses(
                units,
                pooled,
                scaling == Standardization.POOLED ? Scale.pooled(pooled, rows) : Scale.none(pooled.size()),
                rows,
                totals.number(Sum.OWN),
                totals.count(Sum.UNIDENTIFIED),
                totals.count(Sum.UNINFORMATIVE),
                totals.count(Sum.EXACT),
                totals.count(Sum.TOO_SHORT));
    }

    private static void add(Totals<Sum> sums, UnitLoss unit) {
        Moments moments = unit.moments();
        Cholesky gram = Cholesky.of(moments.gram());
        double own = moments.at(gram.solve(moments.cross()));
        sums.add(Sum.MOMENTS, moments.products());
        sums.add(Sum.ROWS, unit.periods());
        sums.add(Sum.OWN, own);
        sums.add(Sum.UNIDENTIFIED, gram.isSingular() ? 1 : 0);
        sums.add(Sum.UNINFORMATIVE, gram.rank() == 0 ? 1 : 0);
        sums.add(Sum.EXACT, unit.periods() > 0 && own <= 1e-12 * moments.squares() ? 1 : 0);
        sums.add(Sum.TOO_SHORT, unit.freedom() <= moments.size() ? 1 : 0);
    }

    public static void requireVariation(Moments pooled, String outcome, List<String> terms, String removed) {
        for (int j = 0; j < terms.size(); j++) {
            if (pooled.gram().get(j, j) == 0) {
                throw new InputException(Text.format(
                        "%s is absorbed: with %s, none of its variation is left. Remove it, or change --effects.",
                        Text.quote(terms.get(j)), removed));
            }
        }
        if (pooled.squares() == 0) {
            throw new InputException(Text.format(
                    "The outcome %s is absorbed: with %s, none of its variation is left. Check --y, or change"
                            + " --effects.",
                    Text.quote(outcome), removed));
        }
        Cholesky gram = Cholesky.of(pooled.gram());
        if (gram.isSingular()) {
            Matrix masked = gram.maskUnidentified(Matrix.zeros(terms.size(), 1));
            throw new InputException(Text.format(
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

    /** @param weighed whether units are weighed by their precision */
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
