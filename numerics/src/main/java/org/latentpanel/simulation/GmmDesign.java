package org.latentpanel.simulation;

import java.util.List;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * Designs 2 (an endogenous regressor) and 3 (dynamic) of Su, Shi and Phillips (2016), for GMM. Differencing uses up one
 * period of the first, and the instruments three of the second.
 */
record GmmDesign(int number) implements Design {
    private static final double[][] ENDOGENOUS = {{0.2, 1.8}, {1, 1}, {1.8, 0.2}};
    private static final double CORRELATION = 0.3;

    @Override
    public Outline outline() {
        List<String> columns = number == 2 ? List.of("y", "x1", "x2", "z1", "z2") : List.of("y", "x2", "x3");
        String options = number == 2
                ? "model=gmm y=y x=x1,x2 instruments=diff(z1),diff(z2),diff(x2)"
                : "model=gmm y=y x=lag(y),x2,x3 instruments=lag(y,2),lag(y,3),diff(x2),diff(x3)";
        return new Outline("gmm-" + number, columns, options, 0.3, 0.3, 0.4);
    }

    @Override
    public double[] coefficients(int group) {
        return (number == 2 ? ENDOGENOUS : LinearDesign.DYNAMIC)[group];
    }

    @Override
    public Generator generator(Experiment experiment) {
        int periods = experiment.periods();
        if (number == 3) {
            return (group, draws) -> LinearDesign.autoregression(coefficients(group), periods, experiment, draws);
        }
        // From z1, z2, the structural error and an independent one.
        var reducedForm = new Matrix(1, 4, new double[] {
            0.5, 0.5, 0.5 * CORRELATION, 0.5 * Math.sqrt(1 - CORRELATION * CORRELATION)
        });
        return (group, draws) -> {
            double effect = draws.normal();
            double[][] shocks = draws.normals(4, periods);
            double[][] x = {Draws.shifted(Vectors.mix(reducedForm, shocks)[0], 0.2 * effect), draws.normals(periods)};
            return new double[][] {
                Draws.outcome(
                        x,
                        experiment.vary(coefficients(group), draws),
                        Draws.shifted(experiment.disturb(shocks[2], draws), effect)),
                x[0],
                x[1],
                shocks[0],
                shocks[1]
            };
        };
    }
}
