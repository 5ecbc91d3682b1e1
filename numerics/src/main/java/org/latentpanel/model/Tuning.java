package org.latentpanel.model;

import java.util.function.IntToDoubleFunction;
import org.latentpanel.classo.Penalty;
import org.latentpanel.classo.Refit;
import org.latentpanel.classo.Search;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Panel;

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
    /** Huang's (2018) chapters 2 and 3: λ = c T^(-3/4), and a penalty of c_ρ p ln(m)/m a group, with m = min(N, T). */
    public static Tuning nonstationary(Panel panel, Losses losses, Settings settings) {
        double exponent = -0.75;
        double periods = panel.sample().meanPeriods();
        double least = Math.min(panel.sample().units(), periods);
        return new Tuning(
                Penalty.Metric.IDENTITY,
                exponent,
                groups -> Math.pow(periods, exponent),
                settings.get(Search.C_RHO) * losses.pooled().size() * Math.log(least) / least,
                Refit.LEAST_SQUARES);
    }
}
