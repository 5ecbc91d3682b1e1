package org.latentpanel.grouping;

import java.io.Serializable;
import java.util.Arrays;

/**
 * One (K, λ) of the search, or one mixture with the (K, λ) that started it.
 *
 * @param groupsFound how many of the K groups have units
 * @param smallestGroup the units in the smallest of those
 * @param spread whether it is a mixture with a spread of slopes within groups
 */
public record Candidate(
        int groups,
        double c,
        double lambda,
        double criterion,
        int sweeps,
        boolean converged,
        boolean chosen,
        int groupsFound,
        long smallestGroup,
        boolean spread)
        implements Serializable {
    /** One that is not yet chosen, and that formed groups of these sizes. */
    public static Candidate of(long[] sizes, double c, double lambda, double criterion, int sweeps, boolean converged) {
        long[] found = Arrays.stream(sizes).filter(size -> size > 0).sorted().toArray();
        return new Candidate(
                sizes.length, c, lambda, criterion, sweeps, converged, false, found.length, found[0], false);
    }

    /** Marked so that the choice passes over it, as if a group had no units. */
    public Candidate unsound() {
        return new Candidate(groups, c, lambda, criterion, sweeps, converged, chosen, groupsFound, 0, spread);
    }

    /** The same, chosen, with the sizes of its groups in the whole panel. */
    public Candidate chosenWith(long[] sizes) {
        Candidate whole = of(sizes, c, lambda, criterion, sweeps, converged);
        return new Candidate(
                groups, c, lambda, criterion, sweeps, converged, true, whole.groupsFound, whole.smallestGroup, spread);
    }
}
