package org.latentpanel.models.interactive;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.data.Panel;
import org.latentpanel.exec.Totals;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.statistics.factors.Factors;
import org.latentpanel.statistics.factors.QuasiLikelihood;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.GroupEstimate;
import org.latentpanel.statistics.inference.LongRun;

/**
 * The steps of Lu and Su (2015): least squares with all regressors and the most factors; its bias correction; the
 * {@link GroupLasso}, with adaptive weights from that fit; and a corrected refit of the model that it selects.
 *
 * @param first the bias-corrected first fit
 * @param selection empty if nothing is selected
 * @param estimate of all regressors, with zero for the dropped ones
 * @param rival the slopes at another minimum that fits almost as well
 */
record InteractiveFit(
        QuasiLikelihood.Minimum first,
        Optional<Selection> selection,
        int factors,
        GroupEstimate estimate,
        boolean converged,
        Optional<String> rival) {

    /** The last fit gets this many more digits than --tolerance asks of an iteration that only selects. */
    private static final double POLISH = 1e-3;

    /**
     * The paper's penalties scale with var(y), which in all its designs is twice the errors' variance. Our estimate of
     * that runs a little low.
     */
    private static final double OUTCOME_OVER_ERRORS = 2.1;

    private enum Sum {
        VALUES,
        SQUARES
    }

    static QuasiLikelihood likelihood(int factors, boolean last, InteractiveOptions options) {
        return new QuasiLikelihood(
                factors,
                options.shared().iteration().tolerance() * (last ? POLISH : 1),
                options.shared().iteration().most());
    }

    /** @param net balanced, and net of the effects */
    static InteractiveFit of(Panel net, int most, InteractiveOptions options, Progress progress) {
        int size = net.regressors().size();
        long seed = options.shared().iteration().seed();
        boolean selects = options.scope() != Selection.Scope.NONE;
        CorrectedEstimator estimator = estimator(net, options.shared());
        progress.report(() -> "Fitting with " + Text.count(most, "factor"));
        QuasiLikelihood widest = likelihood(most, !selects, options);
        QuasiLikelihood.Minimum raw = widest.best(net, size, seed, List.of());
        GroupEstimate full = estimator.postSelection(net.units(), raw);
        QuasiLikelihood.Minimum first = widest.at(net.units(), full.usable());
        if (!selects) {
            return new InteractiveFit(
                    first, Optional.empty(), most, full, raw.converged(), rival(raw, net.regressors()));
        }
        progress.report(() -> "Selecting");
        double[] variances = variances(net);
        if (!options.byOutcome()) {
            variances[0] = OUTCOME_OVER_ERRORS * errorVariance(net, first.factors(), options);
        }
        Selection selection = Selection.of(net, first, variances, options);
        Matrix lasso = selection.chosen().coefficients();
        int count = selection.chosen().factors();
        int[] kept = IntStream.range(0, size).filter(k -> lasso.get(k) != 0).toArray();
        Matrix picker = Matrix.of(size, kept.length, (k, j) -> kept[j] == k ? 1 : 0);
        if (options.lasso()) {
            return new InteractiveFit(
                    first,
                    Optional.of(selection),
                    count,
                    padded(
                            estimator.lasso(
                                    net.units(), lasso, picker, first.factors().leading(count)),
                            kept,
                            size),
                    raw.converged(),
                    Optional.empty());
        }
        Panel selected = net.map(series -> series.withValues(IntStream.rangeClosed(0, kept.length)
                .mapToObj(j -> series.values()[j == 0 ? 0 : 1 + kept[j - 1]])
                .toArray(double[][]::new)));
        QuasiLikelihood.Minimum last = likelihood(count, true, options)
                .best(selected, kept.length, seed, List.of(picker.transpose().times(lasso)));
        return new InteractiveFit(
                first,
                Optional.of(selection),
                count,
                padded(estimator.postSelection(selected.units(), last), kept, size),
                raw.converged() && last.converged(),
                rival(last, Lists.of(kept.length, j -> net.regressors().get(kept[j]))));
    }

    private static CorrectedEstimator estimator(Panel net, SharedOptions options) {
        double bandwidth = options.longRun().bandwidth();
        int horizon = (int) (bandwidth == LongRun.AUTOMATIC ? Math.log(net.periods().length) : bandwidth);
        boolean corrected = options.correction() == BiasCorrection.ANALYTIC;
        return new CorrectedEstimator(options.effects(), horizon, corrected, options.vcov(), options.longRun());
    }

    /**
     * What is left beside the components that rise above the largest that noise would give, so that neither a strong
     * regressor nor a strong factor moves it.
     */
    private static double errorVariance(Panel net, Factors factors, InteractiveOptions options) {
        double units = net.sample().units();
        double periods = net.periods().length - options.shared().effects().unitTerms();
        IntToDoubleFunction variance = count -> factors.residualSquares(count) / ((units - count) * (periods - count));
        int count = factors.count();
        while (count > 0
                && factors.eigenvalues()[count - 1]
                        < variance.applyAsDouble(count - 1) * Math.pow(Math.sqrt(units) + Math.sqrt(periods), 2)) {
            count--;
        }
        return variance.applyAsDouble(count);
    }

    /** Around the panel's means; for a constant, its square. */
    private static double[] variances(Panel net) {
        Totals<Sum> totals = net.units().total((sums, series) -> {
            for (int j = 0; j < series.values().length; j++) {
                sums.add(Sum.VALUES, j, Vectors.sum(series.values()[j]));
                sums.add(Sum.SQUARES, j, Vectors.dot(series.values()[j], series.values()[j]));
            }
        });
        double rows = net.sample().observations();
        return IntStream.range(0, net.terms().size())
                .mapToDouble(j -> {
                    double square = totals.number(Sum.SQUARES, j) / rows;
                    double variance = square - Math.pow(totals.number(Sum.VALUES, j) / rows, 2);
                    return variance > 1e-12 * square ? variance : square;
                })
                .toArray();
    }

    private static GroupEstimate padded(GroupEstimate selected, int[] kept, int size) {
        IntUnaryOperator place = k -> Arrays.binarySearch(kept, k);
        return selected.with(
                Matrix.of(
                        size,
                        1,
                        (k, unused) -> place.applyAsInt(k) < 0
                                ? 0
                                : selected.coefficients().get(place.applyAsInt(k))),
                Matrix.of(
                        size,
                        size,
                        (k, l) -> place.applyAsInt(k) < 0 || place.applyAsInt(l) < 0
                                ? Double.NaN
                                : selected.covariance().get(place.applyAsInt(k), place.applyAsInt(l))),
                selected.freedom());
    }

    private static Optional<String> rival(QuasiLikelihood.Minimum minimum, List<String> terms) {
        return minimum.rival()
                .map(other -> String.join(
                        ", ",
                        Lists.of(
                                terms.size(),
                                j -> Text.format(
                                        "%.3g for %s", other.coefficients().get(j), terms.get(j)))));
    }
}
