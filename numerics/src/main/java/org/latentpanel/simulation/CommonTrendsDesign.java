package org.latentpanel.simulation;

import java.util.Arrays;
import java.util.List;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * The four designs of Huang (2018), section 2.4.1. The factors' shocks are drawn once, and each unit's regressors load
 * on them. Its error does not: a share of them in every error would be a further factor.
 */
record CommonTrendsDesign(int number) implements Design {
    @Override
    public Outline outline() {
        return new Outline(
                "common-trends-" + number,
                List.of("y", "x1", "x2"),
                "model=common-trends y=y x=x1,x2 effects=none",
                0.3,
                0.4,
                0.3);
    }

    @Override
    public double[] coefficients(int group) {
        return LinearDesign.STATIC[group];
    }

    @Override
    public Generator generator(Experiment experiment) {
        int trends = number == 1 ? 0 : 2;
        int count = number <= 2 ? 2 : 3;
        int length = experiment.periods() + (number == 1 ? 0 : Draws.PRESAMPLE);
        // In order: the factors' shocks, u, Δx1, Δx2.
        Matrix root = Cholesky.of(Matrix.of(
                        count + 3,
                        count + 3,
                        (i, j) -> number == 1
                                ? (i == j ? 1 : 0)
                                : Math.max(i, j) == count && i != j ? 0 : i != j ? 0.2 : i == count ? 0.25 : 1))
                .factor();
        double correlation = number == 4 ? 2 / (3 * Math.sqrt(experiment.units())) : 0;
        Matrix loadingRoot = Cholesky.of(Matrix.of(count, count, (i, j) -> i == j ? 1 : correlation))
                .factor();
        double[][] common = experiment.common().normals(count, length);
        double[][] innovations = filtered(Vectors.mix(root.block(0, 0, count, count), common));
        double[][] factors = new double[count][];
        Arrays.setAll(factors, j -> j < trends ? Draws.cumulated(innovations[j]) : Vectors.scaled(innovations[j], 0.5));
        Matrix own = root.block(count, 0, 3, count + 3);
        return (group, draws) -> {
            double[][] shocks = filtered(Vectors.mix(own, Vectors.concat(common, draws.normals(3, length))));
            double[][] x = {Draws.cumulated(shocks[1]), Draws.cumulated(shocks[2])};
            double[] loadings = Draws.shifted(
                    loadingRoot.times(Matrix.vector(draws.normals(count))).data(), 1);
            double[] rest = Draws.outcome(factors, loadings, experiment.disturb(shocks[0], draws));
            return new double[][] {Draws.outcome(x, experiment.vary(coefficients(group), draws), rest), x[0], x[1]};
        };
    }

    private double[][] filtered(double[][] shocks) {
        return number == 1 ? shocks : Draws.weaklyDependent(shocks);
    }
}
