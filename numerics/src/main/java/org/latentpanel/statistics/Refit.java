package org.latentpanel.statistics;

import java.util.List;

/** How the criterion refits a group. */
@FunctionalInterface
public interface Refit {
    Refit LEAST_SQUARES = sums -> sums.get(0).minimum();

    /** @param sums over the group's units: their moments, then each of their extras */
    double residualSquares(List<Moments> sums);
}
