package org.latentpanel.models.likelihood;

import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.results.prediction.Outlook;

/**
 * The outlook of a binary outcome or a count, whose index is normal. The interval of a binary outcome is for its
 * probability. That of a count is for the count itself, from the negative binomial with the right mean and variance.
 *
 * @param coefficients the unit's effect, and then its slopes
 * @param root R, with R'R their covariance
 */
record LikelihoodOutlook(Family family, Matrix coefficients, Matrix root, double dispersion, double critical)
        implements Outlook {
    @Override
    public Index index(int period, double[] regressors) {
        Matrix row = Matrix.of(coefficients.rows(), 1, (j, unused) -> j == 0 ? 1 : regressors[j - 1]);
        double offset = regressors.length >= row.rows() ? regressors[row.rows() - 1] : 0;
        return new Index(row.dot(coefficients) + offset, root.times(row).data());
    }

    /** Exact for a probit and a count. For a logit, by its likeness to a probit (MacKay, 1992). */
    @Override
    public double mean(double index, double variance) {
        return Double.isNaN(index)
                ? index
                : family.mean(family.isBinary() ? index / flattening(variance) : index + variance / 2);
    }

    private double flattening(double variance) {
        return Math.sqrt(1 + (family == Family.LOGIT ? Math.PI / 8 : 1) * variance);
    }

    @Override
    public double slope(double index) {
        return family.slope(index);
    }

    @Override
    public double noise(int period, int other, double mean) {
        return period != other ? 0 : mean * (family.isBinary() ? 1 - mean : dispersion);
    }

    @Override
    public Band band(double mean, double variance, double noise) {
        if (!(mean > 0) || (family.isBinary() && mean == 1)) {
            return new Band(mean, mean, mean);
        }
        if (family.isBinary()) {
            double index = flattening(variance)
                    * (family == Family.LOGIT ? Math.log(mean / (1 - mean)) : Math.sqrt(2) * Erf.erfInv(2 * mean - 1));
            double reach = critical * Math.sqrt(variance);
            return new Band(mean, family.mean(index - reach), family.mean(index + reach));
        }
        double total = Math.max(1.001 * mean, noise + mean * mean * Math.expm1(variance));
        double tail = Family.PROBIT.mean(-critical);
        return new Band(mean, quantile(mean, total, tail), quantile(mean, total, 1 - tail));
    }

    /** The least count at which the negative binomial's distribution function reaches a share. */
    private static double quantile(double mean, double variance, double share) {
        double size = mean * mean / (variance - mean);
        double below = -1;
        double above = Math.ceil(mean + Math.sqrt(variance * share / (1 - share)));
        while (above - below > Math.max(1, 1e-9 * above)) {
            double middle = Math.floor((below + above) / 2);
            boolean reached = Beta.regularizedBeta(mean / variance, size, middle + 1) >= share;
            above = reached ? middle : above;
            below = reached ? below : middle;
        }
        return above;
    }

    @Override
    public boolean isBinary() {
        return family.isBinary();
    }
}
