package org.latentpanel.noise;

import java.util.stream.IntStream;
import org.latentpanel.calendar.Spacing;
import org.latentpanel.effects.NetSeries;
import org.latentpanel.linalg.Vectors;

/**
 * One unit's restricted likelihood (Patterson and Thompson, 1971) of its errors' first autocorrelation, given the
 * second partial one. A row that has its lags is whitened as {@code (z_t - b z_{t-2}) - a z_{t-1}}, so the
 * cross-products of those rows are {@code A - aB + a²C}, and are summed once for every a. The other rows are added one
 * by one.
 */
final class RestrictedLikelihood {
    private static final double EXPLAINED = 1e-11;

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
        columns = Vectors.concat(Vectors.concat(unit.nuisance(), unit.x()), unit.y());
        steps = Spacing.steps(unit.periods());
        width = columns.length;
        constant = new double[width * width];
        linear = new double[width * width];
        quadratic = new double[width * width];
        work = new double[width * width];
        row = new double[width];
        squares = new double[width];

        breaks = IntStream.range(0, steps.length)
                .filter(t -> !Whitening.hasLags(steps, t, second))
                .toArray();
        double[][] now = Vectors.zeros(width, steps.length);
        double[][] lag = Vectors.zeros(width, steps.length);
        double[][] sum = Vectors.zeros(width, steps.length);
        for (int a = 0; a < width; a++) {
            double[] column = columns[a];
            for (int t = 1; t < column.length; t++) {
                now[a][t] = column[t] - (t > 1 ? second * column[t - 2] : 0);
                lag[a][t] = column[t - 1];
                sum[a][t] = now[a][t] + lag[a][t];
            }
            for (int t : breaks) {
                now[a][t] = 0;
                lag[a][t] = 0;
                sum[a][t] = 0;
            }
            Vectors.dots(now[a], now, 0, a + 1, constant, a * width);
            Vectors.dots(lag[a], lag, 0, a + 1, quadratic, a * width);
            Vectors.dots(sum[a], sum, 0, a + 1, linear, a * width);
            squares[a] = Vectors.dot(column, column) + Double.MIN_NORMAL;
        }
        Vectors.addScaled(linear, -1, constant);
        Vectors.addScaled(linear, -1, quadratic);
    }

    /** Up to a constant; zero for a unit that has nothing to say of ρ. */
    double at(double rho) {
        var errors = new Autoregression(rho, second);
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
