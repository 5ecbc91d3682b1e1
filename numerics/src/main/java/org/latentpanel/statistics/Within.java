package org.latentpanel.statistics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;

/**
 * The within transformation, with each group's own period effects when they are asked for.
 *
 * <p>Period effects solve {@code (Σ D'MD) γ = Σ D'M z}, where D holds a unit's period dummies and M removes its effect
 * and any trend. This is exact in unbalanced panels, where one pass of double demeaning is not. In a balanced panel γ
 * is the mean of Mz. For {@code CCE} those of the whole panel stand for the period means, which would otherwise jump as
 * units enter and leave.
 *
 * @param periodEffects for each group, a row a period and a column a variable; categories follow each other
 * @param ranks for each group, how many period effects are free
 * @param unseen for each group, the {@link #cell cells} in which it has no unit
 */
public record Within(Effects effects, int[] periods, List<Matrix> periodEffects, int[] ranks, List<int[]> unseen)
        implements Serializable {
    /** The most cells, over all groups, of the period-by-period matrices that an unbalanced panel needs. */
    private static final long MOST_CELLS = 25_000_000;

    /** Categories are this many positions apart in the numbering of cells. */
    private static final int STRIDE = 1 << 20;

    private enum Sum {
        VALUES,
        COUNTS,
        CORNERS,
        TRENDS
    }

    /** The transformation with period effects common to all units. */
    public static Within of(Panel panel, Effects effects) {
        return of(panel, panel.units().map(Member::pooled), 1, effects);
    }

    /** @param members the panel's units, or if it is balanced the same periods of each */
    public static Within of(Panel panel, Units<Member> members, int groups, Effects effects) {
        if (effects == Effects.CCE) {
            Within means = of(
                    panel,
                    members.filter(member -> !member.series().hasGrossCells())
                            .map(member -> Member.pooled(member.series())),
                    1,
                    Effects.TWOWAY);
            return new Within(effects, means.periods, means.periodEffects, new int[0], List.of());
        }
        int[] periods = panel.periods();
        if (!effects.hasPeriodEffects()) {
            return new Within(effects, new int[0], List.of(), new int[0], List.of());
        }
        boolean balanced = panel.sample().balanced() && !panel.weighted();
        int categories = panel.categories();
        if (categories > 1 && periods[periods.length - 1] >= STRIDE) {
            throw new InputException("The periods span too many steps for --periods-by. Pass --frequency wave.");
        }
        if (!balanced && (long) groups * categories * periods.length * periods.length > MOST_CELLS) {
            throw new InputException(Text.format(
                    "Period effects for %s in an unbalanced or weighted panel allow %,d periods, and this one has %,d."
                            + " Use --effects unit, or a balanced or shorter sample.",
                    Text.count(groups, "group"),
                    (int) Math.sqrt((double) MOST_CELLS / groups / categories),
                    periods.length));
        }
        Totals<Sum> totals = members.total((sums, member) -> add(
                sums,
                member.group() * categories + member.series().tags().category(),
                effects,
                member.series(),
                periods,
                balanced));
        List<Matrix> periodEffects = new ArrayList<>();
        int[] ranks = new int[groups];
        List<int[]> unseen = new ArrayList<>();
        for (int group = 0; group < groups; group++) {
            Matrix all = Matrix.zeros(0, 0);
            IntStream.Builder empty = IntStream.builder();
            for (int category = 0; category < categories; category++) {
                int at = group * categories + category;
                Matrix counts = totals.cells(Sum.COUNTS, at, periods.length, 1);
                for (int t = 0; t < periods.length; t++) {
                    if (counts.get(t) == 0) {
                        empty.add(cell(category, periods[t]));
                    }
                }
                if (totals.has(Sum.VALUES, at)) {
                    Solution one = balanced
                            ? means(totals.matrix(Sum.VALUES, at), counts, effects)
                            : solve(totals, at, effects);
                    all = all.rows() > 0 ? all : Matrix.zeros(categories * periods.length, one.effects.columns());
                    all.place(category * periods.length, 0, one.effects);
                    ranks[group] += one.rank;
                }
            }
            periodEffects.add(all);
            unseen.add(empty.build().toArray());
        }
        return new Within(effects, periods, periodEffects, ranks, unseen);
    }

    /** The period effects of one group in one category, and how many of them are free. */
    private record Solution(Matrix effects, int rank) {}

    private static Solution means(Matrix values, Matrix counts, Effects effects) {
        return new Solution(
                Matrix.of(values.rows(), values.columns(), (t, j) -> values.get(t, j) / Math.max(1, counts.get(t))),
                (int) Arrays.stream(counts.data()).filter(count -> count > 0).count() - effects.unitTerms());
    }

    private static Solution solve(Totals<Sum> totals, int at, Effects effects) {
        Matrix counts = totals.matrix(Sum.COUNTS, at);
        int size = counts.rows();
        Matrix normal = normalEquations(counts, totals.matrix(Sum.CORNERS, at));
        if (effects.unitTerms() > 1) {
            normal.accumulate(-1, totals.cells(Sum.TRENDS, at, size, size).mirrored());
        }
        // The system is singular by design, and a true pivot is never far below 1/T, so judge rank against T × count.
        Cholesky factor = Cholesky.of(normal, Matrix.of(size, size, (s, t) -> size * counts.get(s)));
        return new Solution(factor.solve(totals.matrix(Sum.VALUES, at)), factor.rank());
    }

    /** A period within a category, as one number. In the first category it is the period itself. */
    public static int cell(int category, int period) {
        return category * STRIDE + period;
    }

    /** All that have a period effect, rising. */
    public int[] cells() {
        return IntStream.range(
                        0, effects.hasPeriodEffects() ? periodEffects.get(0).rows() : 0)
                .map(row -> cell(row / periods.length, periods[row % periods.length]))
                .toArray();
    }

    private static void add(Totals<Sum> sums, int at, Effects effects, Series whole, int[] periods, boolean balanced) {
        Series series = effects.removeUnitTerms(whole);
        int[] slots = series.slots(periods);
        Matrix values = sums.cells(Sum.VALUES, at, periods.length, series.values().length);
        Matrix counts = sums.cells(Sum.COUNTS, at, periods.length, 1);
        double[] roots = Weights.roots(series);
        for (int t = 0; t < slots.length; t++) {
            counts.add(slots[t], 0, roots[t] * roots[t]);
            for (int j = 0; j < values.columns(); j++) {
                values.add(slots[t], j, roots[t] * series.values()[j][t]);
            }
        }
        if (!balanced) {
            addCorners(sums.cells(Sum.CORNERS, at, periods.length + 1, periods.length + 1), slots, roots);
        }
        double[][] own = balanced || effects.unitTerms() < 2
                ? new double[0][]
                : Projection.onto(effects.columns(series)).basis();
        if (own.length > 1) {
            double[] trend = new double[periods.length];
            for (int t = 0; t < slots.length; t++) {
                trend[slots[t]] = roots[t] * own[1][t];
            }
            Vectors.addOuter(
                    sums.cells(Sum.TRENDS, at, periods.length, periods.length).data(), 1, trend);
        }
    }

    /**
     * Adds {@code w_s w_t / Σw} to all pairs of a unit's periods by marking only where its weights change; a double
     * cumulative sum fills them.
     */
    private static void addCorners(Matrix corners, int[] slots, double[] roots) {
        int[] edges = new int[2 * slots.length];
        double[] jumps = new double[2 * slots.length];
        int count = 0;
        for (int t = 0; t < slots.length; t++) {
            if (t == 0 || slots[t] != slots[t - 1] + 1 || roots[t] != roots[t - 1]) {
                edges[count] = slots[t];
                jumps[count] = roots[t] * roots[t];
                jumps[count + 1] = -jumps[count];
                count += 2;
            }
            edges[count - 1] = slots[t] + 1;
        }
        double total = Vectors.dot(roots, roots);
        for (int a = 0; a < count; a++) {
            for (int b = 0; b < count; b++) {
                corners.add(edges[a], edges[b], jumps[a] * jumps[b] / total);
            }
        }
    }

    private static Matrix normalEquations(Matrix counts, Matrix corners) {
        int size = counts.rows();
        Matrix normal = Matrix.zeros(size, size);
        double[] above = new double[size];
        for (int s = 0; s < size; s++) {
            double left = 0;
            for (int t = 0; t < size; t++) {
                left += corners.get(s, t);
                above[t] += left;
                normal.set(s, t, counts.get(s) * counts.get(t) == 0 ? 0 : (s == t ? counts.get(s) : 0) - above[t]);
            }
        }
        return normal;
    }

    public int periodTerms(int group) {
        return effects.hasPeriodEffects() ? ranks[group] : 0;
    }

    /** For a unit from outside the sample: leaves out the rows for which the group has no period effect. */
    public Series seen(Series series, int group) {
        return unseen.isEmpty()
                ? series
                : series.keep(t -> Arrays.binarySearch(
                                unseen.get(group), cell(series.tags().category(), series.periods()[t]))
                        < 0);
    }

    public Series apply(Series series) {
        return apply(series, 0);
    }

    public Series apply(Series series, int group) {
        Series own = effects.removeUnitTerms(series);
        if (effects == Effects.CCE) {
            return own.withValues(new Projection(nuisance(series)).residuals(own.values()));
        }
        if (!effects.hasPeriodEffects()) {
            return own;
        }
        int first = series.tags().category() * periods.length;
        Matrix gamma = periodEffects.get(group);
        double[] roots = Weights.roots(series);
        int[] slots = series.slots(periods);
        double[][] values = new double[own.values().length][slots.length];
        for (int j = 0; j < values.length; j++) {
            for (int t = 0; t < slots.length; t++) {
                values[j][t] = own.values()[j][t] - roots[t] * gamma.get(first + slots[t], j);
            }
        }
        Series result = effects.removeUnitTerms(series.withValues(values));
        for (int j = 0; j < values.length; j++) {
            // Solving for the period effects costs about two more digits than demeaning does.
            Projection.dropRounding(result.values()[j], 1e4 * Vectors.dot(series.values()[j], series.values()[j]));
        }
        return result;
    }

    /** The columns on which the unit has coefficients of its own. Those of {@code CCE} are orthonormal. */
    public double[][] nuisance(Series series) {
        double[][] own = effects.columns(series);
        if (effects != Effects.CCE) {
            return own;
        }
        Matrix means = periodEffects.get(0);
        int[] slots = series.slots(periods);
        double[][] columns = Vectors.zeros(means.columns(), slots.length);
        for (int j = 0; j < columns.length; j++) {
            for (int t = 0; t < slots.length; t++) {
                columns[j][t] = means.get(slots[t], j);
            }
        }
        return Projection.onto(Vectors.concat(own, Weights.times(series, columns)))
                .basis();
    }

    /** The unit's regression net of these effects. */
    public NetSeries regression(Series series, int group) {
        Series net = apply(series, group);
        return new NetSeries(net.id(), net.periods(), net.outcome(), net.regressors(), nuisance(net));
    }

    /** With the mean of the groups' period effects in these shares, in the cells that every group has. */
    public Within pooled(double[] shares) {
        if (!effects.hasPeriodEffects()) {
            return this;
        }
        Matrix mean = periodEffects.get(0).times(0);
        IntStream.range(0, shares.length).forEach(k -> mean.accumulate(shares[k], periodEffects.get(k)));
        return new Within(
                effects,
                periods,
                List.of(mean),
                new int[1],
                List.of(unseen.stream()
                        .flatMapToInt(Arrays::stream)
                        .distinct()
                        .sorted()
                        .toArray()));
    }

    /** The same without the period effects that all units share, which are then left in the series. */
    public Within ownPart() {
        return effects.hasPeriodEffects()
                ? new Within(effects.ownPart(), new int[0], List.of(), new int[0], List.of())
                : this;
    }
}
