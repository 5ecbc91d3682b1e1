package org.latentpanel.grouping.mixture;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.JointDesign;

/**
 * What is added to a mixture's centres to give the estimates: {@code Σ_r c_r (Σ_i W_ir)⁻¹ Σ_i W_ir b_ir}, over
 * regressions r with fixed coefficients c_r, such as the whole panel and its halves. To correct a bias, W is the unit's
 * weight in the mixture, so that the main regression gives the centres themselves. The mean group estimate (Pesaran and
 * Smith, 1995) has equal weights, and takes the centre's place.
 *
 * @param pooled each part's estimates, group after group
 * @param variances the inverse of the precision behind each, by part and then by group
 */
record BiasShift(SlopeMixture mixture, Pooling pooling, List<Matrix> pooled, List<Matrix> variances)
        implements Serializable {
    /** A unit whose standard error is 100 times the typical one has half a weight in the mean group estimate. */
    private static final double BARELY_IDENTIFIED = 100;

    private enum Sum {
        PRECISION,
        PULL
    }

    /**
     * One regression in the sum.
     *
     * @param source zero for the design's first regression, and otherwise the correction's number from one
     * @param roots for each group, the L with which a unit's weight is (V + LL')⁻¹
     */
    private record Part(int source, double weight, List<Matrix> roots) implements Serializable {
        Evidence of(Evidence unit) {
            return source == 0 ? unit : unit.corrections().get(source - 1);
        }
    }

    /** @param equal whether the units weigh alike, and not as in the mixture */
    record Pooling(List<Part> parts, boolean equal) implements Serializable {
        /** Ω grows with a regression's noise, so that the units weigh in it as they do in the first. */
        static Pooling asInMixture(SlopeMixture mixture, List<UnitDesign.Correction> corrections) {
            return new Pooling(
                    parts(
                            corrections,
                            0,
                            noise -> Lists.of(
                                    mixture.groups(), k -> mixture.root(k).times(Math.sqrt(noise)))),
                    false);
        }

        /**
         * For one group. A vast Ω gives units equal weights in what they identify. A slope that they share is pooled.
         */
        static Pooling meanGroup(List<Evidence> sample, SlopeMixture mixture, List<UnitDesign.Correction> corrections) {
            double[] typical = Evidence.medianVariances(sample);
            Matrix vast = Matrix.of(
                    typical.length,
                    typical.length,
                    (a, b) -> a == b && mixture.mayDiffer(a) ? BARELY_IDENTIFIED * Math.sqrt(typical[a]) : 0);
            return new Pooling(parts(corrections, 1, noise -> List.of(vast.times(Math.sqrt(noise)))), true);
        }

        /** @param total of the weights */
        private static List<Part> parts(
                List<UnitDesign.Correction> corrections, double total, DoubleFunction<List<Matrix>> roots) {
            double first = total
                    - corrections.stream()
                            .mapToDouble(UnitDesign.Correction::weight)
                            .sum();
            return Lists.concat(
                    first == 0 ? List.of() : List.of(new Part(0, first, roots.apply(1))),
                    Lists.of(
                            corrections.size(),
                            c -> new Part(
                                    c + 1,
                                    corrections.get(c).weight(),
                                    roots.apply(corrections.get(c).noise()))));
        }

        private double weight(UnitPosterior posterior, int group) {
            return equal ? 1 : posterior.probability[group] * posterior.weight[group];
        }

        private List<List<Precision>> precisions() {
            return Lists.map(parts, part -> Lists.map(part.roots, Precision::new));
        }
    }

    static BiasShift of(Units<List<Evidence>> blocks, SlopeMixture mixture, Pooling pooling) {
        List<Part> parts = pooling.parts;
        if (parts.isEmpty()) {
            return new BiasShift(mixture, pooling, List.of(), List.of());
        }
        int groups = mixture.groups();
        int size = mixture.size();
        Totals<Sum> totals = blocks.total((sums, block) -> {
            var posterior = new UnitPosterior(mixture);
            List<List<Precision>> precisions = pooling.precisions();
            double[] pull = new double[groups * size];
            block.stream().filter(Evidence::steers).forEach(unit -> {
                posterior.weigh(unit);
                for (int index = 0; index < parts.size() * groups; index++) {
                    int k = index % groups;
                    Evidence own = parts.get(index / groups).of(unit);
                    Precision precision = precisions.get(index / groups).get(k);
                    double weight = unit.weight() * pooling.weight(posterior, k);
                    precision.moveTo(own);
                    precision.pull(own, mixture.parameters().data(), k * size, pull);
                    Vectors.addScaled(
                            sums.cells(Sum.PRECISION, index, size, size).data(), weight, precision.cells);
                    Vectors.addScaled(
                            sums.cells(Sum.PULL, index, size, 1).data(),
                            weight,
                            Arrays.copyOfRange(pull, k * size, (k + 1) * size));
                }
            });
        });
        List<Matrix> variances = Lists.of(
                parts.size() * groups,
                index -> Cholesky.of(totals.matrix(Sum.PRECISION, index)).inverse());
        List<Matrix> pooled = Lists.of(
                parts.size(),
                part -> JointDesign.stack(Lists.of(
                        groups,
                        k -> Matrix.vector(mixture.centre(k))
                                .plus(variances
                                        .get(part * groups + k)
                                        .times(totals.matrix(Sum.PULL, part * groups + k))))));
        return new BiasShift(mixture, pooling, pooled, variances);
    }

    /** What is added to the centres, group after group. */
    Matrix shift() {
        Matrix shift = mixture.parameters().block(0, 0, mixture.sharesAt(), 1).times(pooling.equal ? -1 : 0);
        IntStream.range(0, pooled.size())
                .forEach(part -> shift.accumulate(pooling.parts.get(part).weight, pooled.get(part)));
        return shift;
    }

    /**
     * Adds a unit's influence on the shift to an array that begins with its influence on the centres. The posterior
     * must have weighed the unit.
     */
    BiConsumer<Evidence, double[]> influence(UnitPosterior posterior) {
        List<List<Precision>> precisions = pooling.precisions();
        int size = mixture.size();
        double[] pull = new double[mixture.sharesAt()];
        return (unit, influence) -> {
            Arrays.fill(influence, 0, pooling.equal ? size : 0, 0);
            for (int index = 0; index < variances.size(); index++) {
                int k = index % mixture.groups();
                int at = index / mixture.groups();
                Part part = pooling.parts.get(at);
                Precision precision = precisions.get(at).get(k);
                precision.moveTo(part.of(unit));
                precision.pull(part.of(unit), pooled.get(at).data(), k * size, pull);
                double weight = unit.weight() * part.weight * pooling.weight(posterior, k);
                double[] variance = variances.get(index).data();
                double[] move = Vectors.timesLower(variance, Arrays.copyOfRange(pull, k * size, (k + 1) * size));
                // To first order in the unit's leverage, as in the sandwich.
                Vectors.addScaled(
                        move,
                        unit.weight() * pooling.weight(posterior, k),
                        Vectors.timesLower(variance, Vectors.timesLower(precision.cells, move)));
                for (int j = 0; j < size; j++) {
                    influence[k * size + j] += weight * move[j];
                }
            }
        };
    }

    /**
     * How one regression's pooled estimates move as a unit's own estimate in it falls. The posterior must have weighed
     * the unit.
     *
     * @param source as in {@link Part}
     */
    Matrix response(UnitPosterior posterior, int source, Evidence own) {
        int at = source - pooling.parts.get(0).source;
        int size = mixture.size();
        Matrix response = Matrix.zeros(mixture.count(), size);
        for (int k = 0; k < mixture.groups(); k++) {
            var precision = new Precision(pooling.parts.get(at).roots.get(k));
            precision.moveTo(own);
            response.place(
                    k * size,
                    0,
                    variances
                            .get(at * mixture.groups() + k)
                            .times(new Matrix(size, size, precision.cells))
                            .times(-pooling.weight(posterior, k)));
        }
        return response;
    }
}
