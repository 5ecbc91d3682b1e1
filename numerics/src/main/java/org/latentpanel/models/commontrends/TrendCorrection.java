package org.latentpanel.models.commontrends;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.Shortage;
import org.latentpanel.Text;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.models.factors.BesideFactors;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.factors.FactorRegression;
import org.latentpanel.statistics.factors.Factors;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.Endogeneity;
import org.latentpanel.statistics.inference.LeadsAndLags;
import org.latentpanel.statistics.inference.LongRun;
import org.latentpanel.statistics.inference.SlopeNoise;

/**
 * The bias corrections of Huang (2018), section 2.3.4, with all factors projected out.
 *
 * <p>With P the projection on the factors and effects, E[x'(I - P)u] is {@code T Δ_xu - κ Ω_xu}, where {@code κ =
 * Σ_{s≤t} P[t,s]}. The paper writes (T - κ) Δ_xu, which is the same only without serial correlation. The fully modified
 * error has no long-run covariance with Δx, so its term is T Δ⁺.
 *
 * <p>Kernel estimates miss much of a persistent error's bias. Dynamic OLS, which is ours, takes from the outcome the
 * errors' fit on the changes of x instead.
 *
 * @param window the leads and lags of dynamic OLS
 * @param decay of the weights with which all earlier changes form one more regressor: the errors' autocorrelation
 */
record TrendCorrection(BiasCorrection kind, Effects effects, LongRun longRun, int window, double decay)
        implements FactorRegression.Correction {
    private static final double PERSISTENT = 0.2;

    /** Each lead and lag costs precision, so by default there is one of each only where the errors call for it. */
    static TrendCorrection of(Panel net, SharedOptions options, Factors factors, double persistence) {
        boolean dynamic = options.correction() == BiasCorrection.DOLS;
        Fn<Series, NetSeries> regression = BesideFactors.unprojected(net, options.effects(), factors);
        int window = options.leadsLags()
                .orElseGet(() -> dynamic
                                && (persistence > PERSISTENT
                                        || LeadsAndLags.needsLeads(
                                                Lists.map(net.draw(SlopeNoise.SAMPLE, 0), regression::apply)))
                        ? 1
                        : 0);
        int size = net.regressors().size();
        if (dynamic
                && (2 * window + 3) * size
                                + factors.withEffects(options.effects()).rank()
                        >= net.periods().length) {
            throw Shortage.PERIODS.refusal(Text.format(
                    "Too few periods for %s with %d leads and lags beside the factors. Lower --leads-lags, or"
                            + " pass --bias-correction cup.",
                    Text.count(size, "regressor"), window));
        }
        return new TrendCorrection(
                options.correction(), options.effects(), options.longRun(), window, Math.max(0, persistence));
    }

    @Override
    public FactorRegression.Adjustment of(Series series, double[] residuals, Projection nuisance) {
        if (kind == BiasCorrection.DOLS) {
            return dynamic(series, residuals, nuisance);
        }
        int length = series.length();
        int size = series.values().length - 1;
        boolean modified = kind == BiasCorrection.FM || kind == BiasCorrection.CUP;
        double[][] shocks = nuisance.residuals(
                Arrays.stream(series.regressors()).map(TrendCorrection::changes).toArray(double[][]::new));
        var endogeneity = new Endogeneity(residuals, shocks, series.periods(), longRun, 0);
        Endogeneity.Link own = endogeneity.link(residuals);
        // For a unit vector b, Σ_{s≤t} b_t b_s is ((Σ b)² + 1)/2.
        double kappa = Arrays.stream(nuisance.basis())
                .mapToDouble(direction -> (Math.pow(Vectors.sum(direction), 2) + 1) / 2)
                .sum();
        return new FactorRegression.Adjustment(modified ? own.modifiedVariance() : own.variance(), errors -> {
            if (kind == BiasCorrection.NONE) {
                return new FactorRegression.Bias(new double[length], Matrix.zeros(size, 1));
            }
            Endogeneity.Link link = errors == residuals ? own : endogeneity.link(errors);
            return modified
                    ? new FactorRegression.Bias(
                            Vectors.residuals(
                                    new double[length], shocks, link.feedback().times(-1)),
                            link.modifiedSerial().times(length))
                    : new FactorRegression.Bias(
                            new double[length], link.serial().times(length).plus(-kappa, link.cross()));
        });
    }

    /** A change outside the sample is no part of x within it, so it counts as zero and no row is lost. */
    private FactorRegression.Adjustment dynamic(Series series, double[] residuals, Projection nuisance) {
        int length = series.length();
        List<double[]> columns = new ArrayList<>();
        for (double[] x : series.regressors()) {
            double[] changes = series.differenced(x);
            changes[0] = 0;
            for (int lag = -window; lag <= window + 1; lag++) {
                double[] column = new double[length];
                for (int t = Math.max(0, lag); t < Math.min(length, length + lag); t++) {
                    column[t] = changes[t - lag] + (lag > window && t > 0 ? decay * column[t - 1] : 0);
                }
                columns.add(column);
            }
        }
        Projection shocks = Projection.onto(nuisance.residuals(columns.toArray(double[][]::new)));
        double variance = longRun.of(new double[][] {shocks.residual(residuals)}, series.periods())
                .twoSided()
                .get(0);
        return new FactorRegression.Adjustment(variance, errors -> {
            double[] fit = errors.clone();
            Vectors.addScaled(fit, -1, shocks.residual(errors));
            return new FactorRegression.Bias(fit, Matrix.zeros(series.values().length - 1, 1));
        });
    }

    /** The changes less their mean, since a drift is no shock. The first period has none and gets zero. */
    private static double[] changes(double[] levels) {
        double drift = (levels[levels.length - 1] - levels[0]) / (levels.length - 1);
        double[] changes = new double[levels.length];
        for (int t = 1; t < levels.length; t++) {
            changes[t] = levels[t] - levels[t - 1] - drift;
        }
        return changes;
    }
}
