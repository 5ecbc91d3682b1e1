package org.latentpanel.models.groupedeffects;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.inference.JointDesign;

/**
 * Descends from a partition to a local minimum of the grouped fixed effects' {@code Σ_i Σ_t u_it²}, on the driver.
 * Units move one at a time, each allowing for its own effect on the groups' period means (Hartigan and Wong, 1979), and
 * the coefficients are refitted between sweeps. Unit effects are removed beforehand; what an unbalanced panel leaves of
 * them is a level that each unit refits when it is visited.
 */
final class Descent {
    private static final int MOST_SWEEPS = 200;
    private static final double LEAST_GAIN = 1e-9;

    /**
     * A unit's rows.
     *
     * @param values one array a variable, without the weights
     */
    record Rows(int[] slots, double[] weights, double[][] values) {}

    /**
     * What all descents share.
     *
     * @param levelled whether units have levels to refit
     * @param squares of the outcome
     */
    record Data(List<Rows> units, int periods, int grouped, int size, boolean levelled, double squares) {
        static Data of(Panel panel, List<Series> sample, int grouped, Effects effects) {
            // The period means of all units change no fit, and would cost digits.
            Paths shared = Paths.of(
                    panel,
                    LocalEngine.sequential().slice(Lists.map(sample, Member::pooled), Integer.MAX_VALUE),
                    1,
                    effects);
            List<Series> net = Lists.map(sample, series -> shared.net(Member.pooled(series)));
            List<Rows> units = Lists.map(net, series -> {
                double[] roots = Weights.roots(series);
                return new Rows(
                        series.slots(panel.periods()),
                        Weights.orOnes(series),
                        Arrays.stream(series.values())
                                .map(values -> IntStream.range(0, roots.length)
                                        .mapToDouble(t -> values[t] / roots[t])
                                        .toArray())
                                .toArray(double[][]::new));
            });
            boolean levelled = effects == Effects.UNIT && (!panel.sample().balanced() || panel.weighted());
            return new Data(
                    units,
                    panel.periods().length,
                    grouped,
                    panel.regressors().size(),
                    levelled,
                    net.stream()
                            .mapToDouble(series -> Vectors.dot(series.outcome(), series.outcome()))
                            .sum());
        }
    }

    private final Data data;
    private final int groups;
    private final int[] members;
    private final int[] sizes;
    private final double[] levels;

    /** By group and period, the sum of the weights and that of the weighted residuals. */
    private final double[][] weights;

    private final double[][] sums;
    private final double[][] coefficients;
    private final double[] residuals;
    private double level;
    private double squares = Double.POSITIVE_INFINITY;

    /** With no unit placed yet. */
    Descent(Data data, int groups, double[] start) {
        this.data = data;
        this.groups = groups;
        members = new int[data.units.size()];
        Arrays.fill(members, -1);
        sizes = new int[groups];
        levels = new double[members.length];
        weights = Vectors.zeros(groups, data.periods);
        sums = Vectors.zeros(groups, data.periods);
        coefficients = Lists.of(groups, k -> start.clone()).toArray(double[][]::new);
        residuals = new double[data.periods];
    }

    void copy(Descent other) {
        System.arraycopy(other.members, 0, members, 0, members.length);
        System.arraycopy(other.sizes, 0, sizes, 0, groups);
        System.arraycopy(other.levels, 0, levels, 0, levels.length);
        for (int k = 0; k < groups; k++) {
            System.arraycopy(other.weights[k], 0, weights[k], 0, data.periods);
            System.arraycopy(other.sums[k], 0, sums[k], 0, data.periods);
            System.arraycopy(other.coefficients[k], 0, coefficients[k], 0, data.size);
        }
        squares = other.squares;
    }

    int[] members() {
        return members;
    }

    double[] coefficients(int group) {
        return coefficients[group];
    }

    double squares() {
        return squares;
    }

    /** Puts a unit in a group, or with -1 in none. */
    void move(int unit, int group) {
        if (members[unit] >= 0) {
            residuals(unit, members[unit]);
            count(unit, members[unit], -1);
        }
        members[unit] = group;
        if (group >= 0) {
            residuals(unit, group);
            count(unit, group, 1);
        }
    }

    boolean isAlone(int unit) {
        return members[unit] >= 0 && sizes[members[unit]] == 1;
    }

    private void residuals(int unit, int group) {
        double[][] values = data.units.get(unit).values;
        System.arraycopy(values[0], 0, residuals, 0, values[0].length);
        for (int j = 0; j < data.size; j++) {
            double coefficient = coefficients[group][j];
            double[] x = values[1 + j];
            for (int t = 0; t < x.length; t++) {
                residuals[t] -= coefficient * x[t];
            }
        }
    }

    private void count(int unit, int group, int sign) {
        Rows rows = data.units.get(unit);
        sizes[group] += sign;
        for (int t = 0; t < rows.slots.length; t++) {
            int slot = rows.slots[t];
            double weight = weights[group][slot] + sign * rows.weights[t];
            boolean empty = weight < 1e-9 * rows.weights[t];
            weights[group][slot] = empty ? 0 : weight;
            sums[group][slot] = empty ? 0 : sums[group][slot] + sign * rows.weights[t] * (residuals[t] - levels[unit]);
        }
    }

