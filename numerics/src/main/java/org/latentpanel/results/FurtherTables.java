package org.latentpanel.results;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.latentpanel.Lists;

/** The small tables that the summary and the report show after the coefficients. */
public final class FurtherTables {
    private static final int MOST_ROWS = 60;

    /** @param name of the table's file */
    public record Shown(String name, String heading, List<String> columns) {
        Shown(String name, String heading, String columns) {
            this(name, heading, List.of(columns.split(" ")));
        }
    }

    private static final List<Shown> ALL = List.of(
            new Shown("partial_effects", "Average partial effects, over all units", "term group estimate std_error"),
            new Shown("speeds", "Speed of adjustment: the mean of the units' own", "term group estimate std_error"),
            new Shown(
                    "hausman",
                    "Hausman's test of the pooled estimate against the mean group one",
                    "group statistic df p_value"),
            new Shown("ratios", "Ratios, by the delta method", "term group estimate std_error conf_low conf_high"),
            new Shown(
                    "membership_effects",
                    "Effect of each trait on the probability of each group",
                    "term group estimate std_error"),
            new Shown("membership", "Effect of each trait on the mean slope", "term estimate std_error p_value"),
            new Shown("holdout", "Forecasts of the periods that were held out", "slopes rmse mae coverage rows"));

    private FurtherTables() {}

    /** By heading, each under a header. */
    public static Map<String, List<List<String>>> of(FitResult result) {
        Map<String, List<List<String>>> all = new LinkedHashMap<>();
        for (Shown shown : ALL) {
            // With several groups that table holds log odds, and their effects are the ones to read.
            result.table(shown.name)
                    .filter(table -> result.groups() == 1 || !table.name().equals("membership"))
                    .ifPresent(table -> all.put(
                            shown.heading
                                    + (table.lines().size() > MOST_ROWS
                                            ? " (" + table.name() + ".csv has the rest)"
                                            : ""),
                            cells(table, shown.columns, MOST_ROWS)));
        }
        return all;
    }

    /** Some columns of a table's first lines as text, under a header. */
    public static List<List<String>> cells(Table table, List<String> columns, int most) {
        List<List<String>> byColumn = Lists.map(columns, name -> {
            Column.Kind kind = table.columns().stream()
                    .filter(column -> column.name().equals(name))
                    .findFirst()
                    .orElseThrow()
                    .kind();
            return kind == Column.Kind.TEXT
                    ? table.texts(name)
                    : Arrays.stream(table.numbers(name))
                            .mapToObj(value -> name.equals("p_value")
                                    ? TextTable.probability(value)
                                    : kind == Column.Kind.NUMBER ? TextTable.number(value) : TextTable.fixed(value, 0))
                            .toList();
        });
        return Lists.concat(
                List.of(Lists.map(
                        columns,
                        name -> name.equals("term")
                                ? ""
                                : name.replace("std_", "std.").replace('_', ' '))),
                Lists.of(Math.min(most, table.lines().size()), row -> Lists.map(byColumn, column -> column.get(row))));
    }
}
