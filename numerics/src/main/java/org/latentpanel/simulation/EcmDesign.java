package org.latentpanel.simulation;

import java.util.Arrays;
import java.util.List;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/** The three designs of Huang (2018), section 3.4. An adjustment matrix that would be explosive is drawn again. */
record EcmDesign(int number) implements Design {
    private static final double[][] ADJUSTMENT = {{-0.3, 0.3}, {0.3, -0.2}, {0.2, 0.3}};

    @Override
    public Outline outline() {
        return new Outline(
                "ecm-" + number,
                List.of("y1", "y2", "y3"),
                "model=ecm variables=y1,y2,y3 rank=2 effects=none",
                0.4,
                0.6);
    }

    @Override
    public double[] coefficients(int group) {
        return group == 0 ? new double[] {-1.0 / 3, -1} : new double[] {-1, -1.0 / 3};
    }

    @Override
    public Generator generator(Experiment experiment) {
        int periods = experiment.periods();
        double[][] factors = shocks(experiment.common(), 2, periods);
        return (group, draws) -> {
            double[] b = experiment.vary(coefficients(group), draws);
            var relations = new Matrix(2, 3, new double[] {1, 0, b[0], 0, 1, b[1]});
            Matrix transition =
                    Matrix.identity(3).plus(stableAdjustment(relations, draws).times(relations));
            double[][] y = Arrays.stream(shocks(draws, 3, periods))
                    .map(errors -> experiment.disturb(errors, draws))
                    .toArray(double[][]::new);
            for (int t = 1; t < periods; t++) {
                for (int j = 0; j < 3; j++) {
                    y[j][t] += transition.get(j, 0) * y[0][t - 1]
                            + transition.get(j, 1) * y[1][t - 1]
                            + transition.get(j, 2) * y[2][t - 1];
                }
            }
            return number == 1
                    ? y
                    : Arrays.stream(y)
                            .map(own -> Draws.outcome(factors, draws.normals(2), own))
                            .toArray(double[][]::new);
        };
    }

    private double[][] shocks(Draws draws, int count, int periods) {
        return number < 3
                ? draws.normals(count, periods)
                : Draws.weaklyDependent(Vectors.mix(
                        Cholesky.of(Matrix.of(count, count, (i, j) -> i == j ? 1 : 0.2))
                                .factor(),
                        draws.normals(count, periods + Draws.PRESAMPLE)));
    }

    /** Both roots of I + β'α lie inside the unit circle if |det| < 1 and |trace| < 1 + det. */
    private static Matrix stableAdjustment(Matrix relations, Draws draws) {
        while (true) {
            Matrix alpha = Matrix.of(3, 2, (j, a) -> ADJUSTMENT[j][a] + 0.2 * draws.normal());
            Matrix decay = Matrix.identity(2).plus(relations.times(alpha));
            double determinant = decay.get(0, 0) * decay.get(1, 1) - decay.get(0, 1) * decay.get(1, 0);
            if (Math.abs(determinant) < 1 && Math.abs(decay.trace()) < 1 + determinant) {
                return alpha;
            }
        }
    }
}
