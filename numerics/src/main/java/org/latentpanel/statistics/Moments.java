package org.latentpanel.statistics;

import java.io.Serializable;
import java.util.Arrays;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Pack;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/** The sum of squared residuals of a linear fit as a function of its coefficients: {@code y'y - 2β'X'y + β'X'Xβ}. */
public record Moments(Matrix gram, Matrix cross, double squares) implements Serializable {
    private enum Sum {
        PRODUCTS
    }

    public static Moments of(double[] y, double[][] x) {
        return new Moments(Matrix.cross(x, x), Matrix.cross(x, y), Vectors.dot(y, y));
    }

    /** From the cross-products of the outcome and then the regressors. */
    public static Moments ofProducts(Matrix products) {
        int size = products.rows() - 1;
        return new Moments(products.block(1, 1, size, size), products.block(1, 0, size, 1), products.get(0, 0));
    }

    /** Reads the layout of {@link #write}. */
    public static Moments read(double[] flat, int from, int size) {
        int crossAt = from + size * size;
        return new Moments(
                new Matrix(size, size, Arrays.copyOfRange(flat, from, crossAt)),
                Matrix.vector(Arrays.copyOfRange(flat, crossAt, crossAt + size)),
                flat[crossAt + size]);
    }

    <S> void putIn(Pack<S> pack) {
        pack.put(gram.data()).put(cross.data()).put(squares);
    }

    static <S> Moments read(Pack.Reader<S> numbers, int size) {
        return new Moments(
                new Matrix(size, size, numbers.next(size * size)), Matrix.vector(numbers.next(size)), numbers.next());
    }

    /** Adds them to sums in the layout of {@link #write}. */
    public void addTo(double[] flat) {
        double[] cells = gram.data();
        double[] right = cross.data();
        for (int cell = 0; cell < cells.length; cell++) {
            flat[cell] += cells[cell];
        }
        for (int j = 0; j < right.length; j++) {
            flat[cells.length + j] += right[j];
        }
        flat[cells.length + right.length] += squares;
    }

    public static int width(int size) {
        return size * size + size + 1;
    }

    public void write(double[] flat, int from) {
        int size = size();
        System.arraycopy(gram.data(), 0, flat, from, size * size);
        System.arraycopy(cross.data(), 0, flat, from + size * size, size);
        flat[from + size * size + size] = squares;
    }

    public int size() {
        return cross.rows();
    }

    public double at(Matrix coefficients) {
        return Math.max(0, squares - 2 * cross.dot(coefficients) + gram.quadratic(coefficients));
    }

    /** A least-squares solution; one of many if the regressors are collinear. */
    public Matrix minimiser() {
        return Cholesky.of(gram).solve(cross);
    }

    /** The minimiser that keeps the values of {@code current} where these moments identify none. */
    public Matrix minimiserNear(Matrix current) {
        return current.plus(Cholesky.of(gram).solve(cross.minus(gram.times(current))));
    }

    public double minimum() {
        return at(minimiser());
    }

    /** The cross-products of the outcome and then the regressors, which can be summed as one matrix. */
    public Matrix products() {
        return Matrix.of(
                size() + 1,
                size() + 1,
                (a, b) -> a * b > 0 ? gram.get(a - 1, b - 1) : a + b > 0 ? cross.get(a + b - 1) : squares);
    }

    public static <T> Moments sum(Units<T> units, Fn<T, Moments> own) {
        return ofProducts(units.<Sum>total(
                        (sums, unit) -> sums.add(Sum.PRODUCTS, own.apply(unit).products()))
                .matrix(Sum.PRODUCTS));
    }

    public Moments times(double weight) {
        return new Moments(gram.times(weight), cross.times(weight), squares * weight);
    }
}
