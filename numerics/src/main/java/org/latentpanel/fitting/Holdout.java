package org.latentpanel.fitting;

import java.util.ArrayList;
import java.util.List;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.sample.RawPanel;
import org.latentpanel.data.sample.RowRules;
import org.latentpanel.data.term.Level;
import org.latentpanel.data.term.Term;
import org.latentpanel.exec.Totals;
import org.latentpanel.models.Specification;
import org.latentpanel.results.Column;
import org.latentpanel.results.Fit;
import org.latentpanel.results.Line;
import org.latentpanel.results.Table;

/**
 * Forecasts the periods that --holdout kept from a fit, all from the fit's last period and given the regressors. The
 * comparison is with one slope for all and with each unit's own, each around the unit's mean, on the same rows.
 *
 * @param rules those of the fit, which end before the holdout
 */
record Holdout(RawPanel raw, RowRules rules, Specification specification, int periods) {
    private static final List<String> NAMES = List.of("groups", "pooled", "own");

    private enum Sum {
        ROWS,
        SQUARES,
        SIZES,
        COVERED
    }

    /** The rules that leave out the last periods of this sample. */
    static RowRules before(Panel whole, RowRules rules, String time, int periods) {
        if (rules.terms().stream()
                .flatMap(Term::all)
                .anyMatch(term -> term instanceof Level level && level.column().equals(time))) {
            throw new InputException(
                    "--holdout cannot forecast dummies for periods that the fit has not seen. Remove them; in"
                            + " --model linear, --effects twoway takes their place.");
        }
        int left = whole.periods().length - periods;
        if (left < 2) {
            throw new InputException(Text.format(
                    "--holdout %d leaves too few of the sample's %s. Hold out fewer.",
                    periods, Text.count(whole.periods().length, "period")));
        }
        return rules.until(whole.periods()[left - 1]);
    }

    Fit addTo(Fit fit) {
        UnitPredictor rule = Prediction.rule(fit.result(), specification, rules, raw, List.of(), new ArrayList<>());
        RowRules whole = rules.until(Integer.MAX_VALUE);
        boolean known = !raw.groupLabels().isEmpty();
        Totals<Sum> totals = raw.units()
                .total((sums, series) ->
                        add(sums, rule.heldOut(known ? series : series.withKnownGroup(Series.NO_GROUP), whole)));
        double rows = totals.number(Sum.ROWS);
        if (rows == 0) {
            throw new InputException(
                    "No row of the holdout can be forecast. A lag must be one of the outcome as it is typed in"
                            + " --y, and the regressors must have values.");
        }
        boolean binary = specification instanceof Specification.ByLikelihood likelihood && !likelihood.countsOutcome();
        var table = new Table(
                "holdout",
                Column.of("slopes:text rmse mae coverage rows:integer"),
                Lists.of(
                        NAMES.size(),
                        kind -> Line.of(
                                NAMES.get(kind),
                                Math.sqrt(totals.number(Sum.SQUARES, kind) / rows),
                                totals.number(Sum.SIZES, kind) / rows,
                                kind > 0 || binary ? Double.NaN : totals.number(Sum.COVERED) / rows,
                                rows)));
        String fact = Text.format(
                "the last %s, after %s, are left out of the fit and forecast from their regressors%s",
                Text.count(periods, "period"),
                fit.result().sample().lastPeriod(),
                specification.shared().effects().hasPeriodEffects()
                        ? ", with period effects that follow a random walk with drift"
                        : "");
        return new Fit(fit.result().with("Holdout", fact, table), fit.members(), fit.unitTables());
    }

    private static void add(Totals<Sum> sums, double[][] values) {
        double[] actual = values[0];
        for (int t = 0; t < actual.length; t++) {
            if (!Double.isNaN(actual[t] + values[1][t] + values[4][t] + values[7][t])) {
                sums.add(Sum.ROWS, 1);
                sums.add(Sum.COVERED, values[2][t] <= actual[t] && actual[t] <= values[3][t] ? 1 : 0);
                for (int kind = 0; kind < NAMES.size(); kind++) {
                    double error = actual[t] - values[1 + 3 * kind][t];
                    sums.add(Sum.SQUARES, kind, error * error);
                    sums.add(Sum.SIZES, kind, Math.abs(error));
                }
            }
        }
    }
}
