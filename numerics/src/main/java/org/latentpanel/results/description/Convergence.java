package org.latentpanel.results.description;

import org.latentpanel.Warning;
import org.latentpanel.statistics.inference.Estimates;

/** Whether the groups settled as the factors were updated, and whether the pooled estimate's iteration ended. */
public record Convergence(boolean groups, boolean pooled) {
    public static final int MOST_ROUNDS = 6;

    /** The warnings of a model that estimates coefficients and factors in turn. */
    public Description besideFactors(Estimates estimates) {
        return Description.NONE
                .warnIf(
                        !groups,
                        Warning.Cause.GROUPING,
                        "Units were still changing groups after " + MOST_ROUNDS
                                + " rounds of updating the factors. Fix --groups or --factors, and compare.")
                .warnIf(
                        !estimates.converged(),
                        Warning.Cause.CONVERGENCE,
                        "The post-Lasso coefficients and factors were still moving at --max-iterations. Raise it, or"
                                + " try fewer factors.")
                .warnIf(
                        !pooled,
                        Warning.Cause.CONVERGENCE,
                        "The pooled estimate was still moving at --max-iterations. The groups' estimates do not"
                                + " depend on it.");
    }
}
