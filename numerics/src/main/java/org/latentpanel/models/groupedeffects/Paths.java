package org.latentpanel.models.groupedeffects;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Within;

/**
 * Each group's period effects, of every variable: a row a period and a column a variable, with NaN where the group has
 * no unit. With unit effects they sum to zero.
 *
 * @param ranks for each group, how many are free
 */
record Paths(int[] periods, Effects effects, List<Matrix> values, int[] ranks, long[] sizes) implements Serializable {
    private enum Sum {
        UNITS,
        WEIGHTS,
        VALUES
    }

    /** @param members with units in every group */
    static Paths of(Panel panel, Units<Member> members, int groups, Effects effects) {
        int[] periods = panel.periods();
        Totals<Sum> totals = members.total((sums, member) -> {
            Series series = member.series();
            int[] slots = series.slots(periods);
            double[] roots = Weights.roots(series);
            Matrix weights = sums.cells(Sum.WEIGHTS, member.group(), periods.length, 1);
            Matrix values = sums.cells(Sum.VALUES, member.group(), periods.length, series.values().length);
            sums.add(Sum.UNITS, member.group(), 1);
            for (int t = 0; t < slots.length; t++) {
                weights.add(slots[t], 0, roots[t] * roots[t]);
                for (int j = 0; j < values.columns(); j++) {
                    values.add(slots[t], j, roots[t] * series.values()[j][t]);
                }
            }
        });
        long[] sizes = totals.counts(Sum.UNITS, groups);
        if (effects == Effects.UNIT) {
            Within within = Within.of(panel, members, groups, Effects.TWOWAY);
            return new Paths(
                    periods,
                    effects,
                    Lists.of(groups, k -> centred(within.periodEffects().get(k), totals.matrix(Sum.WEIGHTS, k))),
                    within.ranks(),
                    sizes);
        }
        List<Matrix> means = Lists.of(
                groups,
                k -> Matrix.of(
                        periods.length,
                        panel.terms().size(),
                        (t, j) -> totals.matrix(Sum.VALUES, k).get(t, j)
                                / totals.matrix(Sum.WEIGHTS, k).get(t)));
        return new Paths(
                periods,
                effects,
                means,
                IntStream.range(0, groups)
                        .map(k -> (int)
                                Arrays.stream(totals.matrix(Sum.WEIGHTS, k).data())
                                        .filter(weight -> weight > 0)
                                        .count())
                        .toArray(),
                sizes);
    }

    private static Matrix centred(Matrix effects, Matrix weights) {
        double[] means = IntStream.range(0, effects.columns())
                .mapToDouble(j -> IntStream.range(0, effects.rows())
                        .filter(t -> weights.get(t) > 0)
                        .mapToDouble(t -> effects.get(t, j))
                        .average()
                        .orElseThrow())
                .toArray();
        return Matrix.of(
                effects.rows(),
                effects.columns(),
                (t, j) -> weights.get(t) > 0 ? effects.get(t, j) - means[j] : Double.NaN);
    }

    /** The member's variables, net of its group's period effects and of its own. */
    Series net(Member member) {
        Series series = member.series();
        Matrix own = values.get(member.group());
        int[] slots = series.slots(periods);
        double[] roots = Weights.roots(series);
        double[][] net = Vectors.zeros(own.columns(), slots.length);
        for (int j = 0; j < net.length; j++) {
            for (int t = 0; t < slots.length; t++) {
                net[j][t] = series.values()[j][t] - roots[t] * own.get(slots[t], j);
            }
        }
        Series result = effects.removeUnitTerms(series.withValues(net));
        for (int j = 0; j < net.length; j++) {
            Projection.dropRounding(result.values()[j], 1e4 * Vectors.dot(series.values()[j], series.values()[j]));
        }
        return result;
    }

    /** The group's effects in the model: those of the outcome, less the fit of the regressors'. */
    double[] path(int group, Matrix coefficients) {
        Matrix own = values.get(group);
        return own.column(0)
                .minus(own.block(0, 1, own.rows(), own.columns() - 1).times(coefficients))
                .data();
    }
}
