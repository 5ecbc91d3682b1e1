package org.latentpanel.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.option.Option;

/**
 * The groups of {@code linear-1} as long-run coefficients. A unit's speed of adjustment is uniform from 0.2 to 0.6, its
 * short-run responses from 0 to 1, and the log of its error scale normal with a standard deviation of 0.3.
 */
enum ArdlDesign implements Design {
    /** The regressors are AR(1) with ρ = 0.8. */
    ARDL_STATIONARY,
    /** They are random walks with drifts. */
    ARDL_INTEGRATED,
    /** As that, and one unit in ten does not adjust. */
    ARDL_IDLE;

    private static final int BURN_IN = 30;
    private static final double NOISE = 0.4;

    @Override
    public Outline outline() {
        return new Outline(Option.word(this), List.of("y", "x1", "x2"), "model=ardl y=y x=x1,x2", 0.3, 0.3, 0.4);
    }

    @Override
    public double[] coefficients(int group) {
        return LinearDesign.STATIC[group];
    }

    @Override
    public Generator generator(Experiment experiment) {
        int length = BURN_IN + experiment.periods();
        return (group, draws) -> {
            double[][] x = draws.normals(2, length);
            Arrays.setAll(
                    x,
                    j -> this == ARDL_STATIONARY
                            ? Draws.autoregressive(x[j], 0.8)
                            : Draws.cumulated(Draws.shifted(x[j], draws.uniform(0, 0.2))));
            double speed = this == ARDL_IDLE && draws.uniform(0, 1) < 0.1 ? 0 : draws.uniform(0.2, 0.6);
            double[] responses = {draws.uniform(0, 1), draws.uniform(0, 1)};
            double[] longRun = Draws.outcome(
                    x, experiment.vary(coefficients(group), draws), Draws.shifted(new double[length], draws.normal()));
            double[] y = Vectors.scaled(
                    experiment.disturb(draws.normals(length), draws), NOISE * Math.exp(0.3 * draws.normal()));
            for (int t = 1; t < length; t++) {
                y[t] += y[t - 1]
                        - speed * (y[t - 1] - longRun[t - 1])
                        + responses[0] * (x[0][t] - x[0][t - 1])
                        + responses[1] * (x[1][t] - x[1][t - 1]);
            }
            return Stream.of(y, x[0], x[1])
                    .map(column -> Arrays.copyOfRange(column, BURN_IN, length))
                    .toArray(double[][]::new);
        };
    }
}
