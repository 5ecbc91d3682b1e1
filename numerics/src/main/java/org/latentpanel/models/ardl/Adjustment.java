package org.latentpanel.models.ardl;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;

/**
 * Tests that no unit has a long run, by the mean of the t statistics of the units' own φ (Westerlund, 2007). Its mean
 * and variance under that hypothesis depend on the regressors, so they are simulated: random walks take the outcome's
 * place in the same regressions.
 *
 * @param size how far the mean lies below that of random walks, in standard deviations of one unit's statistic
 */
record Adjustment(double statistic, double size) {
    private static final int SAMPLE = 300;
    private static final int WALKS = 600;
    private static final double CRITICAL = 1.645;
    private static final double LEAST_SIZE = 0.3;

    static Adjustment of(Panel panel, Ardl form) {
        List<Series> sample = panel.draw(SAMPLE, 0).stream()
                .filter(series -> !series.hasGrossCells())
                .toList();
        var random = new SplittableRandom(0);
        var observed = new SummaryStatistics();
        var chance = new SummaryStatistics();
        for (Series series : sample) {
            double own = Ardl.Own.of(form.regression(series)).statistic();
            if (Double.isFinite(own)) {
                observed.addValue(own);
                for (int walk = 0; walk <= WALKS / sample.size(); walk++) {
                    DoubleStream.of(Ardl.Own.of(form.regression(wandering(series, form, random)))
                                    .statistic())
                            .filter(Double::isFinite)
                            .forEach(chance::addValue);
                }
            }
        }
        double size = (chance.getMean() - observed.getMean()) / chance.getStandardDeviation();
        return new Adjustment(size / Math.sqrt(1.0 / observed.getN() + 1.0 / chance.getN()), size);
    }

    private static Series wandering(Series series, Ardl form, SplittableRandom random) {
        Map<Integer, Double> walk = new HashMap<>();
        double level = 0;
        for (int period : series.periods()) {
            for (int lag = form.lags(); lag >= 0; lag--) {
                if (!walk.containsKey(period - lag)) {
                    level += random.nextGaussian();
                    walk.put(period - lag, level);
                }
            }
        }
        double[][] values = series.values().clone();
        for (int lag = 0; lag <= form.lags(); lag++) {
            int back = lag;
            values[lag * (form.size() + 1)] = Arrays.stream(series.periods())
                    .mapToDouble(period -> walk.getOrDefault(period - back, 0.0))
                    .toArray();
        }
        return series.withValues(values);
    }

    boolean isDoubtful() {
        return !(statistic > CRITICAL && size > LEAST_SIZE);
    }
}
