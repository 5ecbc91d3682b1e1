package org.latentpanel.grouping;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Lists;
import org.latentpanel.grouping.classo.Assignment;
import org.latentpanel.grouping.classo.AssignmentRule;
import org.latentpanel.grouping.classo.Block;
import org.latentpanel.grouping.classo.Mixture;
import org.latentpanel.grouping.classo.Penalty;
import org.latentpanel.grouping.classo.Trail;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.Scale;
import org.latentpanel.statistics.UnitLoss;

/**
 * A solved candidate as a function from a unit's loss to its group.
 *
 * @param trail by which units are assigned, and {@code centres} the C-Lasso estimates; they differ for the iterated
 * rule
 * @param order for each reported group, its index in the trail
 * @param mixture if the groups were refined, what assigns the units instead of the rule
 */
public record Grouping(
        Penalty penalty,
        Trail trail,
        List<double[]> centres,
        AssignmentRule rule,
        int[] order,
        @Nullable Mixture mixture)
        implements Serializable {
    /** Assigns a unit to the coefficients, in the data's units, at which its loss is least. */
    public static Grouping bestFit(List<Matrix> coefficients) {
        List<double[]> centres = Lists.map(coefficients, Matrix::data);
        return new Grouping(
                new Penalty(Scale.none(coefficients.get(0).rows()), Penalty.Metric.IDENTITY, 0, 1, 0),
                Trail.from(0, centres),
                centres,
                AssignmentRule.BEST_FIT,
                IntStream.range(0, coefficients.size()).toArray(),
                null);
    }

    public int groups() {
        return order.length;
    }

    /** A group's C-Lasso estimate, in the data's units. */
    public Matrix centre(int group) {
        return penalty.scale().toDataUnits(Matrix.vector(centres.get(order[group])));
    }

    public Assignment assign(UnitLoss unit) {
        return assign(new Block(List.of(unit), penalty), 0).get(0);
    }

    List<Assignment> assign(Block block, long key) {
        if (mixture != null) {
            return mixture.assign(block);
        }
        double[] distances = rule.distances(block, key, trail);
        List<Assignment> assignments = new ArrayList<>(block.units());
        for (int at = 0; at < distances.length; at += trail.groups()) {
            int best = 0;
            double least = distances[at + order[0]];
            double second = Double.POSITIVE_INFINITY;
            for (int group = 1; group < order.length; group++) {
                double distance = distances[at + order[group]];
                second = Math.min(second, Math.max(least, distance));
                if (distance < least || (distance == least && order[group] < order[best])) {
                    best = group;
                    least = distance;
                }
            }
            assignments.add(new Assignment(best, second == 0 ? 0 : 1 - least / second));
        }
        return assignments;
    }
}
