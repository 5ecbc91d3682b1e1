package org.latentpanel.results.prediction;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latentpanel.Lists;
import org.latentpanel.linalg.Belief;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.results.SavedState;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.NetSeries;

/**
 * Slopes that are normal across units around one mean (Swamy, 1970), each estimated by plain least squares. The mixture
 * is built to tell types apart, and discounts noisy units and rows. Where its groups are only bands of a spread, that
 * can shrink a unit too far for a forecast, so the two are blended.
 *
 * @param share of this model in the blend
 */
record RandomSlopes(Belief prior, double share) implements Serializable {
    private static final String PRIOR = "forecast.randomSlopes";
    private static final String SHARE = "forecast.randomShare";
    private static final int STEPS = 15;

    static Optional<RandomSlopes> open(SavedState state) {
        return Optional.ofNullable(state.matrices().get(PRIOR))
                .map(saved -> new RandomSlopes(
                        new Belief(saved.column(0), saved.block(0, 1, saved.rows(), saved.rows())),
                        state.matrix(SHARE).get(0)));
    }

    Map<String, Matrix> saved() {
        int size = prior.mean().rows();
        return Map.of(
                SHARE,
                Matrix.vector(share),
                PRIOR,
                Matrix.of(
                        size,
                        size + 1,
                        (a, b) -> b == 0
                                ? prior.mean().get(a)
                                : prior.covariance().get(a, b - 1)));
    }

    /** A unit's cross-products over its error variance; zeros if it has no residuals. */
    static Moments evidence(NetSeries unit) {
        Moments moments = Moments.of(unit.y(), unit.x());
        int spare = unit.y().length - unit.nuisance().length - moments.size();
        double squares = moments.minimum();
        return moments.times(spare > 1 && squares > 1e-12 * moments.squares() ? spare / squares : 0);
    }

    /** By EM, from a spread as wide as one unit's noise. */
    static RandomSlopes of(List<Moments> units) {
        Matrix gram = units.stream().map(Moments::gram).reduce(Matrix::plus).orElseThrow();
        Cholesky all = Cholesky.of(gram);
        var current = new RandomSlopes(
                new Belief(
                        all.solve(units.stream()
                                .map(Moments::cross)
                                .reduce(Matrix::plus)
                                .orElseThrow()),
                        all.inverse().times(units.size())),
                1);
        for (int step = 0; step < STEPS; step++) {
            current = new RandomSlopes(
                    Belief.mixture(Vectors.ones(units.size()), Lists.map(units, current::posterior)), 1);
        }
        return current;
    }

    /** With Ω = LL', its covariance is {@code L (I + L'HL)⁻¹ L'}. */
    Belief posterior(Moments unit) {
        Matrix root = Cholesky.of(prior.covariance()).factor();
        Matrix covariance = root.sandwich(
                Cholesky.of(Matrix.identity(root.rows()).plus(root.transpose().sandwich(unit.gram())))
                        .inverse());
        return new Belief(
                prior.mean()
                        .plus(covariance.times(unit.cross().minus(unit.gram().times(prior.mean())))),
                covariance);
    }
}
