package org.latentpanel.models.commontrends;

import java.util.Arrays;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Iteration;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.factors.Factors;
import org.latentpanel.statistics.factors.UnitSlopes;

/**
 * The factors before any grouping, and their number (Huang, 2018, sections 2.2.2 and 2.3.5).
 *
 * <p>The count comes from a fit in first differences, where the iteration is quick and cannot be spurious. Its factors,
 * cumulated, start the iteration in levels.
 *
 * @param trends how many of the factors the criterion in levels takes for I(1)
 */
record PreliminaryFit(Factors factors, int trends) {

    /**
     * @param net balanced, and net of the effects
     * @param weighs whether noisy units are down-weighted, lest they pass for factors
     */
    static PreliminaryFit of(Panel net, SharedOptions options, boolean weighs) {
        int most = options.factors()
                .within(net, net.regressors().size() + options.effects().unitTerms());
        long count = net.sample().units();
        int periods = net.periods().length;
        Iteration limits = options.iteration();
        Units<Series> units = net.pilot(limits.seed());
        Factors started = UnitSlopes.counted(
                units.map(PreliminaryFit::differenced),
                most,
                options.factors().penalty(count, periods - 1),
                limits,
                weighs);
        int total = started.count();
        double[][] cumulated =
                Arrays.stream(started.basis()).map(PreliminaryFit::cumulate).toArray(double[][]::new);
        double[][] start = total == 0 ? cumulated : Vectors.concat(Effects.UNIT.columns(net.periods()), cumulated);
        Factors levels = UnitSlopes.iterate(units, Projection.onto(start), total, limits);

        double trendPenalty = periods / (4 * Math.log(Math.log(periods))) * Factors.baiNgPenalty(count, periods);
        return new PreliminaryFit(levels, levels.choose(total, trendPenalty));
    }

    private static Series differenced(Series series) {
        return series.withValues(
                        Arrays.stream(series.values()).map(series::differenced).toArray(double[][]::new))
                .rows(1, series.length());
    }

    private static double[] cumulate(double[] changes) {
        double[] levels = new double[changes.length + 1];
        for (int t = 0; t < changes.length; t++) {
            levels[t + 1] = levels[t] + changes[t];
        }
        return levels;
    }
}
