package org.latentpanel.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/** The five designs of Huang (2018), section 1.5.1. In design 3, x3 is the stationary covariate. */
record CointegratedDesign(int number) implements Design {
    /** The covariance of the shocks to u, Δx1, Δx2, the stationary covariate and the unit effect. */
    private static final double[][] SHOCKS = {
        {1, 0.3, 0.2, 0.2, 0}, {0.3, 1, 0.2, 0, 0.2}, {0.2, 0.2, 1, 0, 0.2}, {0.2, 0, 0, 1, 0.2}, {0, 0.2, 0.2, 0.2, 1}
    };

    @Override
    public Outline outline() {
        List<String> columns = List.of("y", "x1", "x2", "x3").subList(0, number == 3 ? 4 : number < 3 ? 3 : 2);
        String options =
                "model=cointegrated y=y x=" + (number == 3 ? "x1,x2 stationary=x3" : number < 3 ? "x1,x2" : "x1");
        double[] shares = number <= 3
                ? new double[] {0.3, 0.4, 0.3}
                : number == 4 ? new double[] {0.9, 0.1} : new double[] {0.5, 0.3, 0.2};
        return new Outline("cointegrated-" + number, columns, options, shares);
    }

    @Override
    public double[] coefficients(int group) {
        return number <= 3
                ? LinearDesign.STATIC[group]
                : new double[] {(number == 4 ? new double[] {0.9, -0.7} : new double[] {0.9, 0.2, -0.6})[group]};
    }

    @Override
    public Generator generator(Experiment experiment) {
        int periods = experiment.periods();
        int[] used = IntStream.concat(IntStream.range(0, outline().columns().size()), IntStream.of(4))
                .toArray();
        Matrix root = Cholesky.of(Matrix.of(used.length, used.length, (i, j) -> SHOCKS[used[i]][used[j]]))
                .factor()
                .times(0.5);
        return (group, draws) -> {
            double[][] shocks = number == 1
                    ? draws.normals(used.length, periods)
                    : Draws.weaklyDependent(Vectors.mix(root, draws.normals(used.length, periods + Draws.PRESAMPLE)));
            double[] slopes = experiment.vary(coefficients(group), draws);
            double[][] x = new double[used.length - 2][];
            Arrays.setAll(x, j -> j < slopes.length ? Draws.cumulated(shocks[1 + j]) : shocks[1 + j]);
            double[] beta = Arrays.copyOf(slopes, x.length);
            if (number == 3) {
                beta[2] = 0.5 + draws.normal();
            }
            double[] rest = Draws.shifted(experiment.disturb(shocks[0], draws), shocks[used.length - 1][0]);
            return Vectors.concat(new double[][] {Draws.outcome(x, beta, rest)}, x);
        };
    }
}
