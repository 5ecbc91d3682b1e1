package org.latentpanel.grouping.mixture;

import org.latentpanel.linalg.Matrix;

/**
 * The inverse of a unit's scale once its slopes are spread: {@code P = (V + LL')⁻¹ = R' C⁻¹ R}, where {@code V⁻¹ = R'R}
 * and {@code C = I + (RL)(RL)'}. One instance serves a run of units.
 */
final class Precision {
    private final int size;
    private final double[] spread;
    private final boolean isZero;
    private final boolean isDiagonal;
    private final double[] product;
    private final double[] upper;
    private final double[] solved;
    private final double[] buffer;

    /** P, by rows. */
    double[] cells;

    /** |C|^(-1/2), as a log. */
    double logFactor;

    /** @param root L */
    Precision(Matrix root) {
        size = root.rows();
        spread = root.data();
        boolean zero = true;
        boolean diagonal = true;
        for (int cell = 0; cell < spread.length; cell++) {
            zero &= spread[cell] == 0;
            diagonal &= spread[cell] == 0 || cell % (size + 1) == 0;
        }
        isZero = zero;
        isDiagonal = diagonal;
        product = new double[size * size];
        upper = new double[size * size];
        solved = new double[size * size];
        buffer = new double[size * size];
        cells = buffer;
    }

    void moveTo(Evidence unit) {
        if (isZero) {
            cells = unit.gram();
            return;
        }
        double[] root = unit.root();
        multiply(root);
        factorise();
        solve(root);
        square();
    }

    /** RL. */
    private void multiply(double[] root) {
        for (int row = 0; row < size; row++) {
            for (int j = 0; j < size; j++) {
                double sum = 0;
                for (int i = isDiagonal ? j : row; i < (isDiagonal ? j + 1 : size); i++) {
                    sum += root[row * size + i] * spread[i * size + j];
                }
                product[row * size + j] = sum;
            }
        }
    }

    /** The upper triangular W with WW' = C, its diagonal inverted. */
    private void factorise() {
        double inverses = 1;
        for (int a = size - 1; a >= 0; a--) {
            for (int b = size - 1; b >= a; b--) {
                // Beside a diagonal L, RL is upper triangular too.
                double value = (a == b ? 1 : 0)
                        + dot(product, a, product, b, isDiagonal ? b : 0, size)
                        - dot(upper, a, upper, b, b + 1, size);
                upper[a * size + b] = a == b ? 1 / Math.sqrt(Math.max(1, value)) : value * upper[b * size + b];
            }
            inverses *= upper[a * size + a];
        }
        logFactor = Math.log(Math.max(Double.MIN_NORMAL, inverses));
    }

    /** S = W⁻¹R, which is upper triangular. Its columns are kept as rows. */
    private void solve(double[] root) {
        for (int a = size - 1; a >= 0; a--) {
            for (int j = a; j < size; j++) {
                solved[j * size + a] =
                        (root[a * size + j] - dot(upper, a, solved, j, a + 1, j + 1)) * upper[a * size + a];
            }
        }
    }

    /** P = S'S. */
    private void square() {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                buffer[i * size + j] = dot(solved, i, solved, j, 0, j + 1);
                buffer[j * size + i] = buffer[i * size + j];
            }
        }
    }

    /** Of a row of each matrix, over some columns. */
    private double dot(double[] left, int one, double[] right, int other, int from, int to) {
        double sum = 0;
        for (int j = from; j < to; j++) {
            sum += left[one * size + j] * right[other * size + j];
        }
        return sum;
    }

    /**
     * Writes {@code u = P (b - α)} for the centre that begins at {@code at}, to the same place in {@code pulls}, and
     * returns (b - α)'u.
     */
    double pull(Evidence unit, double[] centres, int at, double[] pulls) {
        double[] own = unit.own();
        double distance = 0;
        for (int a = 0; a < size; a++) {
            double sum = 0;
            for (int b = 0; b < size; b++) {
                sum += cells[a * size + b] * (own[b] - centres[at + b]);
            }
            pulls[at + a] = sum;
            distance += sum * (own[a] - centres[at + a]);
        }
        return distance > 0 ? distance : 0;
    }

    double trace() {
        double sum = 0;
        for (int j = 0; j < size; j++) {
            sum += cells[j * size + j];
        }
        return sum;
    }
}
