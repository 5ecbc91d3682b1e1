package org.latentpanel.grouping.classo;

import org.latentpanel.linalg.Matrix;

/** How a unit that did not fuse with a centre finds its group. */
public enum AssignmentRule {
    /** The centre at which the unit's loss is least. */
    BEST_FIT,
    /** The same, with the centres refitted to their groups and the units assigned again until none moves. */
    ITERATED,
    /** The centre nearest to the unit's penalised estimate: the papers' rule. */
    NEAREST,
    /** The same distance over the centre's norm: the rule in the authors' software. */
    RELATIVE;

    /** Unit by group, the quantity that the rule minimises; never negative, and in the units of a distance. */
    public double[] distances(Block block, long key, Trail trail) {
        if (this == BEST_FIT || this == ITERATED) {
            double[] excess = block.excessSquares(trail.latest());
            for (int cell = 0; cell < excess.length; cell++) {
                excess[cell] = Math.sqrt(excess[cell]);
            }
            return excess;
        }
        double[] distances = block.follow(key, trail);
        for (int k = 0; this == RELATIVE && k < trail.groups(); k++) {
            double norm = Math.max(1e-100, Matrix.vector(trail.latest().get(k)).norm());
            for (int cell = k; cell < distances.length; cell += trail.groups()) {
                distances[cell] /= norm;
            }
        }
        return distances;
    }

    /** For each unit, the first group at the least distance. */
    public static int[] least(double[] distances, int groups) {
        int[] best = new int[distances.length / groups];
        for (int i = 0; i < best.length; i++) {
            for (int k = 1; k < groups; k++) {
                if (distances[i * groups + k] < distances[i * groups + best[i]]) {
                    best[i] = k;
                }
            }
        }
        return best;
    }
}
