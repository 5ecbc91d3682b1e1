package org.latentpanel.models.gmm;

import java.io.Serializable;
import org.latentpanel.data.Member;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;

/**
 * Period effects in the differenced equation: every variable, the instruments too, is taken net of its mean over the
 * group's units in that period. That is the same as period dummies that are their own instruments.
 *
 * @param periods empty if there are no period effects
 * @param means a row for each group and period, and a column a variable; NaN where the group has no unit
 */
record PeriodMeans(int[] periods, Matrix means) implements Serializable {
    static final PeriodMeans NONE = new PeriodMeans(new int[0], Matrix.zeros(0, 0));

    private enum Sum {
        VALUES
    }

    static PeriodMeans of(int[] periods, Units<Member> members, int groups) {
        if (periods.length == 0) {
            return NONE;
        }
        Matrix sums = members.<Sum>total((totals, member) -> {
                    Series series = member.series();
                    int width = series.values().length;
                    Matrix cells = totals.cells(Sum.VALUES, 0, groups * periods.length, width + 1);
                    int[] slots = series.slots(periods);
                    double[] roots = Weights.roots(series);
                    for (int t = 0; t < slots.length; t++) {
                        for (int j = 0; j <= width; j++) {
                            cells.add(
                                    member.group() * periods.length + slots[t],
                                    j,
                                    roots[t] * (j < width ? series.values()[j][t] : roots[t]));
                        }
                    }
                })
                .matrix(Sum.VALUES);
        int width = sums.columns() - 1;
        return new PeriodMeans(
                periods, Matrix.of(sums.rows(), width, (row, j) -> sums.get(row, j) / sums.get(row, width)));
    }

    /** On the rows for which the group has means. */
    Series apply(Series series, int group) {
        if (periods.length == 0) {
            return series;
        }
        int[] slots = series.slots(periods);
        double[] roots = Weights.roots(series);
        double[][] values = Vectors.zeros(means.columns(), slots.length);
        for (int j = 0; j < values.length; j++) {
            for (int t = 0; t < slots.length; t++) {
                values[j][t] = series.values()[j][t] - roots[t] * means.get(group * periods.length + slots[t], j);
            }
            Projection.dropRounding(values[j], 1e4 * Vectors.dot(series.values()[j], series.values()[j]));
        }
        return series.withValues(values).complete();
    }
}
