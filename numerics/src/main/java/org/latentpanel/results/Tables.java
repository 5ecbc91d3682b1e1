package org.latentpanel.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.grouping.Candidate;
import org.latentpanel.statistics.inference.Coefficient;
import org.latentpanel.statistics.inference.WaldTest;

/** A result's small tables, as they are written and as the API offers them. */
public final class Tables {
    private Tables() {}

    public static List<Table> of(FitResult result) {
        List<Table> tables = new ArrayList<>(List.of(
                coefficients("coefficients", result.coefficients()), coefficients("pooled", result.pooled()),
                selection(result.selection()), tests(result.tests())));
        tables.addAll(result.tables());
        return tables;
    }

    private static Table coefficients(String name, List<Coefficient> rows) {
        return new Table(
                name,
                Column.of("group:integer term:text estimate std_error statistic p_value conf_low conf_high"
                        + " classo_estimate post_lasso_estimate mean_group_estimate mean_group_std_error"),
                Lists.map(
                        rows,
                        row -> Line.of(
                                row.term(),
                                row.group(),
                                row.estimate(),
                                row.stdError(),
                                row.statistic(),
                                row.pValue(),
                                row.confLow(),
                                row.confHigh(),
                                row.classoEstimate(),
                                row.postLassoEstimate(),
                                row.meanGroupEstimate(),
                                row.meanGroupStdError())));
    }

    /** Estimates that have no others beside them. */
    public static Table estimates(String name, List<Coefficient> rows) {
        Table all = coefficients(name, rows);
        return new Table(
                name,
                all.columns().subList(0, 8),
                Lists.map(all.lines(), line -> new Line(line.texts(), Arrays.copyOf(line.numbers(), 7))));
    }

    private static Table selection(List<Candidate> rows) {
        return new Table(
                "selection",
                Column.of("K:integer c lambda criterion sweeps:integer converged:flag chosen:flag"
                        + " groups_found:integer smallest_group:integer spread:flag"),
                Lists.map(
                        rows,
                        row -> Line.of(
                                row.groups(),
                                row.c(),
                                row.lambda(),
                                row.criterion(),
                                row.sweeps(),
                                row.converged() ? 1 : 0,
                                row.chosen() ? 1 : 0,
                                row.groupsFound(),
                                row.smallestGroup(),
                                row.spread() ? 1 : 0)));
    }

    private static Table tests(List<WaldTest> rows) {
        return new Table(
                "tests",
                Column.of("hypothesis:text group:integer df1:integer df2:integer statistic p_value"),
                Lists.map(
                        rows,
                        row -> Line.of(
                                row.hypothesis(),
                                row.group() == 0 ? Double.NaN : row.group(),
                                row.restrictions(),
                                Double.isFinite(row.freedom()) ? row.freedom() : Double.NaN,
                                row.statistic(),
                                row.pValue())));
    }
}
