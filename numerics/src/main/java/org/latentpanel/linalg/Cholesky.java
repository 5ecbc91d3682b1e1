package org.latentpanel.linalg;

import java.io.Serializable;
import java.util.Arrays;

/**
 * LDL' of a positive semidefinite matrix that passes over each column that the earlier ones explain. Rank is judged
 * column by column, so it does not depend on the units of measurement, and the caller learns which column is redundant.
 * Solutions put zero on those columns, which makes {@link #inverse} a generalised inverse.
 */
public final class Cholesky implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A column counts as explained when less than this share of its sum of squares is left. */
    private static final double TOLERANCE = 1e-11;

    private final Matrix source;
    private final int size;
    private final double[] lower;
    private final double[] pivots;
    private final int rank;

    private Cholesky(Matrix matrix, Matrix reference) {
        source = matrix;
        size = matrix.rows();
        lower = new double[size * size];
        pivots = new double[size];
        int found = 0;
        for (int j = 0; j < size; j++) {
            double pivot = reduced(j, j);
            if (pivot > 0 && pivot > TOLERANCE * reference.get(j, j)) {
                pivots[j] = pivot;
                found++;
                for (int i = j + 1; i < size; i++) {
                    lower[i * size + j] = reduced(i, j) / pivot;
                }
            }
        }
        rank = found;
    }

    public static Cholesky of(Matrix matrix) {
        return new Cholesky(matrix, matrix);
    }

    /** For a matrix made by subtracting from {@code reference}, whose size sets the rounding error. */
    public static Cholesky of(Matrix matrix, Matrix reference) {
        return new Cholesky(matrix, reference);
    }

    private double reduced(int i, int j) {
        double value = source.get(i, j);
        for (int k = 0; k < j; k++) {
            value -= lower[i * size + k] * lower[j * size + k] * pivots[k];
        }
        return value;
    }

    public int size() {
        return size;
    }

    public int rank() {
        return rank;
    }

    public boolean isSingular() {
        return rank < size;
    }

    public boolean isRedundant(int column) {
        return pivots[column] == 0;
    }

    /** The log of the product of the pivots that are not zero. */
    public double logDeterminant() {
        return Arrays.stream(pivots).filter(pivot -> pivot > 0).map(Math::log).sum();
    }

    /** The lower-triangular L with LL' equal to the matrix. */
    public Matrix factor() {
        return upperFactor().transpose();
    }

    /** Its transpose. */
    public Matrix upperFactor() {
        double[] upper = new double[size * size];
        for (int j = 0; j < size; j++) {
            double root = Math.sqrt(pivots[j]);
            for (int i = j; i < size; i++) {
                upper[j * size + i] = (i == j ? 1 : lower[i * size + j]) * root;
            }
        }
        return new Matrix(size, size, upper);
    }

    public Matrix solve(Matrix right) {
        int width = right.columns();
        double[] x = right.data().clone();
        for (int c = 0; c < width; c++) {
            for (int i = 0; i < size; i++) {
                for (int k = 0; k < i; k++) {
                    x[i * width + c] -= lower[i * size + k] * x[k * width + c];
                }
            }
            for (int i = size - 1; i >= 0; i--) {
                double value = pivots[i] == 0 ? 0 : x[i * width + c] / pivots[i];
                for (int k = i + 1; k < size; k++) {
                    value -= lower[k * size + i] * x[k * width + c];
                }
                x[i * width + c] = value;
            }
        }
        return new Matrix(size, width, x);
    }

    public Matrix inverse() {
        return solve(Matrix.identity(size));
    }

    /** A solution with NaN for each element that differs between solutions, and so is not identified. */
    public Matrix maskUnidentified(Matrix solution) {
        if (!isSingular()) {
            return solution;
        }
        Matrix aliases = solve(source);
        double[] masked = solution.data().clone();
        for (int j = 0; j < size; j++) {
            for (int i = 0; isRedundant(j) && i < size; i++) {
                double share = aliases.get(i, j) * aliases.get(i, j) * source.get(i, i);
                if (i == j || share > TOLERANCE * source.get(j, j)) {
                    masked[i] = Double.NaN;
                }
            }
        }
        return Matrix.vector(masked);
    }
}
