package org.latentpanel.statistics.inference;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.latentpanel.Lists;
import org.latentpanel.linalg.Matrix;

/** One regression with every group's coefficients, group after group, for groups that share slopes or factors. */
public final class JointDesign {

    private JointDesign() {}

    /** Where a group's coefficient stands among all, when its first {@code size} are its own and the rest common. */
    public static int place(int group, int term, int groups, int size) {
        return term + (term < size ? group : groups - 1) * size;
    }

    public static Matrix stack(List<Matrix> coefficients) {
        return Matrix.vector(coefficients.stream()
                .flatMapToDouble(vector -> Arrays.stream(vector.data()))
                .toArray());
    }

    public static List<Matrix> split(Matrix stacked, int groups) {
        int size = stacked.rows() / groups;
        return Lists.of(groups, group -> stacked.block(group * size, 0, size, 1));
    }

    /** A member's equation in the joint one. Its first {@code size} regressors are its group's, and the rest common. */
    public static Equation widen(Equation own, int group, int groups, int size) {
        double[][] columns = new double[own.x().length + (groups - 1) * size][];
        Arrays.fill(columns, new double[own.y().length]);
        System.arraycopy(own.x(), 0, columns, group * size, size);
        System.arraycopy(own.x(), size, columns, groups * size, own.x().length - size);
        return Equation.of(own.periods(), own.y(), columns, own.absorbed());
    }

    /**
     * Each group's view of the joint estimate: its own {@code size} coefficients, then any that follow the last group's
     * and are common to all.
     *
     * @param fits for each group its units, rows, squared residuals and squared outcomes
     */
    static Estimates byGroup(GroupEstimate joint, List<Matrix> fits, int size) {
        int groups = fits.size();
        int width = size + joint.coefficients().rows() - groups * size;
        IntUnaryOperator place = index -> place(index / width, index % width, groups, size);
        Matrix covariance = Matrix.of(
                groups * width,
                groups * width,
                (a, b) -> joint.covariance().get(place.applyAsInt(a), place.applyAsInt(b)));
        return new Estimates(
                Lists.of(
                        groups,
                        group -> new GroupEstimate(
                                Math.round(fits.get(group).get(0)),
                                0,
                                Math.round(fits.get(group).get(1)),
                                Matrix.of(
                                        width,
                                        1,
                                        (j, unused) -> joint.coefficients().get(place.applyAsInt(group * width + j))),
                                Matrix.of(
                                        width,
                                        1,
                                        (j, unused) -> joint.usable().get(place.applyAsInt(group * width + j))),
                                covariance.block(group * width, group * width, width, width),
                                joint.vcov() == Vcov.CLUSTER
                                        ? Math.max(1, fits.get(group).get(0) - 1)
                                        : joint.freedom(),
                                joint.vcov(),
                                fits.get(group).get(2),
                                fits.get(group).get(3))),
                covariance);
    }
}
