package org.latentpanel.grouping.classo;

import java.util.Arrays;

/**
 * Loops over the first {@code n} lanes. Each is kept small and free of branches, or the compiler would not vectorise
 * it: three terms fit its limit, and four do not.
 */
final class Lanes {
    private Lanes() {}

    /** target = Σ_j left_j ∘ right[from + j × stride]. */
    static void products(double[] target, double[][] left, double[][] right, int from, int stride, int n) {
        int j = left.length % 3;
        if (j == 0) {
            Arrays.fill(target, 0, n, 0);
        } else if (j == 1) {
            product(target, left[0], right[from], n);
        } else {
            twoProducts(target, left[0], right[from], left[1], right[from + stride], n);
        }
        for (int at = from + j * stride; j < left.length; j += 3, at += 3 * stride) {
            addThree(
                    target,
                    left[j],
                    right[at],
                    left[j + 1],
                    right[at + stride],
                    left[j + 2],
                    right[at + 2 * stride],
                    n);
        }
    }

    private static void twoProducts(double[] target, double[] a, double[] b, double[] c, double[] d, int n) {
        for (int i = 0; i < n; i++) {
            target[i] = a[i] * b[i] + c[i] * d[i];
        }
    }

    private static void addThree(
            double[] target, double[] a, double[] b, double[] c, double[] d, double[] e, double[] f, int n) {
        for (int i = 0; i < n; i++) {
            target[i] += a[i] * b[i] + c[i] * d[i] + e[i] * f[i];
        }
    }

    static void product(double[] target, double[] left, double[] right, int n) {
        for (int i = 0; i < n; i++) {
            target[i] = left[i] * right[i];
        }
    }

    static void multiply(double[] target, double[] left, double[] right, int n) {
        for (int i = 0; i < n; i++) {
            target[i] *= left[i] * right[i];
        }
    }

    /** target -= Σ_l factors_l rows[from + l]. */
    static void subtract(double[] target, double[] factors, double[][] rows, int from, int n) {
        int l = 0;
        for (; l + 2 < factors.length; l += 3) {
            subtractThree(target, factors, l, rows, from + l, n);
        }
        for (; l < factors.length; l++) {
            double factor = factors[l];
            double[] row = rows[from + l];
            for (int i = 0; i < n; i++) {
                target[i] -= factor * row[i];
            }
        }
    }

    private static void subtractThree(double[] target, double[] factors, int l, double[][] rows, int at, int n) {
        double p = factors[l];
        double q = factors[l + 1];
        double r = factors[l + 2];

        double[] a = rows[at];
        double[] b = rows[at + 1];
        double[] c = rows[at + 2];

        for (int i = 0; i < n; i++) {
            target[i] -= p * a[i] + q * b[i] + r * c[i];
        }
    }

    /** Four running sums, so that each addition need not wait for the one before. */
    static double sum(double[] values, int n) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = 0;
        for (; i + 3 < n; i += 4) {
            first += values[i];
            second += values[i + 1];
            third += values[i + 2];
            fourth += values[i + 3];
        }
        for (; i < n; i++) {
            first += values[i];
        }
        return (first + second) + (third + fourth);
    }
}
