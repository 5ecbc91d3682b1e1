package org.latentpanel.results.prediction;

/** What one unit's history says of its other rows. An outcome is a function of an index x'β + ..., plus noise. */
public interface Outlook {
    /**
     * @param loadings of its error on the unit's uncertain coefficients, taken as independent standard normal variables
     */
    record Index(double value, double[] loadings) {}

    /** A forecast and its interval. */
    record Band(double forecast, double low, double high) {}

    Index index(int period, double[] regressors);

    /** The outcome's mean, for an index with this mean and variance. */
    double mean(double index, double variance);

    /** How fast that mean rises with the index. */
    double slope(double index);

    /** The covariance of the noise in two periods, of which the first has an outcome with this mean. */
    double noise(int period, int other, double mean);

    /** @param variance of the index, and {@code noise} that of the noise */
    Band band(double mean, double variance, double noise);

    boolean isBinary();
}
