package org.latentpanel.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.classo.Moments;
import org.latentpanel.classo.Scale;
import org.latentpanel.classo.UnitLoss;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Series;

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
        long observations,
        double ownSquares,
        long unidentified,
        long uninformative,
        long exact,
        long tooShort) {
    private enum Sum {
        GRAM,
        CROSS,
        SQUARES,
        ROWS,
        OWN,
        UNIDENTIFIED,
        UNINFORMATIVE,
        EXACT,
        TOO_SHORT
    }

    /**
     * Refuses a model that even the pooled data cannot identify.
     *
     * @param terms a name for each coefficient
     * @param removed what was taken out of the variables, for messages
     */
    public static Losses of(Panel panel, Fn<Series, UnitLoss> reduction, List<String> terms, String removed) {
        Units<UnitLoss> units = panel.units().map(reduction).cache();
        Totals<Sum> totals = units.total(Losses::add);
        var pooled = new Moments(totals.matrix(Sum.GRAM), totals.matrix(Sum.CROSS), totals.number(Sum.SQUARES));
        requireVariation(pooled, panel.terms().get(0), terms, removed);
        return new Losses(
                units,
                pooled,
                totals.count(Sum.ROWS),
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
        sums.add(Sum.GRAM, moments.gram());
        sums.add(Sum.CROSS, moments.cross());
        sums.add(Sum.SQUARES, moments.squares());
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

    /** The coefficients that minimise each group's summed losses. */
    public List<Matrix> byGroup(Groups groups) {
        return sums(groups).stream().map(Moments::minimiser).toList();
    }

    public List<Moments> sums(Groups groups) {
        Totals<Sum> totals = units.zip(groups.assignments(), Map::entry).total((sums, unit) -> {
            sums.add(Sum.GRAM, unit.getValue().group(), unit.getKey().moments().gram());
            sums.add(Sum.CROSS, unit.getValue().group(), unit.getKey().moments().cross());
            sums.add(
                    Sum.SQUARES,
                    unit.getValue().group(),
                    unit.getKey().moments().squares());
        });
        return IntStream.range(0, groups.count())
                .mapToObj(group -> new Moments(
                        totals.matrix(Sum.GRAM, group),
                        totals.matrix(Sum.CROSS, group),
                        totals.number(Sum.SQUARES, group)))
                .toList();
    }

    /** The scale of --standardize. */
    public Scale scale(Settings settings) {
        return settings.get(ModelOptions.STANDARDIZE) == ModelOptions.Standardize.POOLED
                ? Scale.pooled(pooled, observations)
                : Scale.none(pooled.size());
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (unidentified > uninformative) {
            warnings.add(Text.format(
                    "In %s a regressor is constant or collinear, or the periods are too few. They are classified by the"
                            + " coefficients that they do identify.",
                    Text.count(unidentified - uninformative, "unit")));
        }
        if (uninformative > 0) {
            warnings.add(Text.format(
                    "In %s no regressor varies, or the data are too degenerate to fit. Their group is arbitrary (margin"
                            + " 0) and says nothing of them.",
                    Text.count(uninformative, "unit")));
        }
        if (exact > 0) {
            warnings.add(Text.format(
                    "In %s the unit's own estimates fit without error, as when the outcome never changes. They are"
                            + " kept.",
                    Text.count(exact, "unit")));
        }
        return warnings;
    }
}
