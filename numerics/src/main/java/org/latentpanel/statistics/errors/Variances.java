package org.latentpanel.statistics.errors;

import java.io.Serializable;
import java.util.List;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The inverse gamma prior of the units' error variances, from the mean and variance of their logs (Smyth, 2004). A
 * unit's moderated variance is {@code (2 scale + SSR_i)/(2 shape + df_i)}, whose denominator is its t's degrees of
 * freedom.
 */
public record Variances(double shape, double scale) implements Serializable {
    private static final double LEAST_SHAPE = 0.1;
    private static final double MOST_SHAPE = 1000;

    public static Variances of(List<WhiteRegression> sample) {
        List<WhiteRegression> units =
                sample.stream().filter(WhiteRegression::hasResiduals).toList();
        double[] logs = units.stream()
                .mapToDouble(unit -> Math.log(unit.squares() / 2) - Gamma.digamma(unit.spare() / 2.0))
                .toArray();
        double chance = units.stream()
                .mapToDouble(unit -> Gamma.trigamma(unit.spare() / 2.0))
                .average()
                .orElse(0);
        double shape = Math.max(LEAST_SHAPE, shape(logs.length < 2 ? 0 : StatUtils.variance(logs) - chance));
        return new Variances(shape, logs.length == 0 ? 1 : Math.exp(StatUtils.mean(logs) + Gamma.digamma(shape)));
    }

    /** The shape whose logs have this variance: the inverse of trigamma(a), which is close to 1/a + 1/2a². */
    public static double shape(double variance) {
        return variance <= 0 ? MOST_SHAPE : Math.min(MOST_SHAPE, (1 + Math.sqrt(1 + 2 * variance)) / (2 * variance));
    }

    public double moderated(WhiteRegression unit) {
        return (2 * scale + (unit.spare() > 0 ? unit.squares() : 0)) / freedom(unit);
    }

    public double freedom(WhiteRegression unit) {
        return 2 * shape + unit.spare();
    }
}
