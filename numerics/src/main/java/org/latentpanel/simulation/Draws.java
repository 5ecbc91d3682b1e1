package org.latentpanel.simulation;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.latentpanel.exec.Hashing;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/** Random series for one unit, or for what the units share. The stream depends on the seed and the unit alone. */
final class Draws {
    private static final int MEMORY = 15;
    private static final double[] DECAY =
            IntStream.rangeClosed(1, MEMORY).mapToDouble(j -> Math.pow(j, -3.5)).toArray();

    /** How many periods before the sample {@link #weaklyDependent} uses up. */
    static final int PRESAMPLE = MEMORY - 1;

    private final SplittableRandom random;

    Draws(long seed, long stream) {
        random = new SplittableRandom(Hashing.of(seed, stream));
    }

    double normal() {
        return random.nextGaussian();
    }

    double uniform(double low, double high) {
        return random.nextDouble(low, high);
    }

    double[] normals(int length) {
        double[] values = new double[length];
        Arrays.setAll(values, t -> random.nextGaussian());
        return values;
    }

    double[][] normals(int count, int length) {
        double[][] values = new double[count][];
        Arrays.setAll(values, j -> normals(length));
        return values;
    }

    /** The moving average with weights j^(-3.5), j = 1, 2, ..., cut where they fall below 1e-4. */
    static double[][] weaklyDependent(double[][] shocks) {
        double[][] result = new double[shocks.length][shocks[0].length - PRESAMPLE];
        for (int j = 0; j < shocks.length; j++) {
            for (int t = 0; t < result[j].length; t++) {
                for (int lag = 0; lag < MEMORY; lag++) {
                    result[j][t] += DECAY[lag] * shocks[j][t + PRESAMPLE - lag];
                }
            }
        }
        return result;
    }

    static double[] cumulated(double[] changes) {
        double[] levels = changes.clone();
        for (int t = 1; t < levels.length; t++) {
            levels[t] += levels[t - 1];
        }
        return levels;
    }

    static double[] shifted(double[] values, double shift) {
        return Arrays.stream(values).map(value -> value + shift).toArray();
    }

    /** Xβ + rest. */
    static double[] outcome(double[][] x, double[] coefficients, double[] rest) {
        return Vectors.residuals(rest, x, Matrix.vector(coefficients).times(-1));
    }

    /** Student's t, scaled to variance 1. */
    double student(int freedom) {
        double[] others = normals(freedom);
        return normal() * Math.sqrt((freedom - 2) / Vectors.dot(others, others));
    }

    /** The stationary AR(1) series with these innovations. */
    static double[] autoregressive(double[] innovations, double rho) {
        double[] series = innovations.clone();
        series[0] /= Math.sqrt(1 - rho * rho);
        for (int t = 1; t < series.length; t++) {
            series[t] += rho * series[t - 1];
        }
        return series;
    }

    /**
     * With this chance, mistypes one of a unit's cells: the first column becomes -999, or the second 1,000 times too
     * large.
     */
    void slip(double[][] columns, double chance) {
        if (random.nextDouble() < chance) {
            int column = random.nextInt(Math.min(2, columns.length));
            int row = random.nextInt(columns[0].length);
            columns[column][row] = column == 0 ? -999 : 1000 * columns[column][row];
        }
    }

    /** The arrivals of a process with unit rate. */
    double poisson(double mean) {
        int count = 0;
        for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
            count++;
        }
        return count;
    }
}
