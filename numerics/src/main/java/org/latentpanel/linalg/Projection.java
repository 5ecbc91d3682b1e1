package org.latentpanel.linalg;

import java.io.Serializable;
import java.util.Arrays;

/** Removes from a series its least-squares fit on some columns, which may be collinear. */
public record Projection(double[][] basis) implements Serializable {
    /** What is left of a series is rounding error when its sum of squares falls below this share. */
    private static final double ROUNDING = 1e-24;

    private static final double COLLINEAR = 1e-14;

    /** Orthonormalises the columns by modified Gram-Schmidt. */
    public static Projection onto(double[]... columns) {
        return overwriting(copy(columns));
    }

    private static double[][] copy(double[][] columns) {
        double[][] copies = new double[columns.length][];
        for (int j = 0; j < copies.length; j++) {
            copies[j] = columns[j].clone();
        }
        return copies;
    }

    /** The same in the columns' own arrays, which the caller gives up. */
    public static Projection overwriting(double[][] rests) {
        double[] weights = new double[rests.length];
        double[] sizes = new double[rests.length];
        for (int j = 1; j < rests.length; j++) {
            sizes[j] = Vectors.dot(rests[j], rests[j]);
        }
        int rank = 0;
        for (int j = 0; j < rests.length; j++) {
            double[] direction = rests[j];
            double squares = Vectors.dot(direction, direction);
            if (squares > COLLINEAR * (rank == 0 ? squares : sizes[j])) {
                double factor = 1 / Math.sqrt(squares);
                for (int t = 0; t < direction.length; t++) {
                    direction[t] *= factor;
                }
                remove(direction, rests, j + 1, weights);
                rests[rank++] = direction;
            }
        }
        return new Projection(rank == rests.length ? rests : Arrays.copyOf(rests, rank));
    }

    /**
     * Takes a direction out of the series from the one given on, and leaves how much of it each had in {@code weights}.
     */
    private static void remove(double[] direction, double[][] series, int from, double[] weights) {
        Vectors.dots(direction, series, from, series.length, weights, 0);
        for (int j = from; j < series.length; j++) {
            Vectors.addScaled(series[j], -weights[j], direction);
        }
    }

    public int rank() {
        return basis.length;
    }

    /** The residual; exactly zero if the columns explain the series, so that rounding is never taken for variation. */
    public double[] residual(double[] series) {
        double[] rest = series.clone();
        double explained = 0;
        for (double[] direction : basis) {
            double weight = Vectors.dot(rest, direction);
            explained += weight * weight;
            Vectors.addScaled(rest, -weight, direction);
        }
        dropRounding(rest, explained);
        return rest;
    }

    public double[][] residuals(double[][] series) {
        return removeFrom(copy(series));
    }

    /** The same in the series' own arrays. */
    public double[][] removeFrom(double[][] rests) {
        double[] weights = new double[rests.length];
        double[] explained = new double[rests.length];
        for (double[] direction : basis) {
            remove(direction, rests, 0, weights);
            for (int j = 0; j < weights.length; j++) {
                explained[j] += weights[j] * weights[j];
            }
        }
        for (int j = 0; j < rests.length; j++) {
            dropRounding(rests[j], explained[j]);
        }
        return rests;
    }

    /** Zeroes a residual that is rounding error beside the sum of squares {@code explained}. */
    public static void dropRounding(double[] residual, double explained) {
        double floor = ROUNDING * explained;
        double squares = 0;
        for (int t = 0; t < residual.length && squares <= floor; t++) {
            squares += residual[t] * residual[t];
        }
        if (squares <= floor) {
            Arrays.fill(residual, 0);
        }
    }

    /** The same span on some of the rows. */
    public Projection onRows(int[] rows) {
        return onto(Arrays.stream(basis)
                .map(column ->
                        Arrays.stream(rows).mapToDouble(row -> column[row]).toArray())
                .toArray(double[][]::new));
    }
}
