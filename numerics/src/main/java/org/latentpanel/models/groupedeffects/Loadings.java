package org.latentpanel.models.groupedeffects;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.latentpanel.Lists;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.exec.Iteration;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.models.within.WithinRegression;
import org.latentpanel.statistics.factors.Factors;
import org.latentpanel.statistics.factors.QuasiLikelihood;

/**
 * The two steps of Su, Shi and Phillips's section 2.7: Bai's (2009) factors, which then join the grouped regressors, so
 * that the C-Lasso groups their loadings.
 *
 * @param factors a row for each, scaled to a mean square of one
 */
record Loadings(int[] periods, int grouped, Matrix factors) implements Serializable {
    static Loadings of(Panel panel, int grouped, SharedOptions options) {
        Panel net = panel.map(options.effects()::removeUnitTerms);
        Iteration limits = options.iteration();
        int length = panel.periods().length;
        IntFunction<Factors> fit = count -> new QuasiLikelihood(count, limits.tolerance(), limits.most())
                .best(net, net.regressors().size(), limits.seed(), List.of())
                .factors();
        int most = options.factors().within(net, options.effects().unitTerms() + grouped);
        Factors all = fit.apply(most);
        int count = Math.max(
                1, all.choose(most, options.factors().penalty(panel.sample().units(), length)));
        double[][] basis = (options.factors().fixed() || count == most ? all : fit.apply(count)).basis();
        return new Loadings(
                panel.periods(), grouped, Matrix.of(basis.length, length, (j, t) -> basis[j][t] * Math.sqrt(length)));
    }

    List<String> names() {
        return Lists.of(factors.rows(), j -> "factor_" + (j + 1));
    }

    /** With the factors after the grouped regressors. */
    Series widen(Series series) {
        int[] slots = series.slots(periods);
        double[][] columns = Lists.of(
                        factors.rows(),
                        j -> Arrays.stream(slots)
                                .mapToDouble(slot -> factors.get(j, slot))
                                .toArray())
                .toArray(double[][]::new);
        return series.withValues(Vectors.concat(
                Vectors.concat(series.variables(0, 1 + grouped), Weights.times(series, columns)),
                series.variables(1 + grouped, series.values().length)));
    }

    WithinRegression regression(Panel panel, SharedOptions options) {
        List<String> own = panel.regressors();
        return WithinRegression.of(
                panel.map(this::widen),
                Lists.concat(own.subList(0, grouped), names(), own.subList(grouped, own.size())),
                grouped + factors.rows(),
                loss -> loss,
                options);
    }
}
