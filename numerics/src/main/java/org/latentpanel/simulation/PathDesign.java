package org.latentpanel.simulation;

import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.linalg.Vectors;

/** Three groups whose period effects rise, fall and swing, with a common slope on a regressor that follows them.
 *
 * @param stormy whether the errors of the middle period are doubled
 */
record PathDesign(boolean stormy) implements Design {
    private static final double NOISE = 0.5;

    @Override
    public Outline outline() {
        return new Outline(
                stormy ? "grouped-effects-volatile" : "grouped-effects-1",
                List.of("y", "x"),
                "model=grouped-effects y=y common=x",
                0.3,
                0.3,
                0.4);
    }

    @Override
    public double[] coefficients(int group) {
        return new double[] {1};
    }

    @Override
    public Generator generator(Experiment experiment) {
        int periods = experiment.periods();
        return (group, draws) -> {
            double effect = draws.normal();
            double[] path = IntStream.range(0, periods)
                    .mapToDouble(t -> 2.0 * t / (periods - 1) - 1)
                    .map(time -> group == 0 ? time : group == 1 ? -time : Math.cos(Math.PI * time))
                    .toArray();
            double[] x = Draws.shifted(draws.normals(periods), 0.5 * effect);
            Vectors.addScaled(x, 0.5, path);
            double[] rest = Draws.shifted(Vectors.scaled(path, experiment.vary(new double[] {1}, draws)[0]), effect);
            double[] errors = experiment.disturb(draws.normals(periods), draws);
            errors[periods / 2] *= stormy ? 2 : 1;
            Vectors.addScaled(rest, NOISE, errors);
            return new double[][] {Draws.outcome(new double[][] {x}, coefficients(group), rest), x};
        };
    }
}
