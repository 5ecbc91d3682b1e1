package org.latentpanel.model;

import java.util.function.IntToDoubleFunction;
import org.latentpanel.classo.Penalty;
import org.latentpanel.classo.Refit;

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
        Refit refit) {}
