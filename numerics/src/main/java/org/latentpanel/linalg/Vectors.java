package org.latentpanel.linalg;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;

/** Kernels on series held as plain arrays. */
public final class Vectors {
    private static final AtomicReferenceArray<double[]> ONES = new AtomicReferenceArray<>(512);

    private Vectors() {}

    /** Four running sums, so that each addition need not wait for the one before. */
    public static double dot(double[] left, double[] right) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = 0;
        for (; i + 3 < left.length; i += 4) {
            first += left[i] * right[i];
            second += left[i + 1] * right[i + 1];
            third += left[i + 2] * right[i + 2];
            fourth += left[i + 3] * right[i + 3];
        }
        for (; i < left.length; i++) {
            first += left[i] * right[i];
        }
        return (first + second) + (third + fourth);
    }

    /**
     * The products of one series with each of some others, put at {@code offset} plus the other's index. Four at a time
     * share its loads.
     */
    public static void dots(double[] one, double[][] others, int from, int to, double[] target, int offset) {
        int j = from;
        for (; j + 3 < to; j += 4) {
            double[] a = others[j];
            double[] b = others[j + 1];
            double[] c = others[j + 2];
            double[] d = others[j + 3];
            double first = 0;
            double second = 0;
            double third = 0;
            double fourth = 0;
            for (int t = 0; t < one.length; t++) {
                double value = one[t];
                first += value * a[t];
                second += value * b[t];
                third += value * c[t];
                fourth += value * d[t];
            }
            target[offset + j] = first;
            target[offset + j + 1] = second;
            target[offset + j + 2] = third;
            target[offset + j + 3] = fourth;
        }
        for (; j < to; j++) {
            target[offset + j] = dot(one, others[j]);
        }
    }

    /** Java's own allocation of a two-dimensional array calls into the runtime, and is several times slower. */
    public static double[][] zeros(int columns, int length) {
        double[][] result = new double[columns][];
        for (int j = 0; j < columns; j++) {
            result[j] = new double[length];
        }
        return result;
    }

    /** A series of ones, which is shared and must not be changed. */
    public static double[] ones(int length) {
        double[] ones = length < ONES.length() ? ONES.get(length) : null;
        if (ones == null) {
            ones = new double[length];
            Arrays.fill(ones, 1);
            if (length < ONES.length()) {
                ONES.set(length, ones);
            }
        }
        return ones;
    }

    /** Of two series that need no centring; NaN if either is zero. */
    public static double correlation(double[] left, double[] right) {
        return dot(left, right) / Math.sqrt(dot(left, left) * dot(right, right));
    }

    public static double sum(double[] values) {
        double even = 0;
        double odd = 0;
        int i = 0;
        for (; i + 1 < values.length; i += 2) {
            even += values[i];
            odd += values[i + 1];
        }
        return even + odd + (i < values.length ? values[i] : 0);
    }

    /** target += factor × values. */
    public static void addScaled(double[] target, double factor, double[] values) {
        for (int i = 0; i < target.length; i++) {
            target[i] += factor * values[i];
        }
    }

    public static double[] scaled(double[] values, double factor) {
        double[] result = new double[values.length];
        for (int i = 0; i < result.length; i++) {
            result[i] = factor * values[i];
        }
        return result;
    }

    /** y - Xb, for X given as an array of columns. */
    public static double[] residuals(double[] y, double[][] x, Matrix coefficients) {
        double[] result = y.clone();
        for (int j = 0; j < x.length; j++) {
            addScaled(result, -coefficients.get(j), x[j]);
        }
        return result;
    }

    /** The rows of {@code weights} applied to the series. */
    public static double[][] mix(Matrix weights, double[][] series) {
        double[][] mixed = zeros(weights.rows(), series[0].length);
        for (int i = 0; i < mixed.length; i++) {
            for (int j = 0; j < series.length; j++) {
                addScaled(mixed[i], weights.get(i, j), series[j]);
            }
        }
        return mixed;
    }

    /** The columns of both, side by side. */
    public static double[][] concat(double[][] left, double[]... right) {
        double[][] result = Arrays.copyOf(left, left.length + right.length);
        System.arraycopy(right, 0, result, left.length, right.length);
        return result;
    }

    /** The value below which this share of the values lies; zero if there are none. */
    public static double quantile(double[] values, double share) {
        if (values.length == 0) {
            return 0;
        }
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double place = share * (sorted.length - 1);
        return (sorted[(int) Math.floor(place)] + sorted[(int) Math.ceil(place)]) / 2;
    }

    public static double median(double[] values) {
        return quantile(values, 0.5);
    }

    /** Adds {@code factor} times vv' to the lower triangle of a square matrix, given by rows. */
    public static void addOuter(double[] lower, double factor, double[] values) {
        for (int a = 0; a < values.length; a++) {
            double value = factor * values[a];
            int row = a * values.length;
            if (value != 0) {
                for (int b = 0; b <= a; b++) {
                    lower[row + b] += value * values[b];
                }
            }
        }
    }

    /** A symmetric matrix, of which only the lower triangle is read, times a vector. */
    public static double[] timesLower(double[] lower, double[] values) {
        double[] result = new double[values.length];
        for (int a = 0; a < values.length; a++) {
            int row = a * values.length;
            double sum = lower[row + a] * values[a];
            for (int b = 0; b < a; b++) {
                sum += lower[row + b] * values[b];
                result[b] += lower[row + b] * values[a];
            }
            result[a] += sum;
        }
        return result;
    }
}
