package org.latentpanel.classo;

import java.util.function.IntToDoubleFunction;
import org.latentpanel.exec.Units;

/**
 * What a model hands to the solver.
 *
 * @param losses cached, one a unit
 * @param lambdaRate λ over its constant c, given K
 * @param groupPenalty the published criterion's penalty for each group
 * @param splitNoise the share of the residual sum of squares that one direction of the units' sampling noise makes up
 */
public record Problem(
        Units<UnitLoss> losses,
        long units,
        long observations,
        Penalty penalty,
        IntToDoubleFunction lambdaRate,
        double groupPenalty,
        double splitNoise,
        Refit refit) {}
