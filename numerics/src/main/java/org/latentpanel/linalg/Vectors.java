package org.latentpanel.linalg;

import java.util.Arrays;

/** Kernels on series held as plain arrays. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] left, double[] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            sum += left[i] * right[i];
        }
        return sum;
    }

    public static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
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

    /** The columns of both, side by side. */
    public static double[][] concat(double[][] left, double[]... right) {
        double[][] result = Arrays.copyOf(left, left.length + right.length);
        System.arraycopy(right, 0, result, left.length, right.length);
        return result;
    }
}
