package org.latentpanel.linalg;

import breeze.linalg.DenseMatrix;
import breeze.linalg.eigSym;
import java.util.stream.IntStream;

/** The driver's eigenproblems. This is the one class that knows Breeze, which uses a native LAPACK if there is one. */
public final class LargeEigen {
    /** Breeze takes a second to load, which is more than EJML needs for all of a fit's problems up to this size. */
    private static final int SMALL = 400;

    private LargeEigen() {}

    public static Eigen of(Matrix symmetric) {
        return symmetric.rows() <= SMALL ? Eigen.of(symmetric) : Breeze.decompose(symmetric);
    }

    /** Nested, so that Breeze loads only when it is used. */
    private static final class Breeze {
        static Eigen decompose(Matrix symmetric) {
            int size = symmetric.rows();
            var parts = eigSym.EigSym_DM_Impl$.MODULE$.apply(
                    new DenseMatrix<>(size, size, symmetric.data().clone()));
            // LAPACK gives rising values, and vectors as the columns of a column-major array.
            double[] values = (double[]) parts.eigenvalues().data();
            double[] vectors = (double[]) parts.eigenvectors().data();
            return new Eigen(
                    IntStream.range(0, size)
                            .mapToDouble(j -> values[size - 1 - j])
                            .toArray(),
                    Matrix.of(size, size, (j, t) -> vectors[(size - 1 - j) * size + t]));
        }
    }
}
