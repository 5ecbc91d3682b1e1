package org.latentpanel.models.timevarying;

import java.io.Serializable;
import java.util.Arrays;

/** Cubic B-splines on [0, 1], with equally spaced interior knots. They sum to one. */
public record BSplines(int knots) implements Serializable {
    public static final int ORDER = 4;

    public int size() {
        return knots + ORDER;
    }

    /** The knots in order, with each end repeated ORDER times. */
    private double knot(int index) {
        return Math.max(0, Math.min(1, (index - ORDER + 1.0) / (knots + 1)));
    }

    /** All splines at a point, by the recursion of Cox and de Boor. */
    public double[] at(double point) {
        double[] values = new double[size() + 1];
        int last = ORDER - 1 + Math.min(knots, (int) (point * (knots + 1)));
        values[last] = 1;
        for (int degree = 1; degree < ORDER; degree++) {
            for (int j = last - degree; j <= last; j++) {
                double rising = values[j] == 0 ? 0 : values[j] * (point - knot(j)) / (knot(j + degree) - knot(j));
                double falling = values[j + 1] == 0
                        ? 0
                        : values[j + 1] * (knot(j + degree + 1) - point) / (knot(j + degree + 1) - knot(j + 1));
                values[j] = rising + falling;
            }
        }
        return Arrays.copyOf(values, size());
    }
}
