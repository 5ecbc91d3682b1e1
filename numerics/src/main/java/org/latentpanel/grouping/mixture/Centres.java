package org.latentpanel.grouping.mixture;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.errors.SharedTerms;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupEstimate;
import org.latentpanel.statistics.inference.GroupRegression;
import org.latentpanel.statistics.inference.JointDesign;
import org.latentpanel.statistics.inference.Vcov;

/**
 * The default method's estimates: the mixture's centres α_k plus the {@link BiasShift}, with the {@link Sandwich}
 * covariance. They are in the data's units and the reported order, each group's own slopes before the common ones.
 *
 * @param units the effective number in each group
 * @param shifts what the correction for bias added to each group's own slopes
 * @param meanGroup whether the estimate is the units' unweighted mean, and not the centre
 * @param ofParameters the covariance of all the mixture's parameters, in its own scale and order
 */
public record Centres(
        List<Matrix> coefficients,
        Matrix covariance,
        double[] units,
        List<Matrix> shifts,
        boolean meanGroup,
        Matrix ofParameters) {
    /**
     * @param steering the units without outlying cells
     * @param shared the period effects and common slopes, if the model has any
     * @param order for each reported group, its index in the mixture
     * @param averaged a sample of the units, if the estimate is to be their unweighted mean
     */
    public static Centres of(
            Units<List<Evidence>> blocks,
            Units<Series> steering,
            Weighing weighing,
            Optional<SharedTerms.Solved> shared,
            Optimum optimum,
            int[] order,
            boolean clustered,
            Optional<List<Evidence>> averaged) {
        SlopeMixture mixture = optimum.mixture();
        UnitDesign design = weighing.errors().design();
        BiasShift corrected =
                BiasShift.of(blocks, mixture, BiasShift.Pooling.asInMixture(mixture, design.corrections()));
        BiasShift shift = averaged.map(sample -> BiasShift.of(
                        blocks, mixture, BiasShift.Pooling.meanGroup(sample, mixture, design.corrections())))
                .orElse(corrected);
        Sandwich.Result sandwich = Sandwich.of(blocks, optimum, shift, clustered);
        int count = mixture.count();
        Matrix all = Matrix.zeros(count + design.common(), count + design.common());
        all.place(0, 0, sandwich.covariance());
        // The scores of a few units say little of their variance, so a small group also gets the model's.
        Matrix modelled = optimum.inverseInformation();
        int size = mixture.size();
        IntStream.range(0, mixture.groups())
                .filter(k -> optimum.sizes()[k] < GroupRegression.LEAST_CLUSTERS)
                .forEach(k -> all.place(
                        k * size,
                        k * size,
                        all.block(k * size, k * size, size, size)
                                .plus(modelled.block(k * size, k * size, size, size))));
        shared.ifPresent(solved -> all.accumulate(1, Sandwich.ofShared(steering, weighing, solved, optimum, shift)));

        int width = size + design.common();
        Matrix reporting = Matrix.of(order.length * width, all.rows(), (row, column) -> {
            int term = row % width;
            return term < size
                    ? (column == order[row / width] * size + term ? 1 / weighing.scale()[term] : 0)
                    : (column == count + term - size ? 1 : 0);
        });
        Matrix moves = Matrix.zeros(all.rows(), 1);
        moves.place(0, 0, corrected.shift());
        Matrix values = Matrix.zeros(all.rows(), 1);
        values.place(
                0, 0, mixture.parameters().block(0, 0, mixture.sharesAt(), 1).plus(shift.shift()));
        values.place(count, 0, common(weighing));
        return new Centres(
                JointDesign.split(reporting.times(values), order.length),
                reporting.sandwich(all),
                Arrays.stream(order).mapToDouble(k -> sandwich.units()[k]).toArray(),
                Lists.map(JointDesign.split(reporting.times(moves), order.length), move -> move.block(0, 0, size, 1)),
                averaged.isPresent(),
                all.block(0, 0, count, count));
    }

    private static Matrix common(Weighing weighing) {
        UnitDesign design = weighing.errors().design();
        Matrix first = weighing.errors().shared().estimate();
        Matrix corrected = first.times(1);
        for (int part = 0; part < design.corrections().size(); part++) {
            corrected.accumulate(
                    design.corrections().get(part).weight(),
                    weighing.corrections().get(part).shared().estimate().minus(first));
        }
        return corrected.block(0, 0, design.common(), 1);
    }

    /**
     * @param plain the model's estimates on the most probable groups, for their sizes, their fit and what they leave
     * open
     */
    public Estimates estimates(Estimates plain) {
        int width = coefficients.get(0).rows();
        return new Estimates(
                Lists.of(coefficients.size(), k -> {
                    GroupEstimate hard = plain.groups().get(k);
                    Matrix reported = coefficients.get(k).plus(0, hard.coefficients());
                    return new GroupEstimate(
                            hard.units(),
                            hard.idleUnits(),
                            hard.observations(),
                            reported,
                            coefficients.get(k),
                            covariance.block(k * width, k * width, width, width),
                            Math.max(2, Math.rint(units[k]) - 1),
                            hard.vcov() == Vcov.CLUSTER_BY ? Vcov.CLUSTER_BY : Vcov.CLUSTER,
                            hard.residualSquares(),
                            hard.totalSquares());
                }),
                covariance);
    }
}
