package org.latentpanel.statistics;

import java.util.List;

/** A group's post-Lasso sum of squared residuals, as the information criterion takes it. */
@FunctionalInterface
public interface Refit {
    Refit LEAST_SQUARES = sums -> sums.get(0).minimum();

    /** @param sums over the group's units: their moments, then each of their extras */
    double residualSquares(List<Moments> sums);
}
