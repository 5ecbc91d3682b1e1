package org.latentpanel.inference;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * A single regression that holds every group's coefficients, one group after another, for groups that share something.
 */
public final class JointDesign {
    private enum Sum {
        UNITS,
        ROWS,
        RESIDUALS,
        SQUARES
    }

    private JointDesign() {}

    public static Matrix stack(List<Matrix> coefficients) {
        return Matrix.vector(coefficients.stream()
                .flatMapToDouble(vector -> Arrays.stream(vector.data()))
                .toArray());
    }

    public static List<Matrix> split(Matrix stacked, int groups) {
        int size = stacked.rows() / groups;
        return IntStream.range(0, groups)
                .mapToObj(group -> stacked.block(group * size, 0, size, 1))
                .toList();
    }

    /**
     * Each group's view of the joint estimate: its own {@code size} coefficients, then any that follow the last group's
     * and are common to all.
     *
     * @param units the regression's units, whose series are net of the effects
     */
    public static Estimates byGroup(GroupEstimate joint, Units<GroupRegression.Unit> units, int groups, int size) {
        Matrix usable = joint.usable();
        Totals<Sum> totals = units.total((sums, unit) -> {
            int group = unit.member().group();
            double[] residuals = unit.main().residuals(usable);
            double[] outcome = unit.member().series().outcome();
            sums.add(Sum.UNITS, group, 1);
            sums.add(Sum.ROWS, group, residuals.length);
            sums.add(Sum.RESIDUALS, group, Vectors.dot(residuals, residuals));
            sums.add(Sum.SQUARES, group, Vectors.dot(outcome, outcome));
        });
        int width = size + usable.rows() - groups * size;
        IntUnaryOperator place = index ->
                index % width < size ? index / width * size + index % width : groups * size + index % width - size;
        Matrix covariance = Matrix.of(
                groups * width,
                groups * width,
                (a, b) -> joint.covariance().get(place.applyAsInt(a), place.applyAsInt(b)));
        return new Estimates(
                IntStream.range(0, groups)
                        .mapToObj(group -> new GroupEstimate(
                                totals.count(Sum.UNITS, group),
                                0,
                                totals.count(Sum.ROWS, group),
                                Matrix.of(
                                        width,
                                        1,
                                        (j, unused) -> joint.coefficients().get(place.applyAsInt(group * width + j))),
                                covariance.block(group * width, group * width, width, width),
                                joint.vcov() == Vcov.CLUSTER
                                        ? Math.max(1, totals.count(Sum.UNITS, group) - 1)
                                        : joint.freedom(),
                                joint.vcov(),
                                totals.number(Sum.RESIDUALS, group),
                                totals.number(Sum.SQUARES, group)))
                        .toList(),
                covariance);
    }
}
