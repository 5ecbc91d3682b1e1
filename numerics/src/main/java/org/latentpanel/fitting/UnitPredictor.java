package org.latentpanel.fitting;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latentpanel.data.RowTags;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.data.sample.RowRules;
import org.latentpanel.data.sample.Screen;
import org.latentpanel.data.term.Term;
import org.latentpanel.grouping.classo.Assignment;
import org.latentpanel.grouping.mixture.Membership;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.prediction.ForecastPath;
import org.latentpanel.results.prediction.Forecaster;
import org.latentpanel.results.prediction.Outlook;
import org.latentpanel.results.prediction.Predictor;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Standardization;

/**
 * A saved result as it applies to one unit's raw columns.
 *
 * @param membership null unless the default method made the fit
 * @param forecaster null if the model does not forecast
 * @param positions the fit's position for each of the table's, if the fit is tied to its periods
 * @param carried the columns to repeat
 */
record UnitPredictor(
        Predictor predictor,
        @Nullable Membership membership,
        @Nullable Forecaster forecaster,
        SavedState state,
        RowRules rules,
        List<String> columns,
        Calendar calendar,
        TreeMap<Integer, Integer> positions,
        Preparation preparation,
        int[] carried)
        implements Serializable {
    /** Under --standardize unit, a forecast takes the unit's standard deviations as known. */
    private static final int LEAST_FOR_SCALE = 10;

    /** What the fit did to a unit's terms before its model saw them. */
    record Preparation(
            Screen screen,
            boolean drops,
            Standardization scaling,
            Effects effects,
            int leastPeriods,
            boolean appliesWeights)
            implements Serializable {}

    /** With the values group, margin, fitted and residual, the carried columns, and a forecast with its two ends. */
    Series apply(Series raw) {
        var frame = new Term.Frame(raw, columns, calendar);
        RowRules.Evaluated all = rules.evaluate(frame);
        Series marked = preparation.screen.mark(inFitsPeriods(all.complete()));
        Series usable = preparation.drops ? marked.withoutGrossRows() : marked;
        double[][] added = empty(4, raw.length());
        if (usable.length() >= preparation.leastPeriods) {
            double[] spreads = preparation.scaling.spreads(usable, preparation.effects);
            Series divided = Standardization.divided(usable, spreads);
            Series scaled = preparation.appliesWeights ? Weights.apply(divided) : divided;
            Assignment assignment = assign(scaled);
            Arrays.fill(added[0], state.numbers()[assignment.group()]);
            Arrays.fill(added[1], assignment.margin());
            Series found = predictor
                    .residuals()
                    .of(scaled, assignment.group(), state.coefficients().get(assignment.group()));
            double[] roots = Weights.roots(found.with(scaled.tags()));
            for (int t = 0; t < raw.length(); t++) {
                int row = Arrays.binarySearch(found.periods(), position(raw.periods()[t]));
                added[3][t] = row >= 0 ? found.outcome()[row] * spreads[0] / roots[row] : Double.NaN;
                added[2][t] = all.series().outcome()[t] - added[3][t];
            }
        }
        if (usable.length() == 0 && membership != null && membership.mixture().traits() > 0) {
            Assignment prior = Assignment.toLikeliest(membership.shares(usable));
            Arrays.fill(added[0], state.numbers()[prior.group()]);
            Arrays.fill(added[1], prior.margin());
        }
        int[] rows = IntStream.range(0, raw.length())
                .filter(all.included().and(t -> Double.isNaN(all.series().outcome()[t])))
                .toArray();
        double[][] forecasts = forecasts(frame, marked, rows, row -> false, List.of(Forecaster.Slopes.GROUPS));
        return raw.withValues(Vectors.concat(
                Vectors.concat(
                        added,
                        Arrays.stream(carried).mapToObj(j -> raw.values()[j]).toArray(double[][]::new)),
                forecasts));
    }

    /**
     * The actual outcomes in the rows that the rules hold out, and then for each kind of slopes the forecasts and their
     * two ends.
     *
     * @param whole the rules without the holdout
     */
    double[][] heldOut(Series raw, RowRules whole) {
        var frame = new Term.Frame(raw, columns, calendar);
        RowRules.Evaluated all = whole.evaluate(frame);
        IntPredicate hidden = row -> raw.periods()[row] > rules.lastPeriod();
        int[] rows = IntStream.range(0, raw.length())
                .filter(all.included().and(hidden))
                .toArray();
        Series history =
                preparation.screen.mark(inFitsPeriods(rules.evaluate(frame).complete()));
        return Vectors.concat(
                new double[][] {all.series().outcome()},
                forecasts(frame, history, rows, hidden, List.of(Forecaster.Slopes.values())));
    }

    /** Three columns for each kind of slopes: the forecasts and their two ends. */
    private double[][] forecasts(
            Term.Frame frame, Series marked, int[] rows, IntPredicate hidden, List<Forecaster.Slopes> kinds) {
        double[][] found = empty(3 * kinds.size(), frame.series().length());
        if (forecaster == null || rows.length == 0 || !rules.hasCategory(frame)) {
            return found;
        }
        int[] all = Arrays.stream(frame.series().periods()).map(this::extended).toArray();
        double[] weights = rules.weight() == null ? null : rules.weight().evaluate(frame, row -> false);
        Series history = marked.withoutGrossRows()
                .with(marked.tags().withGross(List.of(), new int[0]).withRows(new RowTags(all, weights, null, false)));
        if (history.length() < LEAST_FOR_SCALE && preparation.scaling == Standardization.UNIT) {
            return found;
        }
        IntPredicate unusable =
                hidden.or(row -> Arrays.binarySearch(marked.tags().grossPeriods(), all[row]) >= 0);
        int[] periods = Arrays.stream(rows).map(row -> all[row]).toArray();
        double[] spreads = preparation.scaling.spreads(history, preparation.effects);
        Series scaled = Standardization.divided(history, spreads);
        for (int kind = 0; kind < kinds.size(); kind++) {
            List<Outlook.Band> bands = forecaster
                    .outlook(scaled, kinds.get(kind))
                    .map(outlook ->
                            new ForecastPath(rules.terms(), frame, rows, periods, unusable, spreads).of(outlook))
                    .orElse(List.of());
            for (int h = 0; h < bands.size(); h++) {
                found[3 * kind][rows[h]] = bands.get(h).forecast();
                found[3 * kind + 1][rows[h]] = bands.get(h).low();
                found[3 * kind + 2][rows[h]] = bands.get(h).high();
            }
        }
        return found;
    }

    private static double[][] empty(int columns, int rows) {
        double[][] values = Vectors.zeros(columns, rows);
        Arrays.stream(values).forEach(column -> Arrays.fill(column, Double.NaN));
        return values;
    }

    /**
     * A position in the fit's calendar, which for a period that the fit lacks is counted from the nearest before it.
     */
    private int extended(int own) {
        Map.Entry<Integer, Integer> near =
                positions.floorKey(own) != null ? positions.floorEntry(own) : positions.firstEntry();
        return near == null ? own : near.getValue() + own - near.getKey();
    }

    /** Negative for a period that the fit lacks. */
    private int position(int own) {
        return state.periods().isEmpty() ? own : positions.getOrDefault(own, -1);
    }

    private Series inFitsPeriods(Series series) {
        Series known = series.keep(t -> position(series.periods()[t]) >= 0);
        return known.movedTo(Arrays.stream(known.periods()).map(this::position).toArray());
    }

    private Assignment assign(Series series) {
        if (series.knownGroup() != Series.NO_GROUP || state.numbers().length == 1) {
            return new Assignment(
                    Math.max(0, series.knownGroup()), state.grouping() == null && membership == null ? Double.NaN : 1);
        }
        if (membership != null) {
            return membership.assign(series);
        }
        return predictor.rule().apply(series, state);
    }
}
