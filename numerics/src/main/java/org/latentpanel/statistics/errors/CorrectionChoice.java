package org.latentpanel.statistics.errors;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.NetSeries;

/**
 * Our own choice between dynamic OLS and the error-correction form, to correct a cointegrating regression.
 *
 * <p>Dynamic OLS with q lags keeps a bias of about {@code b = r ρ^(q+1) / √(1 - r²)} in a unit's standard errors, where
 * r is the correlation of the errors' innovations with the regressors' changes. The error-correction form has none. But
 * it finds the slopes from (1 - ρ) x_{t-1} alone, and so is all noise as ρ nears one. It is used where its variance is
 * at most {@code min(1.4 + 3 N b², 6)} times that of dynamic OLS.
 */
final class CorrectionChoice {
    private static final double FREE = 1.4;

    private static final double PER_BIAS = 3;
    private static final double MOST = 6;
    private static final int SAMPLE = 500;

    private CorrectionChoice() {}

    /**
     * The model of a correction's regression. Its ρ is its own, since leads and lags that are left out distort it.
     *
     * @param first the model of the regression that is corrected
     */
    static ErrorModel of(ErrorModel first, UnitDesign.Correction correction, List<Series> sample) {
        UnitDesign design = first.design().of(correction);
        if (!design.isAutoregressive()) {
            return new ErrorModel(design, first.persistence(), first.variances(), first.inflation(), first.shared());
        }
        ErrorModel correcting = ErrorModel.of(design, sample);
        ErrorModel plain = correcting.with(UnitDesign.Errors.UNWHITENED);
        List<double[]> ratios = new ArrayList<>();
        List<double[]> correlations = new ArrayList<>();
        for (Series series : Lists.first(sample, SAMPLE)) {
            NetSeries unit = correcting.regression(series);
            WhiteRegression own = correcting.whiten(unit);
            WhiteRegression other = plain.whiten(unit);
            double[] variances = correcting.estimate(own, own).variances();
            double[] others = plain.estimate(other, own).variances();
            ratios.add(IntStream.range(0, others.length)
                    .mapToDouble(j -> variances[j] / others[j])
                    .toArray());
            correlations.add(feedback(correcting.shared().removeFrom(unit, design.size()), other.own(), own.filter()));
        }
        int columns = correlations.get(0).length;
        double squared = Math.min(
                0.9,
                IntStream.range(0, columns)
                        .mapToObj(j -> MeanShift.column(correlations, j))
                        .mapToDouble(values -> values.length == 0 ? 0 : Math.pow(StatUtils.mean(values), 2))
                        .sum());
        double beyond = new Autoregression(
                        correcting.persistence().typical(),
                        correcting.persistence().second())
                .correlation((columns / design.size() + 1) / 2);
        double allowed = Math.min(MOST, FREE + PER_BIAS * sample.size() * beyond * beyond * squared / (1 - squared));
        return IntStream.range(0, design.size()).allMatch(j -> Vectors.median(MeanShift.column(ratios, j)) <= allowed)
                ? correcting
                : ErrorModel.of(plain.design(), sample);
    }

    /** The correlation of the innovations, at these long-run slopes, with each lead and lag. */
    private static double[] feedback(NetSeries unit, Matrix slopes, Whitening filter) {
        Projection nuisance = Projection.onto(filter.apply(unit.nuisance(), 0, unit.nuisance().length));
        double[] innovations = nuisance.residual(
                filter.apply(Vectors.residuals(unit.y(), Arrays.copyOf(unit.x(), slopes.rows()), slopes)));
        return Arrays.stream(unit.x(), slopes.rows(), unit.x().length)
                .map(column -> nuisance.residual(filter.scaled(column)))
                .mapToDouble(change -> Vectors.correlation(innovations, change))
                .toArray();
    }
}
