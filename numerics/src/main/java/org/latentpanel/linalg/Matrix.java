package org.latentpanel.linalg;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A dense row-major matrix; a vector is a matrix of one column. Arithmetic returns new matrices, so that formulas read
 * as written. Only {@link #set}, {@link #add}, {@link #place} and {@link #accumulate} change one, while it is built.
 */
public record Matrix(int rows, int columns, double[] data) implements Serializable {
    /** A product of up to this many multiplications is done before EJML would have wrapped the arrays. */
    private static final int SMALL_PRODUCT = 256;

    /** The value of each cell. */
    @FunctionalInterface
    public interface Cells {
        double at(int row, int column);
    }

    public static Matrix zeros(int rows, int columns) {
        return new Matrix(rows, columns, new double[rows * columns]);
    }

    public static Matrix of(int rows, int columns, Cells cells) {
        Matrix result = zeros(rows, columns);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                result.set(i, j, cells.at(i, j));
            }
        }
        return result;
    }

    public static Matrix identity(int size) {
        return of(size, size, (i, j) -> i == j ? 1 : 0);
    }

    public static Matrix vector(double... values) {
        return new Matrix(values.length, 1, values);
    }

    /** A'B, for A and B given as arrays of columns. */
    public static Matrix cross(double[][] left, double[][] right) {
        Matrix result = zeros(left.length, right.length);
        for (int i = 0; i < left.length; i++) {
            int from = left == right ? i : 0;
            for (int j = 0; j < from; j++) {
                result.set(i, j, result.get(j, i));
            }
            Vectors.dots(left[i], right, from, right.length, result.data, i * right.length);
        }
        return result;
    }

    /** A'v, for A given as an array of columns. */
    public static Matrix cross(double[][] left, double[] right) {
        double[] result = new double[left.length];
        Vectors.dots(right, left, 0, left.length, result, 0);
        return vector(result);
    }

    public double get(int row, int column) {
        return data[row * columns + column];
    }

    /** An element of a vector. */
    public double get(int index) {
        return data[index];
    }

    public void set(int row, int column, double value) {
        data[row * columns + column] = value;
    }

    public void add(int row, int column, double value) {
        data[row * columns + column] += value;
    }

    /** Copies {@code block} in, with its first cell at the given place. */
    public void place(int row, int column, Matrix block) {
        for (int i = 0; i < block.rows; i++) {
            System.arraycopy(block.data, i * block.columns, data, (row + i) * columns + column, block.columns);
        }
    }

    /** Adds a multiple of {@code other} in place. */
    public void accumulate(double factor, Matrix other) {
        if (rows != other.rows || columns != other.columns) {
            throw new IllegalArgumentException("Shapes differ");
        }
        Vectors.addScaled(data, factor, other.data);
    }

    public Matrix plus(double factor, Matrix other) {
        var result = new Matrix(rows, columns, data.clone());
        result.accumulate(factor, other);
        return result;
    }

    public Matrix plus(Matrix other) {
        return plus(1, other);
    }

    public Matrix minus(Matrix other) {
        return plus(-1, other);
    }

    public Matrix times(double factor) {
        return new Matrix(rows, columns, Vectors.scaled(data, factor));
    }

    public Matrix times(Matrix other) {
        Matrix result = zeros(rows, other.columns);
        if ((long) columns * result.data.length > SMALL_PRODUCT) {
            CommonOps_DDRM.mult(wrapped(), other.wrapped(), result.wrapped());
            return result;
        }
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < other.columns; j++) {
                double sum = 0;
                for (int k = 0; k < columns; k++) {
                    sum += data[i * columns + k] * other.data[k * other.columns + j];
                }
                result.data[i * other.columns + j] = sum;
            }
        }
        return result;
    }

    public Matrix transpose() {
        return rows == 1 || columns == 1
                ? new Matrix(columns, rows, data.clone())
                : of(columns, rows, (i, j) -> get(j, i));
    }

    /** This times its own transpose. */
    public Matrix outer() {
        return times(transpose());
    }

    /** This × middle × this'. */
    public Matrix sandwich(Matrix middle) {
        return times(middle).times(transpose());
    }

    /** The sum of the products of matching cells. */
    public double dot(Matrix other) {
        return Vectors.dot(data, other.data);
    }

    /** v' × this × v. */
    public double quadratic(Matrix vector) {
        double sum = 0;
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                sum += vector.data[i] * data[i * columns + j] * vector.data[j];
            }
        }
        return sum;
    }

    /** Empty if the matrix is singular. For a symmetric one, {@link Cholesky} says more. */
    public Optional<Matrix> inverse() {
        Matrix result = zeros(rows, columns);
        boolean done = CommonOps_DDRM.invert(wrapped(), result.wrapped());
        return done && Double.isFinite(result.norm()) ? Optional.of(result) : Optional.empty();
    }

    public double norm() {
        return Math.sqrt(dot(this));
    }

    public double trace() {
        return CommonOps_DDRM.trace(wrapped());
    }

    public Matrix block(int row, int column, int height, int width) {
        return of(height, width, (i, j) -> get(row + i, column + j));
    }

    public Matrix column(int column) {
        return block(0, column, rows, 1);
    }

    public double[] row(int row) {
        return Arrays.copyOfRange(data, row * columns, (row + 1) * columns);
    }

    DMatrixRMaj wrapped() {
        return DMatrixRMaj.wrap(rows, columns, data);
    }

    /** The symmetric matrix that has this one's lower triangle. */
    public Matrix mirrored() {
        return of(rows, rows, (i, j) -> get(Math.max(i, j), Math.min(i, j)));
    }
}
