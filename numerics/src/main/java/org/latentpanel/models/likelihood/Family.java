package org.latentpanel.models.likelihood;

/** The distribution of an outcome given its index η. */
enum Family {
    PROBIT,
    LOGIT,
    POISSON;

    /** Keeps an exponential finite. */
    private static final double LARGEST_INDEX = 300;

    boolean isBinary() {
        return this != POISSON;
    }

    boolean admits(double y) {
        return isBinary() ? y == 0 || y == 1 : y >= 0;
    }

    /** Without the terms that are free of η. */
    double logLikelihood(double y, double index) {
        double signed = y > 0 ? index : -index;
        return switch (this) {
            case PROBIT -> Normal.logProbability(signed);
            case LOGIT -> Math.min(0, signed) - Math.log(1 + Math.exp(-Math.abs(signed)));
            case POISSON -> y * index - mean(index);
        };
    }

    double score(double y, double index) {
        double sign = y > 0 ? 1 : -1;
        return switch (this) {
            case PROBIT -> sign * Normal.hazard(sign * index);
            case LOGIT -> sign / (1 + Math.exp(sign * index));
            case POISSON -> y - mean(index);
        };
    }

    /** Minus the second derivative of the log likelihood, given the first. */
    double curvature(double index, double score) {
        return switch (this) {
            case PROBIT -> Math.max(0, score * (score + index));
            case LOGIT -> Math.abs(score) * (1 - Math.abs(score));
            case POISSON -> mean(index);
        };
    }

    /** The curvature's expectation. */
    double information(double index) {
        return this == PROBIT ? Normal.hazard(index) * Normal.hazard(-index) : slope(index);
    }

    double mean(double index) {
        return this == POISSON ? Math.exp(Math.min(LARGEST_INDEX, index)) : Math.exp(logLikelihood(1, index));
    }

    /** The mean's first derivative. */
    double slope(double index) {
        return switch (this) {
            case PROBIT -> Normal.density(index);
            case LOGIT -> Math.pow(2 * Math.cosh(index / 2), -2);
            case POISSON -> mean(index);
        };
    }

    /** F''/F', for the mean F. */
    double bend(double index) {
        return switch (this) {
            case PROBIT -> -index;
            case LOGIT -> -Math.tanh(index / 2);
            case POISSON -> 1;
        };
    }

    /** -(F''/F')'. */
    double bendRate(double index) {
        return this == PROBIT ? 1 : this == LOGIT ? 2 * slope(index) : 0;
    }

    /** F'''/F'. */
    double twist(double index) {
        return switch (this) {
            case PROBIT -> index * index - 1;
            case LOGIT -> 1 - 6 * slope(index);
            case POISSON -> 1;
        };
    }
}
