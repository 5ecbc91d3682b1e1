package org.latentpanel.structure;

import java.util.Arrays;
import org.latentpanel.linalg.Matrix;

/**
 * The inverse of a unit's scale once its slopes are spread: {@code P = (V + LL')⁻¹ = R' C⁻¹ R}, where {@code V⁻¹ = R'R}
 * and {@code C = I + (RL)(RL)'}. One instance serves a run of units.
 */
final class Precision {
    private final int size;
    private final double[] spread;
    private final boolean isZero;
    private final double[] product;
    private final double[] lower;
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
        isZero = root.norm() == 0;
        product = new double[size * size];
        lower = new double[size * size];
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
        Arrays.fill(product, 0);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double value = spread[i * size + j];
                for (int row = 0; value != 0 && row <= i; row++) {
                    product[row * size + j] += root[row * size + i] * value;
                }
            }
        }
        factorise();
        Arrays.fill(buffer, 0);
        for (int a = 0; a < size; a++) {
            System.arraycopy(root, a * size, solved, a * size, size);
            for (int b = 0; b < a; b++) {
                double factor = lower[a * size + b];
                for (int j = 0; j < size; j++) {
                    solved[a * size + j] -= factor * solved[b * size + j];
                }
            }
            double inverse = lower[a * size + a];
            for (int j = 0; j < size; j++) {
                solved[a * size + j] *= inverse;
            }
            for (int i = 0; i < size; i++) {
                double value = solved[a * size + i];
                for (int j = 0; j < size; j++) {
                    buffer[i * size + j] += value * solved[a * size + j];
                }
            }
        }
    }

    /** Cholesky's factor of C, with its diagonal inverted. */
    private void factorise() {
        double inverses = 1;
        for (int a = 0; a < size; a++) {
            for (int b = 0; b <= a; b++) {
                double value = a == b ? 1 : 0;
                for (int j = 0; j < size; j++) {
                    value += product[a * size + j] * product[b * size + j];
                }
                for (int j = 0; j < b; j++) {
                    value -= lower[a * size + j] * lower[b * size + j];
                }
                lower[a * size + b] = a == b ? 1 / Math.sqrt(Math.max(1, value)) : value * lower[b * size + b];
            }
            inverses *= lower[a * size + a];
        }
        logFactor = Math.log(Math.max(Double.MIN_NORMAL, inverses));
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
