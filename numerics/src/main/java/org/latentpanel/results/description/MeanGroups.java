package org.latentpanel.results.description;

import java.util.List;
import java.util.Map;
import org.latentpanel.Lists;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Matrix;

/**
 * The mean group estimates of Pesaran and Smith (1995): the mean of the members' own estimates, as the table of units
 * has them, with the standard error sd/√n. A unit counts for the slopes that it identifies. The groups are taken as
 * given.
 *
 * @param sums for each group, a row a slope: the number of estimates, their sum and the sum of their squares, both
 *     around {@code origin}
 */
public record MeanGroups(List<Matrix> sums, Matrix origin) {
    public static final MeanGroups NONE = new MeanGroups(List.of(), Matrix.vector());

    private enum Sum {
        POWERS
    }

    public static MeanGroups of(Groups groups, Units<Matrix> estimates) {
        Matrix origin = groups.losses().pooled().minimiser();
        Totals<Sum> totals = estimates.zip(groups.assignments(), Map::entry).total((sums, unit) -> {
            Matrix powers = sums.cells(Sum.POWERS, unit.getValue().group(), origin.rows(), 3);
            Matrix own = unit.getKey();
            for (int j = 0; j < origin.rows(); j++) {
                double distance = own.get(j) - origin.get(j);
                if (Double.isFinite(distance)) {
                    powers.add(j, 0, 1);
                    powers.add(j, 1, distance);
                    powers.add(j, 2, distance * distance);
                }
            }
        });
        return new MeanGroups(Lists.of(groups.count(), group -> totals.matrix(Sum.POWERS, group)), origin);
    }

    /** With all units in one group. */
    public MeanGroups pooled() {
        return new MeanGroups(sums.stream().reduce(Matrix::plus).stream().toList(), origin);
    }

    /** NaN for a slope that is common to all units. */
    double estimate(int group, int term) {
        return term < origin.rows()
                ? origin.get(term)
                        + sums.get(group).get(term, 1) / sums.get(group).get(term, 0)
                : Double.NaN;
    }

    double stdError(int group, int term) {
        double[] powers = term < origin.rows() ? sums.get(group).row(term) : new double[3];
        return powers[0] < 2
                ? Double.NaN
                : Math.sqrt(Math.max(0, powers[2] - powers[1] * powers[1] / powers[0]) / (powers[0] * (powers[0] - 1)));
    }
}
