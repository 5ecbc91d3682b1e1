package org.latentpanel.statistics.inference;

import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.linalg.Distributions;
import org.latentpanel.linalg.Matrix;

/**
 * The half-width, in standard errors, of a band that holds a whole curve, by the tube formula of Hotelling (1939): it
 * is left with a chance of at most {@code P(|t| > c) + (L/π) (1 + c²/ν)^(-ν/2)}, where L is the length of the path that
 * the standardised estimate traces on the sphere.
 */
public final class UniformBand {
    private static final int BISECTIONS = 50;

    private UniformBand() {}

    /** @param points the curve in each period as weights on the coefficients; NaN where it is not estimated */
    public static double criticalValue(List<Matrix> points, Matrix covariance, double level, double freedom) {
        List<Matrix> known =
                points.stream().filter(point -> covariance.quadratic(point) > 0).toList();
        double length = IntStream.range(1, known.size())
                .mapToDouble(t -> {
                    double scale =
                            Math.sqrt(covariance.quadratic(known.get(t)) * covariance.quadratic(known.get(t - 1)));
                    return Math.acos(Math.min(
                            1, Math.abs(known.get(t).dot(covariance.times(known.get(t - 1)))) / scale));
                })
                .sum();
        double low = 0;
        double high = Distributions.criticalValue(1 - (1 - level) / Math.max(1, known.size()), freedom);
        for (int step = 0; step < BISECTIONS; step++) {
            double middle = (low + high) / 2;
            double square = middle * middle;
            double tube =
                    Double.isFinite(freedom) ? Math.pow(1 + square / freedom, -freedom / 2) : Math.exp(-square / 2);
            boolean narrow = Distributions.upperF(square, 1, freedom) + length / Math.PI * tube > 1 - level;
            low = narrow ? middle : low;
            high = narrow ? high : middle;
        }
        return high;
    }
}
