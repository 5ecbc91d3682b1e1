package org.latentpanel.grouping.classo;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.linalg.Matrix;

/**
 * Our own model of the units' estimates b_i for {@code --refine mixture} and for the overlap of the C-Lasso's groups,
 * in scaled variables. A unit is in group k with probability π_k; its error variance σ_i² is inverse gamma with the
 * group's scale; and b_i is normal around the group's centre with variance κ σ_i² (X'X)⁻¹. The factor κ takes up serial
 * correlation and spread within groups.
 *
 * <p>With s the unit's own squared residuals, E their excess at the centre and n its degrees of freedom, integrating
 * out σ_i² leaves the likelihood {@code π_k scale_k^shape (scale_k + s/2 + E/2κ)^-(shape + n/2) κ^(-rank/2)}.
 *
 * @param parameters for each group its centre, ln π and ln scale; and at the end ln κ
 */
public record Mixture(int groups, double shape, Matrix parameters) implements Serializable {
    /** The parameters of one group. */
    int width() {
        return parameters.rows() / groups;
    }

    public int size() {
        return width() - 2;
    }

    public double[] centre(int group) {
        return parameters.block(group * width(), 0, size(), 1).data();
    }

    double logShare(int group) {
        return parameters.get(group * width() + size());
    }

    double logScale(int group) {
        return parameters.get(group * width() + size() + 1);
    }

    double inflation() {
        return Math.exp(parameters.get(groups * width()));
    }

    public Mixture at(Matrix others) {
        return new Mixture(groups, shape, others);
    }

    /** @param order for each new group, its old index */
    public Mixture reordered(int[] order) {
        return at(Matrix.of(
                parameters.rows(),
                1,
                (j, unused) -> parameters.get(j == groups * width() ? j : order[j / width()] * width() + j % width())));
    }

    /** The E step for one unit of a block at a time. Its arrays have a cell a group, and are reused. */
    public final class Posterior {
        public final double[] probability = new double[groups];
        /** The expected 1/σ_i², were the unit in the group. */
        public final double[] precision = new double[groups];
        /** E/2κ. */
        final double[] distance = new double[groups];

        final double[] scale = new double[groups];
        /** shape + n/2. */
        double power;

        private final Block block;
        private final double[] excess;
        private final double[] constant = new double[groups];
        private final double inflation = inflation();

        public Posterior(Block block) {
            this.block = block;
            excess = block.excessSquares(Lists.of(groups, Mixture.this::centre));
            Arrays.setAll(scale, k -> Math.exp(logScale(k)));
            double shares = IntStream.range(0, groups)
                    .mapToDouble(k -> Math.exp(logShare(k)))
                    .sum();
            Arrays.setAll(constant, k -> logShare(k) - Math.log(shares) + shape * logScale(k));
        }

        /** Moves to a unit, and returns its log likelihood. */
        public double weigh(int unit) {
            power = shape + (block.rank(unit) + block.spare(unit)) / 2.0;
            double most = Double.NEGATIVE_INFINITY;
            for (int k = 0; k < groups; k++) {
                distance[k] = excess[unit * groups + k] / (2 * inflation);
                double total = scale[k] + block.ownSquares(unit) / 2 + distance[k];
                precision[k] = power / total;
                probability[k] = constant[k] - power * Math.log(total);
                most = Math.max(most, probability[k]);
            }
            double sum = 0;
            for (int k = 0; k < groups; k++) {
                probability[k] = Math.exp(probability[k] - most);
                sum += probability[k];
            }
            for (int k = 0; k < groups; k++) {
                probability[k] /= sum;
            }
            return most + Math.log(sum) - block.rank(unit) / 2.0 * parameters.get(parameters.rows() - 1);
        }
    }

    /** Each unit's most probable group. The margin is one minus the runner-up's odds against it. */
    public List<Assignment> assign(Block block) {
        var posterior = new Posterior(block);
        List<Assignment> assignments = new ArrayList<>();
        for (int unit = 0; unit < block.units(); unit++) {
            posterior.weigh(unit);
            double[] chances = posterior.probability.clone();
            int best = 0;
            double second = 0;
            for (int k = 1; k < groups; k++) {
                second = Math.max(second, Math.min(chances[k], chances[best]));
                best = chances[k] > chances[best] ? k : best;
            }
            assignments.add(new Assignment(best, 1 - second / chances[best], chances));
        }
        return assignments;
    }
}
