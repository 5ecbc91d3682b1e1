package org.latentpanel.grouping;

import org.latentpanel.grouping.classo.Penalty;
import org.latentpanel.statistics.Losses;

/**
 * The input of the C-Lasso's search: the units' losses, the model's rates for λ and the criterion, and its penalty.
 *
 * @param splitNoise the share of the residual sum of squares that one direction of the units' sampling noise makes up
 */
record Problem(Losses losses, long units, Tuning tuning, Penalty penalty, double splitNoise) {
    /** A unit's σ is taken as at least this share of the panel's. */
    private static final double SIGMA_FLOOR = 0.05;

    static Problem of(Losses losses, long units, Tuning tuning, double splitNoise) {
        double rows = losses.observations();
        double variance = Math.max(losses.ownSquares(), 1e-12 * losses.pooled().squares()) / rows;
        var penalty = new Penalty(
                losses.scale(),
                tuning.metric(),
                SIGMA_FLOOR * Math.sqrt(variance),
                rows / units,
                tuning.periodExponent());
        return new Problem(losses, units, tuning, penalty, splitNoise);
    }
}
