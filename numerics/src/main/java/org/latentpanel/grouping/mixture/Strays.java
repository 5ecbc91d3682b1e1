package org.latentpanel.grouping.mixture;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.special.Gamma;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * The mixture's outlier component, for units that belong to no group. It is our own and is not estimated: a share of
 * 1%, with {@code b_i ~ Cauchy(m, V_i + D²)}, m the median of the b_i and D three times their 1.4826 MAD.
 *
 * @param root D, which is diagonal
 */
public record Strays(Matrix centre, Matrix root) implements Serializable {
    private static final double SHARE = 0.01;

    /** The median absolute deviation times 1.4826 is the standard deviation of a normal variable. */
    private static final double WIDTH = 3 * 1.4826;

    static Strays of(List<Evidence> sample) {
        int size = sample.get(0).own().length;
        Matrix centre = Matrix.zeros(size, 1);
        Matrix root = Matrix.zeros(size, size);
        for (int j = 0; j < size; j++) {
            int term = j;
            double[] own = sample.stream()
                    .filter(unit -> unit.root()[term * size + term] > 0)
                    .mapToDouble(unit -> unit.own()[term])
                    .toArray();
            double median = Vectors.median(own);
            centre.set(j, 0, median);
            root.set(
                    j,
                    j,
                    WIDTH
                            * Vectors.median(Arrays.stream(own)
                                    .map(value -> Math.abs(value - median))
                                    .toArray()));
        }
        return new Strays(centre, root);
    }

    /** See {@link Evidence#strayDensity}. */
    double logDensity(Evidence unit) {
        var precision = new Precision(root);
        precision.moveTo(unit);
        double distance = precision.pull(unit, centre.data(), 0, new double[centre.rows()]);
        return Math.log(SHARE)
                + constant(1, unit.rank())
                - constant(unit.freedom(), unit.rank())
                + precision.logFactor
                - (1 + unit.rank()) / 2.0 * Math.log(1 + distance);
    }

    /** The log of Γ((ν + r)/2) / (Γ(ν/2) ν^(r/2)). Each two dimensions need only a product. */
    private static double constant(double freedom, int rank) {
        double product = 1;
        for (int step = rank % 2; step < rank; step += 2) {
            product *= (freedom + step) / (2 * freedom);
        }
        double half = rank % 2 == 0
                ? 0
                : Gamma.logGamma((freedom + 1) / 2) - Gamma.logGamma(freedom / 2) - Math.log(freedom) / 2;
        return half + Math.log(product);
    }

    /**
     * The slopes to expect of such a unit.
     *
     * @param precision made of this root
     */
    double[] slopes(Evidence unit, Precision precision) {
        precision.moveTo(unit);
        double[] slopes = new double[centre.rows()];
        precision.pull(unit, centre.data(), 0, slopes);
        for (int j = 0; j < slopes.length; j++) {
            slopes[j] = centre.get(j) + root.get(j, j) * root.get(j, j) * slopes[j];
        }
        return slopes;
    }
}
