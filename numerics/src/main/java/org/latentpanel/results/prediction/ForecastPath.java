package org.latentpanel.results.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.data.term.CarriedOutcome;
import org.latentpanel.data.term.Term;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * Takes an {@link Outlook} through a unit's rows that have no outcome. Where a regressor is a lag of the outcome, each
 * forecast becomes the next row's lag, and so does its error: to first order {@code δη_t = own_t + Σ_s G_ts δy_s},
 * where G_ts is the effect of the outcome in row s on the index in row t.
 */
public final class ForecastPath {

    private static final double STEP = 1e-6;

    private final List<Term> terms;
    private final Series raw;
    private final CarriedOutcome carried;
    private final int[] rows;
    private final int[] periods;
    private final double[] spreads;

    /** The terms that are ready columns of a lag of the outcome, by their place. */
    private final Map<Integer, ReadyLag> readyLags = new HashMap<>();

    private final IntPredicate hidden;

    /**
     * @param terms the outcome, and then the regressors
     * @param rows those to forecast, rising, and {@code periods} their positions in the fit's calendar
     * @param hidden the rows whose outcome must not be used
     * @param spreads what the fit divided each term by
     */
    public ForecastPath(
            List<Term> terms, Term.Frame frame, int[] rows, int[] periods, IntPredicate hidden, double[] spreads) {
        this.terms = terms;
        this.rows = rows;
        this.periods = periods;
        this.hidden = hidden;
        this.spreads = spreads;
        raw = frame.series();
        carried = new CarriedOutcome(terms, frame, hidden);
        IntStream.range(1, terms.size())
                .filter(j -> !carried.moves(terms.get(j)))
                .forEach(j -> ReadyLag.of(raw.periods(), carried.of(terms.get(j)), carried.of(terms.get(0)))
                        .ifPresent(lag -> readyLags.put(j, lag)));
    }

    /** A row for each of those to forecast, with the forecasts so far. */
    private double[][] regressors() {
        double[][] x = Vectors.zeros(rows.length, terms.size() - 1);
        for (int j = 1; j < terms.size(); j++) {
            double[] values = carried.of(terms.get(j));
            ReadyLag ready = readyLags.get(j);
            double[] lagged = ready == null ? values : ready.from(raw, carried.of(terms.get(0)));
            for (int h = 0; h < rows.length; h++) {
                int row = rows[h];
                x[h][j - 1] = (Double.isNaN(values[row]) || (hidden.test(row) && !Double.isNaN(lagged[row]))
                                        ? lagged
                                        : values)
                                [row]
                        / spreads[j];
            }
        }
        return x;
    }

    /** For each of the rows; NaN where a regressor is missing. */
    public List<Outlook.Band> of(Outlook outlook) {
        boolean dynamic =
                IntStream.range(1, terms.size()).anyMatch(j -> readyLags.containsKey(j) || carried.moves(terms.get(j)));
        List<Outlook.Band> bands = dynamic ? stepByStep(outlook) : direct(outlook);
        return spreads[0] == 1
                ? bands
                : Lists.map(
                        bands,
                        band -> new Outlook.Band(
                                spreads[0] * band.forecast(), spreads[0] * band.low(), spreads[0] * band.high()));
    }

    private List<Outlook.Band> direct(Outlook outlook) {
        double[][] x = regressors();
        return Lists.of(rows.length, h -> {
            Outlook.Index index = outlook.index(periods[h], x[h]);
            double variance = Vectors.dot(index.loadings(), index.loadings());
            double mean = outlook.mean(index.value(), variance);
            return outlook.band(mean, variance, outlook.noise(periods[h], periods[h], mean));
        });
    }

    private List<Outlook.Band> stepByStep(Outlook outlook) {
        int count = rows.length;
        double[] means = new double[count];
        List<Outlook.Index> indices = new ArrayList<>();
        for (int h = 0; h < count; h++) {
            indices.add(outlook.index(periods[h], regressors()[h]));
            means[h] = outlook.isBinary() && h > 0 && !Double.isNaN(means[h - 1])
                    ? overBothOutcomes(outlook, h, means[h - 1])
                    : mean(outlook, indices.get(h));
            carried.set(rows[h], spreads[0] * means[h]);
        }
        Matrix passed = passedOn(outlook, means, indices);
        Matrix noise = Cholesky.of(Matrix.of(
                        count,
                        count,
                        (t, s) -> Double.isNaN(means[t] + means[s])
                                ? 0
                                : outlook.noise(periods[t], periods[s], means[t])))
                .factor();
        int width = indices.get(0).loadings().length;
        double[][] errors = Vectors.zeros(count, width + count);
        List<Outlook.Band> bands = new ArrayList<>();
        for (int t = 0; t < count; t++) {
            double[] index = Arrays.copyOf(indices.get(t).loadings(), width + count);
            for (int s = 0; s < t; s++) {
                Vectors.addScaled(index, passed.get(t, s), errors[s]);
            }
            double[] own = new double[width + count];
            System.arraycopy(noise.row(t), 0, own, width, count);
            bands.add(outlook.band(
                    means[t], Vectors.dot(index, index) + 2 * Vectors.dot(index, own), Vectors.dot(own, own)));
            if (!Double.isNaN(means[t])) {
                errors[t] = own;
                Vectors.addScaled(errors[t], outlook.slope(indices.get(t).value()), index);
            }
        }
        return bands;
    }

    private static double mean(Outlook outlook, Outlook.Index index) {
        return outlook.mean(index.value(), Vectors.dot(index.loadings(), index.loadings()));
    }

    /** The probability of a one, given each value of the outcome before, weighed by that value's probability. */
    private double overBothOutcomes(Outlook outlook, int at, double before) {
        double sum = 0;
        for (int value = 0; value <= 1; value++) {
            carried.set(rows[at - 1], value);
            sum += (value == 1 ? before : 1 - before) * mean(outlook, outlook.index(periods[at], regressors()[at]));
        }
        carried.set(rows[at - 1], before);
        return sum;
    }

    /** G, by moving one forecast at a time. The later ones are set again, since a level sums the changes before it. */
    private Matrix passedOn(Outlook outlook, double[] means, List<Outlook.Index> indices) {
        Matrix passed = Matrix.zeros(rows.length, rows.length);
        for (int s = rows.length - 2; s >= 0; s--) {
            double step =
                    STEP * (Math.abs(means[s]) + Math.sqrt(Math.abs(outlook.noise(periods[s], periods[s], means[s]))));
            for (int t = s; t < rows.length; t++) {
                carried.set(rows[t], spreads[0] * (means[t] + (t == s && step > 0 ? step : 0)));
            }
            double[][] x = regressors();
            for (int t = s + 1; t < rows.length; t++) {
                double effect = (outlook.index(periods[t], x[t]).value()
                                - indices.get(t).value())
                        / step;
                passed.set(t, s, Double.isFinite(effect) ? effect : 0);
            }
        }
        return passed;
    }
}
