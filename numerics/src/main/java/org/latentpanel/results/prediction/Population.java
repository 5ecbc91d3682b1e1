package org.latentpanel.results.prediction;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.linalg.Belief;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.results.SavedState;
import org.latentpanel.statistics.errors.ErrorModel;
import org.latentpanel.statistics.errors.Persistence;
import org.latentpanel.statistics.errors.Variances;
import org.latentpanel.statistics.inference.Estimates;

/**
 * What a saved fit knows of a unit before seeing its rows.
 *
 * @param coefficients each group's, with their covariance
 * @param units for each group, the distribution over its units of their effect and then their coefficients; empty in a
 *     result that has none saved
 * @param shares of the groups
 * @param wander how much of a unit's recent mean residual lasts
 */
public record Population(
        List<Belief> coefficients,
        Matrix pooled,
        List<Belief> units,
        double[] shares,
        Persistence persistence,
        Variances variances,
        double wander)
        implements Serializable {
    private static final String COVARIANCE = "forecast.covariance";
    private static final String POOLED = "forecast.pooled";
    private static final String UNITS = "forecast.units";
    private static final String ERRORS = "forecast.errors";

    /** For a result that has no errors saved: each unit's own residuals then decide. */
    private static final Matrix VAGUE = Matrix.vector(0, 0.7, 0, 1e-6, 0, 0);

    /** A unit's most probable group, and what is known of its effect and coefficients. */
    public record Unit(int group, Belief belief) {}

    public static Population open(SavedState state) {
        int groups = state.numbers().length;
        int size = state.coefficients().get(0).rows();
        Matrix covariance = state.matrices().getOrDefault(COVARIANCE, Matrix.zeros(groups * size, groups * size));
        Matrix units = state.matrices().getOrDefault(UNITS, Matrix.zeros(0, 2));
        int width = units.columns() - 2;
        Matrix errors = state.matrices().getOrDefault(ERRORS, VAGUE);
        return new Population(
                Lists.of(
                        groups,
                        k -> new Belief(state.coefficients().get(k), covariance.block(k * size, k * size, size, size))),
                state.matrices().getOrDefault(POOLED, state.coefficients().get(0)),
                Lists.of(
                        width == 0 ? 0 : groups,
                        k -> new Belief(units.block(k * width, 1, width, 1), units.block(k * width, 2, width, width))),
                IntStream.range(0, groups)
                        .mapToDouble(k -> width == 0 ? 1.0 / groups : units.get(k * width, 0))
                        .toArray(),
                new Persistence(errors.get(0), errors.get(1), errors.get(2)),
                new Variances(errors.get(3), errors.get(4)),
                errors.get(5));
    }

    public static Map<String, Matrix> saved(Estimates estimates, Estimates pooled) {
        Matrix covariance = estimates.covariance();
        return Map.of(
                POOLED,
                pooled.usable().get(0),
                COVARIANCE,
                Matrix.of(
                        covariance.rows(),
                        covariance.rows(),
                        (a, b) -> Double.isFinite(covariance.get(a, b)) ? covariance.get(a, b) : 0));
    }

    /** A group of which the sample has under two units is taken to be like all units. */
    public Map<String, Matrix> saved(List<Unit> sample) {
        if (sample.isEmpty()) {
            return Map.of();
        }
        int width = sample.get(0).belief.mean().rows();
        Matrix all = Matrix.zeros(shares.length * width, width + 2);
        for (int k = 0; k < shares.length; k++) {
            int group = k;
            List<Unit> own = sample.stream().filter(unit -> unit.group == group).toList();
            List<Belief> parts = Lists.map(own.size() < 2 ? sample : own, Unit::belief);
            Belief mixed = Belief.mixture(Vectors.ones(parts.size()), parts);
            all.set(k * width, 0, (own.size() + 0.5) / (sample.size() + 0.5 * shares.length));
            all.place(k * width, 1, mixed.mean());
            all.place(k * width, 2, mixed.covariance());
        }
        return Map.of(UNITS, all);
    }

    static Map<String, Matrix> saved(ErrorModel errors, double wander) {
        Persistence rho = errors.persistence();
        return Map.of(
                ERRORS,
                Matrix.vector(
                        rho.centre(),
                        rho.spread(),
                        rho.second(),
                        errors.variances().shape(),
                        errors.variances().scale(),
                        wander));
    }
}
