package org.latentpanel.grouping;

import java.util.function.IntToDoubleFunction;
import org.latentpanel.data.Panel;
import org.latentpanel.grouping.classo.Penalty;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.Refit;

/**
 * A model's rates, from its paper.
 *
 * @param periodExponent the power of T in λ
 * @param lambdaRate λ over its constant c, given K, in scaled variables
 * @param groupPenalty the criterion's penalty for each group
 */
public record Tuning(
        Penalty.Metric metric,
        double periodExponent,
        IntToDoubleFunction lambdaRate,
        double groupPenalty,
        Refit refit) {
    /**
     * Su, Shi and Phillips (2016): λ = c var(y) T^(-1/3), and a penalty of c_ρ p (NT)^(-1/2) a group.
     *
     * @param squares of the outcome, for its variance
     */
    public static Tuning stationary(Panel panel, Losses losses, double squares, Refit refit, double cRho) {
        double exponent = -1.0 / 3;
        double rows = losses.observations();
        double rate = squares
                / (rows - 1)
                / Math.pow(losses.scale().outcome(), 2)
                * Math.pow(panel.sample().meanPeriods(), exponent);
        return new Tuning(
                Penalty.Metric.IDENTITY,
                exponent,
                groups -> rate,
                cRho * losses.pooled().size() / Math.sqrt(rows),
                refit);
    }

    /** Huang's (2018) chapters 2 and 3: λ = c T^(-3/4), and a penalty of c_ρ p ln(m)/m a group, with m = min(N, T). */
    public static Tuning nonstationary(Panel panel, Losses losses, double cRho) {
        double exponent = -0.75;
        double periods = panel.sample().meanPeriods();
        double least = Math.min(panel.sample().units(), periods);
        return new Tuning(
                Penalty.Metric.IDENTITY,
                exponent,
                groups -> Math.pow(periods, exponent),
                cRho * losses.pooled().size() * Math.log(least) / least,
                Refit.LEAST_SQUARES);
    }

    /** The power of T that divides a unit's squares: 2 where the regressors have unit roots, and otherwise 1. */
    int power() {
        return periodExponent < -0.5 ? 2 : 1;
    }
}
