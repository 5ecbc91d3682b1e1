package org.latentpanel.statistics.errors;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.latentpanel.data.calendar.Spacing;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.NetSeries;

/**
 * One unit's restricted likelihood (Patterson and Thompson, 1971) of its errors' first autocorrelation, given the
 * second partial one: {@code -(ln|Σ| + ln|X'Σ⁻¹X| + (T - p) ln SSR)/2}. A row that has its lags is whitened as
 * {@code (z_t - b z_{t-2}) - a z_{t-1}}, so the cross-products of those rows are {@code A - aB + a²C}, and are summed
 * once for every a. The other rows are added one by one.
 */
final class RestrictedLikelihood {
    private static final double EXPLAINED = 1e-11;

    /** A column of which this share is left keeps eleven digits. */
    private static final double WELL_APART = 1e-5;

    private final double[][] columns;
    private final int[] steps;
    private final double second;
    private final int width;
    private final double[] constant;
    private final double[] linear;
    private final double[] quadratic;
    private final int[] breaks;
    private final double[] work;
    private final double[] row;
    private final double[] squares;

    RestrictedLikelihood(NetSeries unit, double second) {
        this.second = second;
        width = unit.nuisance().length + unit.x().length + 1;
        columns = Arrays.copyOf(unit.nuisance(), width);
        System.arraycopy(unit.x(), 0, columns, unit.nuisance().length, unit.x().length);
        columns[width - 1] = unit.y();
        steps = Spacing.steps(unit.periods());
        breaks = Whitening.breaks(steps, second);
        constant = new double[width * width];
        linear = new double[width * width];
        quadratic = new double[width * width];
        work = new double[width * width];
        row = new double[width];
        squares = new double[width];
        double[][] now = second == 0 ? columns : withoutSecondLag();
        for (int at = 0; at < breaks.length; at++) {
            addRun(now, breaks[at] + 1, at + 1 < breaks.length ? breaks[at + 1] : steps.length);
        }
        for (int a = 0; a < width; a++) {
            squares[a] = Vectors.dot(columns[a], columns[a]) + Double.MIN_NORMAL;
        }
    }

    private double[][] withoutSecondLag() {
        double[][] now = new double[width][];
        for (int a = 0; a < width; a++) {
            now[a] = columns[a].clone();
            for (int t = 2; t < steps.length; t++) {
                now[a][t] -= second * columns[a][t - 2];
            }
        }
        return now;
    }

    /** Adds a run of rows that have their lags. */
    private void addRun(double[][] now, int from, int to) {
        for (int a = 0; a < width; a++) {
            for (int b = 0; b <= a; b++) {
                if (second == 0) {
                    addPair(columns[a], columns[b], from, to, a * width + b);
                } else {
                    addPair(now[a], now[b], columns[a], columns[b], from, to, a * width + b);
                }
            }
        }
    }

    /** With one lag, C is A but for the two ends. */
    private void addPair(double[] u, double[] v, int from, int to, int cell) {
        double same = 0;
        double across = 0;
        double lastU = u[from - 1];
        double lastV = v[from - 1];
        double first = lastU * lastV;
        for (int t = from; t < to; t++) {
            same += u[t] * v[t];
            across += u[t] * lastV + lastU * v[t];
            lastU = u[t];
            lastV = v[t];
        }
        constant[cell] += same;
        linear[cell] += across;
        quadratic[cell] += same + (first - lastU * lastV);
    }

    private void addPair(double[] u, double[] v, double[] lagU, double[] lagV, int from, int to, int cell) {
        double same = 0;
        double across = 0;
        double earlier = 0;
        for (int t = from; t < to; t++) {
            same += u[t] * v[t];
            across += u[t] * lagV[t - 1] + lagU[t - 1] * v[t];
            earlier += lagU[t - 1] * lagV[t - 1];
        }
        constant[cell] += same;
        linear[cell] += across;
        quadratic[cell] += earlier;
    }

    /**
     * Leaves the cross-products of the whitened columns in {@code work}, and gives ln |Σ| for innovations of variance
     * one.
     */
    private double whiten(Autoregression errors) {
        double slope = errors.onFirstLag();
        for (int cell = 0; cell < work.length; cell++) {
            work[cell] = constant[cell] + slope * (slope * quadratic[cell] - linear[cell]);
        }
        double determinant = 1;
        double logs = 0;
        for (int t : breaks) {
            double carry = Whitening.carry(steps, t, errors);
            double weight = Whitening.weight(errors, carry);
            for (int a = 0; a < width; a++) {
                row[a] = columns[a][t] - (t == 0 ? 0 : carry * columns[a][t - 1]);
                for (int b = 0; b <= a; b++) {
                    work[a * width + b] += weight * row[a] * row[b];
                }
            }
            determinant /= weight;
            if (determinant > 1e100) {
                logs += Math.log(determinant);
                determinant = 1;
            }
        }
        return logs + Math.log(determinant);
    }

    /** Up to a constant; zero for a unit that has nothing to say of ρ. */
    double at(double rho) {
        double logs = whiten(new Autoregression(rho, second));
        double determinant = 1;
        int spare = steps.length;
        for (int j = 0; j < width - 1; j++) {
            if (share(j) > EXPLAINED) {
                determinant *= share(j);
                spare--;
                eliminate(j);
            }
            if (determinant < 1e-100) {
                logs += Math.log(determinant);
                determinant = 1;
            }
        }
        double residual = share(width - 1);
        return spare < 2 || !(residual > EXPLAINED)
                ? 0
                : -(logs + Math.log(determinant) + spare * Math.log(residual)) / 2;
    }

    /**
     * The whitened moments of the outcome and the {@code size} regressors from column {@code first} on, net of all
     * other columns. Null where some column is so nearly explained by the rest that cross-products would lose digits.
     */
    @Nullable
    Moments moments(Autoregression errors, int first, int size) {
        whiten(errors);
        int others = width - 1 - size;
        int[] order = new int[width];
        for (int j = 0; j < width; j++) {
            order[j] = j < first || j == width - 1 ? j : j < others ? j + size : j - others + first;
        }
        if (first < others) {
            double[] before = work.clone();
            for (int a = 0; a < width; a++) {
                for (int b = 0; b <= a; b++) {
                    work[a * width + b] = before[Math.max(order[a], order[b]) * width + Math.min(order[a], order[b])];
                }
            }
        }
        Moments moments = null;
        for (int j = 0; j < width; j++) {
            if (!(work[j * width + j] > WELL_APART * squares[order[j]])) {
                return null;
            }
            moments = j == others ? trailing(size) : moments;
            eliminate(j);
        }
        return moments;
    }

    private Moments trailing(int size) {
        int from = width - 1 - size;
        double[] gram = new double[size * size];
        double[] cross = new double[size];
        for (int a = 0; a < size; a++) {
            cross[a] = work[(width - 1) * width + from + a];
            for (int b = 0; b <= a; b++) {
                gram[a * size + b] = work[(from + a) * width + from + b];
                gram[b * size + a] = gram[a * size + b];
            }
        }
        return new Moments(new Matrix(size, size, gram), Matrix.vector(cross), work[width * width - 1]);
    }

    /** What is left of a column's sum of squares, over what it had before any whitening. */
    private double share(int column) {
        return work[column * width + column] / squares[column];
    }

    private void eliminate(int column) {
        double inverse = 1 / work[column * width + column];
        for (int a = column + 1; a < width; a++) {
            double factor = work[a * width + column] * inverse;
            for (int b = column + 1; b <= a; b++) {
                work[a * width + b] -= factor * work[b * width + column];
            }
        }
    }
}
