package org.latentpanel.statistics.inference;

/** Lag windows of long-run covariance estimators, with the constants of Andrews (1991), equation 6.2. */
public enum Kernel {
    BARTLETT(1, 1.1447),
    PARZEN(2, 2.6614),
    QUADRATIC_SPECTRAL(2, 1.3221);

    private final int order;
    private final double constant;

    Kernel(int order, double constant) {
        this.order = order;
        this.constant = constant;
    }

    /** The weight of a lag that is the fraction {@code x} of the bandwidth. */
    public double weight(double x) {
        return switch (this) {
            case BARTLETT -> Math.max(0, 1 - x);
            case PARZEN -> x <= 0.5 ? 1 - 6 * x * x * (1 - x) : 2 * Math.pow(Math.max(0, 1 - x), 3);
            case QUADRATIC_SPECTRAL -> {
                double z = 6 * Math.PI * x / 5;
                yield z < 1e-4 ? 1 : 3 / (z * z) * (Math.sin(z) / z - Math.cos(z));
            }
        };
    }

    /** The longest lag with any weight. */
    int reach(double bandwidth) {
        return this == QUADRATIC_SPECTRAL ? Integer.MAX_VALUE : (int) Math.ceil(bandwidth) - 1;
    }

    /** The optimal bandwidth if the columns are AR(1) with these coefficients and equal innovation variances. */
    double plugInBandwidth(double[] autocorrelations, int length) {
        double top = 0;
        double bottom = 0;
        for (double rho : autocorrelations) {
            double spectrum = 1 / square(square(1 - rho));
            top += 4 * rho * rho * spectrum / square(order == 1 ? 1 - rho * rho : square(1 - rho));
            bottom += spectrum;
        }
        return constant * Math.pow(length * top / bottom, 1.0 / (2 * order + 1));
    }

    private static double square(double value) {
        return value * value;
    }
}
