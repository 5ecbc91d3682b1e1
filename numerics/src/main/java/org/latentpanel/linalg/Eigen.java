package org.latentpanel.linalg;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** Eigenvalues of a small symmetric matrix, largest first, and the eigenvectors as the rows of {@code vectors}. */
public record Eigen(double[] values, Matrix vectors) {
    public static Eigen of(Matrix symmetric) {
        int size = symmetric.rows();
        if (size == 1) {
            return new Eigen(new double[] {symmetric.get(0)}, Matrix.identity(1));
        }
        if (size == 2) {
            return ofPair(symmetric.get(0, 0), symmetric.get(0, 1), symmetric.get(1, 1));
        }
        EigenDecomposition_F64<DMatrixRMaj> solver = DecompositionFactory_DDRM.eig(size, true, true);
        if (!solver.decompose(symmetric.wrapped().copy())) {
            throw new ArithmeticException("An eigendecomposition did not converge");
        }
        int[] order = IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -solver.getEigenvalue(j).real))
                .mapToInt(Integer::intValue)
                .toArray();
        double[] values = Arrays.stream(order)
                .mapToDouble(j -> solver.getEigenvalue(j).real)
                .toArray();
        return new Eigen(
                values,
                Matrix.of(
                        size,
                        size,
                        (j, i) -> Objects.requireNonNull(solver.getEigenVector(order[j]))
                                .get(i)));
    }

    /** For {@link #map} alone: the values are not sorted. */
    public static Eigen ofDiagonal(Matrix diagonal) {
        return new Eigen(
                IntStream.range(0, diagonal.rows())
                        .mapToDouble(j -> diagonal.get(j, j))
                        .toArray(),
                Matrix.identity(diagonal.rows()));
    }

    /** One Jacobi rotation. Two regressors are the usual case, and it is met once a unit. */
    private static Eigen ofPair(double a, double b, double d) {
        double ratio = (d - a) / (2 * b);
        double tangent = b == 0 ? 0 : Math.copySign(1, ratio) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
        double cos = 1 / Math.sqrt(1 + tangent * tangent);
        double sin = tangent * cos;
        double first = a - tangent * b;
        double second = d + tangent * b;
        return first >= second
                ? new Eigen(new double[] {first, second}, new Matrix(2, 2, new double[] {cos, -sin, sin, cos}))
                : new Eigen(new double[] {second, first}, new Matrix(2, 2, new double[] {sin, cos, cos, -sin}));
    }

    /** The matrix with the same eigenvectors and transformed eigenvalues, such as a square root. */
    public Matrix map(DoubleUnaryOperator function) {
        int size = values.length;
        Matrix diagonal = Matrix.of(size, size, (i, j) -> i == j ? function.applyAsDouble(values[i]) : 0);
        return vectors.transpose().sandwich(diagonal);
    }
}
