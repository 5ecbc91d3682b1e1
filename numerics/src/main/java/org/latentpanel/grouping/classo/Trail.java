package org.latentpanel.grouping.classo;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * The centres that one candidate has passed through: K starting values, then one for each substep. A unit's distances
 * are a function of the trail and its own loss, so the trail is the solver's whole state.
 */
public record Trail(double lambda, int groups, List<double[]> centres) implements Serializable {
    public static Trail from(double lambda, List<double[]> start) {
        return new Trail(lambda, start.size(), List.copyOf(start));
    }

    Trail then(double[] centre) {
        List<double[]> longer = new ArrayList<>(centres);
        longer.add(centre);
        return new Trail(lambda, groups, longer);
    }

    /** The group whose centre the next substep moves. */
    int nextGroup() {
        return centres.size() % groups;
    }

    public int sweeps() {
        return centres.size() / groups - 1;
    }

    /** The centres after a whole number of sweeps. */
    List<double[]> after(int sweeps) {
        return centres.subList(sweeps * groups, (sweeps + 1) * groups);
    }

    public List<double[]> latest() {
        return after(sweeps());
    }
}
