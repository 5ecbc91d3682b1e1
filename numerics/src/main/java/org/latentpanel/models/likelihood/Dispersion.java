package org.latentpanel.models.likelihood;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.latentpanel.data.RowTags;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.grouping.classo.AssignmentRule;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.UnitLoss;

/**
 * Our own scaling of the units' log likelihoods for the search, as in quasi-likelihood, so that neither the units of a
 * count nor a few large and overdispersed units decide the groups. Each is divided by its mean weight, and a count's
 * also by its Pearson dispersion {@code φ_i = (χ²_i + 4 typical)/(degrees of freedom + 4)}.
 *
 * @param typical the median dispersion, towards which a unit's own is shrunk
 * @param excess a in a count's variance φ_i μ (1 + a μ/m_i), with m_i the unit's mean. Its rows are weighted to suit.
 */
record Dispersion(Likelihood form, Matrix pooled, double typical, double excess) implements Serializable {
    private static final double PRIOR_ROWS = 4;

    private static final double[] EXCESSES = {0, 0.25, 0.5, 1, 2, 4, 8};

    /** @param curved whether a count's variance may grow faster than its mean */
    static Dispersion of(Likelihood form, Matrix pooled, List<Series> sample, boolean curved) {
        double excess = curved && !form.family().isBinary() ? new Dispersion(form, pooled, 1, 0).likeliest(sample) : 0;
        var plain = new Dispersion(form, pooled, 1, excess);
        double median = form.family().isBinary()
                ? 1
                : Vectors.median(sample.stream()
                        .map(series -> plain.own(plain.evened(series)))
                        .filter(loss -> loss.freedom() > form.grouped())
                        .mapToDouble(loss -> loss.moments().minimum() / (loss.freedom() - form.grouped()))
                        .filter(value -> value > 0)
                        .toArray());
        return new Dispersion(form, pooled, median > 0 ? median : 1, excess);
    }

    /** By the normal likelihood of the Pearson residuals from each unit's own fit, each over √(1 - leverage). */
    private double likeliest(List<Series> sample) {
        double[] costs = new double[EXCESSES.length];
        for (Series series : sample) {
            Matrix estimate = ownEstimate(series);
            Likelihood.Profile fit = form.at(series, estimate);
            NetSeries own = form.working(series, estimate);
            double[] residuals = own.residuals(UnitLoss.of(own, 1).ownEstimate());
            double[] leverages = new double[residuals.length];
            for (double[] column :
                    Projection.onto(Vectors.concat(own.x(), own.nuisance())).basis()) {
                Arrays.setAll(leverages, t -> leverages[t] + column[t] * column[t]);
            }
            for (int at = 0; at < costs.length; at++) {
                double[] weights = rowWeights(fit, EXCESSES[at]);
                double squares = 0;
                double logs = 0;
                for (int t = 0; t < weights.length; t++) {
                    squares += weights[t] * residuals[t] * residuals[t] / Math.max(0.1, 1 - leverages[t]);
                    logs += Math.log(weights[t]);
                }
                costs[at] += squares > 0 ? weights.length * Math.log(squares) - logs : 0;
            }
        }
        return EXCESSES[AssignmentRule.least(costs, costs.length)[0]];
    }

    private static double[] rowWeights(Likelihood.Profile fit, double excess) {
        double[] means = Arrays.stream(fit.index()).map(Math::exp).toArray();
        double mean = Vectors.sum(means) / means.length;
        return Arrays.stream(means).map(own -> 1 / (1 + excess * own / mean)).toArray();
    }

    /** With the row weights that the variance function calls for, and weights that average one. */
    private Series evened(Series series) {
        double[] weights = Weights.orOnes(series).clone();
        if (excess > 0) {
            double[] own = rowWeights(form.at(series, ownEstimate(series)), excess);
            Arrays.setAll(weights, t -> weights[t] * own[t]);
        }
        return divided(series.with(series.tags().withRows(new RowTags(series.periods(), weights, null, false))), 1);
    }

    Series apply(Series series) {
        Series relative = series.tags().rows().weights() == null ? series : divided(series, 1);
        if (form.family().isBinary() || !form.varies(series)) {
            return relative;
        }
        Series evened = excess > 0 ? evened(series) : relative;
        UnitLoss own = own(evened);
        return divided(
                evened,
                (own.moments().minimum() + PRIOR_ROWS * typical)
                        / (Math.max(0, own.freedom() - form.grouped()) + PRIOR_ROWS));
    }

    private UnitLoss own(Series series) {
        return UnitLoss.of(working(series), 1);
    }

    NetSeries working(Series series) {
        return form.working(series, ownEstimate(series));
    }

    /** A count's, where that exists. Otherwise the pooled one. */
    private Matrix ownEstimate(Series series) {
        Matrix at = pooled.times(1);
        if (!form.family().isBinary()) {
            Maximum own = Maximum.own(form, series, pooled);
            at.place(0, 0, own.exists() ? own.coefficients().get(0) : pooled);
        }
        return at;
    }

    private static Series divided(Series series, double divisor) {
        double[] weights = Weights.orOnes(series);
        return series.with(series.tags()
                .withRows(new RowTags(
                        series.periods(), Vectors.scaled(weights, 1 / (divisor * Weights.mean(series))), null, false)));
    }
}