    /** What the squares rise by if the unit, whose residuals are at hand, joins the group. Its best level is kept. */
    private double cost(Rows rows, int group) {
        double[] weight = weights[group];
        double[] sum = sums[group];
        double total = Double.MIN_NORMAL;
        double first = 0;
        double second = 0;
        for (int t = 0; t < rows.slots.length; t++) {
            double others = weight[rows.slots[t]];
            if (others > 0) {
                double gap = residuals[t] * others - sum[rows.slots[t]];
                double share = rows.weights[t] / (others * (others + rows.weights[t]));
                total += share * others * others;
                first += share * others * gap;
                second += share * gap * gap;
            }
        }
        level = data.levelled ? first / total : 0;
        return second - level * first;
    }

    /** Gives each unit in turn its best group, and returns how much the squares fell; infinity if one had none. */
    private double sweep() {
        double gain = 0;
        for (int unit = 0; unit < members.length; unit++) {
            if (isAlone(unit)) {
                continue;
            }
            Rows rows = data.units.get(unit);
            int old = members[unit];
            residuals(unit, Math.max(0, old));
            double before = Double.POSITIVE_INFINITY;
            if (old >= 0) {
                count(unit, old, -1);
                before = cost(rows, old);
                levels[unit] = level;
            }
            double least = before;
            for (int k = 0; k < groups; k++) {
                if (k != old) {
                    if (data.grouped > 0) {
                        residuals(unit, k);
                    }
                    double cost = cost(rows, k);
                    if (cost < least * (1 - LEAST_GAIN)) {
                        least = cost;
                        members[unit] = k;
                        levels[unit] = level;
                    }
                }
            }
            if (data.grouped > 0) {
                residuals(unit, members[unit]);
            }
            count(unit, members[unit], 1);
            gain += before - least;
        }
        return gain;
    }

    /** Sweeps and refits until neither gains. Returns the number of sweeps. */
    int descend() {
        squares = Double.POSITIVE_INFINITY;
        for (int sweeps = 1; ; sweeps++) {
            double before = squares;
            if (sweep() == 0 && sweeps > 1 && !data.levelled) {
                return sweeps;
            }
            refit();
            if (before - squares < (data.levelled ? 1e-6 : LEAST_GAIN) * squares
                    || squares < 1e-14 * data.squares
                    || sweeps == MOST_SWEEPS) {
                return sweeps;
            }
        }
    }

    /** Least squares given the groups and the levels. */
    private void refit() {
        int width = data.size + 1;
        double[][] totals = Vectors.zeros(groups, data.periods * width);
        double[][] products = Vectors.zeros(groups, width * width);
        double[] row = new double[width];
        for (int unit = 0; unit < members.length; unit++) {
            Rows rows = data.units.get(unit);
            double[] total = totals[members[unit]];
            for (int t = 0; t < rows.slots.length; t++) {
                for (int j = 0; j < width; j++) {
                    row[j] = rows.values[j][t] - (j == 0 ? levels[unit] : 0);
                    total[rows.slots[t] * width + j] += rows.weights[t] * row[j];
                }
                Vectors.addOuter(products[members[unit]], rows.weights[t], row);
            }
        }
        int count = 1 + data.size + (groups - 1) * data.grouped;
        Matrix gross = Matrix.zeros(count, count);
        Matrix net = Matrix.zeros(count, count);
        for (int k = 0; k < groups; k++) {
            place(gross, k, products[k]);
            for (int t = 0; t < data.periods; t++) {
                System.arraycopy(totals[k], t * width, row, 0, width);
                Vectors.addOuter(products[k], weights[k][t] > 0 ? -1 / weights[k][t] : 0, row);
            }
            place(net, k, products[k]);
        }
        Moments moments = Moments.ofProducts(net.mirrored());
        Matrix all = Cholesky.of(moments.gram(), gross.block(1, 1, count - 1, count - 1))
                .solve(moments.cross());
        squares = moments.at(all);
        for (int k = 0; k < groups; k++) {
            for (int j = 0; j < data.size; j++) {
                coefficients[k][j] = all.get(place(k, 1 + j) - 1);
            }
            for (int t = 0; t < data.periods; t++) {
                sums[k][t] = totals[k][t * width];
                for (int j = 0; j < data.size; j++) {
                    sums[k][t] -= coefficients[k][j] * totals[k][t * width + 1 + j];
                }
            }
        }
    }

    /** A group's variable among those of the joint regression: the outcome, each group's own, then the common ones. */
    private int place(int group, int variable) {
        return variable == 0 ? 0 : 1 + JointDesign.place(group, variable - 1, groups, data.grouped);
    }

    private void place(Matrix lower, int group, double[] products) {
        for (int a = 0; a <= data.size; a++) {
            for (int b = 0; b <= a; b++) {
                lower.add(place(group, a), place(group, b), products[a * (data.size + 1) + b]);
            }
        }
    }
}
