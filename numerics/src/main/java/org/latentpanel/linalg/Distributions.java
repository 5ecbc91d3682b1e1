package org.latentpanel.linalg;

import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/** Tail areas and critical values. Infinite degrees of freedom give the normal and chi-squared limits. */
public final class Distributions {
    private Distributions() {}

    /** P(F(restrictions, freedom) > statistic), computed in the tail so that small values keep their digits. */
    public static double upperF(double statistic, int restrictions, double freedom) {
        if (!Double.isFinite(statistic)) {
            return statistic > 0 ? 0 : Double.NaN;
        }
        return Double.isFinite(freedom)
                ? Beta.regularizedBeta(freedom / (freedom + restrictions * statistic), freedom / 2, restrictions / 2.0)
                : Gamma.regularizedGammaQ(restrictions / 2.0, restrictions * statistic / 2);
    }

    /** The half-width, in standard errors, of a two-sided interval. */
    public static double criticalValue(double level, double freedom) {
        double tail = (1 + level) / 2;
        return Double.isFinite(freedom)
                ? new TDistribution(null, freedom, 1e-12).inverseCumulativeProbability(tail)
                : new NormalDistribution(null, 0, 1).inverseCumulativeProbability(tail);
    }
}
