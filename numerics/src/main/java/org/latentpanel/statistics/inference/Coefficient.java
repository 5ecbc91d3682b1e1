package org.latentpanel.statistics.inference;

import java.io.Serializable;
import org.latentpanel.linalg.Distributions;

/** A row of the coefficient table. NaN stands for a value that does not exist, and is written as an empty cell. */
public record Coefficient(
        int group,
        String term,
        double estimate,
        double stdError,
        double statistic,
        double pValue,
        double confLow,
        double confHigh,
        double classoEstimate,
        double postLassoEstimate,
        double meanGroupEstimate,
        double meanGroupStdError)
        implements Serializable {
    /** The other estimates of a coefficient, which stand beside the reported one. */
    public record Others(double centre, double postLasso, double meanGroup, double meanGroupStdError) {
        public static final Others NONE = new Others(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }

    /**
     * @param group its number in the output, from one
     * @param index of the term in the estimate
     */
    public static Coefficient of(
            int group, String term, int index, GroupEstimate estimate, Others others, double level) {
        return of(
                group,
                term,
                estimate.coefficients().get(index),
                estimate.covariance().get(index, index),
                estimate.freedom(),
                others,
                level);
    }

    public static Coefficient of(
            int group, String term, double value, double variance, double freedom, Others others, double level) {
        double critical = Distributions.criticalValue(level, freedom);
        double error = Double.isNaN(value) ? Double.NaN : Math.sqrt(Math.max(0, variance));
        double statistic = error > 0 ? value / error : Double.NaN;
        return new Coefficient(
                group,
                term,
                value,
                error,
                statistic,
                Distributions.upperF(statistic * statistic, 1, freedom),
                value - critical * error,
                value + critical * error,
                Double.isNaN(value) ? Double.NaN : others.centre,
                others.postLasso,
                others.meanGroup,
                others.meanGroupStdError);
    }
}
