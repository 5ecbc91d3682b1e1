package org.latentpanel.fitting.checks;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.data.calendar.Spacing;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.errors.MeanShift;
import org.latentpanel.statistics.errors.WhiteningEffect;
import org.latentpanel.statistics.inference.BiasCorrection;

/**
 * Tests of strict exogeneity, which GLS and the within estimator need: whether x_{t+1} explains y_t given x_t and
 * x_{t-1}, by the mean of the units' partial correlations, and whether GLS and OLS differ on average.
 */
final class Exogeneity {
    private static final int SAMPLE = 1_000;
    private static final int LEAST_SPARE = 3;
    private static final double HARMFUL_CORRELATION = 0.1;

    /** The lead must explain this many times what the lag does. */
    private static final double ONE_SIDED = 2;

    /** A unit's partial correlations of y with each regressor's next value, and with its last. */
    private record Timing(double[] lead, double[] lag) {}

    private Exogeneity() {}

    /**
     * Whether past errors move a regressor: then its next value helps to explain y (Wooldridge, 2010, section 10.7.1).
     * So it does if the regressor is measured with noise, but then its last value helps as much.
     */
    static Check feedback(List<NetSeries> units, Subject subject) {
        String name = "feedback";
        List<Timing> each = units.stream().limit(SAMPLE).map(Exogeneity::timing).toList();
        int size = units.get(0).x().length;
        MeanShift lead = MeanShift.of(Lists.map(each, Timing::lead), size);
        if (Double.isNaN(lead.pValue())) {
            return Check.impossible(name);
        }
        double lag = StatUtils.mean(MeanShift.column(Lists.map(each, Timing::lag), lead.term()));
        boolean found = lead.pValue() < Check.LEVEL
                && Math.abs(lead.mean()) > Math.max(HARMFUL_CORRELATION, ONE_SIDED * Math.abs(lag));
        String finding = found
                ? Text.format(
                        "past errors move %s (a correlation of %.2f with its next value)",
                        subject.slopes().get(lead.term()), lead.mean())
                : "little sign that past errors move a regressor";
        return Check.of(name, lead.statistic(), lead.pValue(), found ? Math.abs(lead.mean()) : 0, finding)
                .failsIf(
                        found && subject.options().correction() == BiasCorrection.NONE,
                        Warning.Cause.FEEDBACK,
                        "The estimates are then biased, whitened or not. Pass --bias-correction jackknife"
                                + (subject.groups().wereSearched()
                                        ? " --groups " + subject.groups().count()
                                        : "") + ".");
    }

    private static Timing timing(NetSeries unit) {
        int size = unit.x().length;
        int[] steps = Spacing.steps(unit.periods());
        int[] rows = IntStream.range(1, steps.length - 1)
                .filter(t -> steps[t + 1] == steps[t - 1] + 2)
                .toArray();
        BiFunction<double[], Integer, double[]> shifted = (column, by) ->
                Arrays.stream(rows).mapToDouble(t -> column[t + by]).toArray();
        Projection fit = new Projection(Vectors.concat(unit.nuisance(), unit.x())).onRows(rows);
        double[] errors = fit.residual(shifted.apply(unit.y(), 0));
        var timing = new Timing(new double[size], new double[size]);
        for (int j = 0; j < size; j++) {
            double[] lead = fit.residual(shifted.apply(unit.x()[j], 1));
            double[] lag = fit.residual(shifted.apply(unit.x()[j], -1));
            boolean room = rows.length - fit.rank() - 2 >= LEAST_SPARE;
            timing.lead[j] = room ? partialCorrelation(errors, lead, lag) : Double.NaN;
            timing.lag[j] = room ? partialCorrelation(errors, lag, lead) : Double.NaN;
        }
        return timing;
    }

    private static double partialCorrelation(double[] first, double[] second, double[] given) {
        double[][] rests = Projection.onto(given).residuals(new double[][] {first, second});
        return Vectors.correlation(rests[0], rests[1]);
    }

    /** With unit roots, short-run slopes that differ from the long-run ones are no flaw once they are kept apart. */
    static Check whitening(WhiteningEffect effect, boolean whitened, Subject subject) {
        String name = "whitening";
        MeanShift shift = effect.shift();
        if (Double.isNaN(shift.pValue())) {
            return Check.impossible(name);
        }
        String finding = effect.changesAnswer()
                ? "whitening changes the slope on " + subject.slopes().get(shift.term())
                : "whitening leaves the slopes much as they are";
        return Check.of(name, shift.statistic(), shift.pValue(), Math.abs(shift.mean()), finding)
                .failsIf(
                        effect.changesAnswer() && (whitened || subject.levels().isEmpty()),
                        Warning.Cause.MISSING_LAGS,
                        whitened
                                ? "Leave out --errors ar1 for the regression as it was typed."
                                : Text.format(
                                        "The estimates are those of the regression as it was typed. Either a regressor"
                                                + " is measured with noise, or the response takes time: for that, add"
                                                + " lag(%s) to --x.",
                                        subject.typed().terms().get(0)));
    }
}
