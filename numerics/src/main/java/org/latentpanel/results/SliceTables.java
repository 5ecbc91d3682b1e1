package org.latentpanel.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.statistics.inference.Coefficient;

/** The small tables and the summary of a fit with --by. */
public final class SliceTables {
    private SliceTables() {}

    public static List<Table> of(SlicedResult sliced) {
        Map<String, Map<String, Table>> byName = new LinkedHashMap<>();
        sliced.results()
                .forEach((slice, result) -> Tables.of(result)
                        .forEach(table -> byName.computeIfAbsent(table.name(), unused -> new LinkedHashMap<>())
                                .put(slice, table)));
        List<Table> tables = new ArrayList<>(List.of(slices(sliced), across(sliced)));
        byName.forEach((name, parts) -> {
            List<Column> columns = stackedColumns(Lists.map(parts.values(), Table::columns));
            tables.add(new Table(
                    name,
                    columns,
                    parts.entrySet().stream()
                            .flatMap(part -> part.getValue().lines().stream()
                                    .map(stacking(part.getKey(), part.getValue().columns(), columns)))
                            .toList()));
        });
        return tables;
    }

    /** The slice, then every column that any slice has: their numbers of factors may differ, for one. */
    public static List<Column> stackedColumns(List<List<Column>> parts) {
        return Stream.concat(Column.of("slice:text").stream(), parts.stream().flatMap(List::stream))
                .distinct()
                .toList();
    }

    /** Moves a slice's line under the stacked columns. */
    public static UnaryOperator<Line> stacking(String slice, List<Column> own, List<Column> stacked) {
        int[] texts = sources(own, stacked, true);
        int[] numbers = sources(own, stacked, false);
        return line -> new Line(
                Lists.of(
                        texts.length,
                        j -> j == 0 ? slice : texts[j] < 0 ? "" : line.texts().get(texts[j])),
                Arrays.stream(numbers)
                        .mapToDouble(j -> j < 0 ? Double.NaN : line.numbers()[j])
                        .toArray());
    }

    /** For each stacked column of text, or each other one, its place among the slice's own of that sort; or -1. */
    private static int[] sources(List<Column> own, List<Column> stacked, boolean text) {
        Predicate<Column> sort = column -> (column.kind() == Column.Kind.TEXT) == text;
        return stacked.stream()
                .filter(sort)
                .mapToInt(own.stream().filter(sort).toList()::indexOf)
                .toArray();
    }

    private static Table slices(SlicedResult sliced) {
        return new Table(
                "slices",
                Column.of("slice:text units:integer observations:integer groups:integer error:text warnings:text"
                        + " structure:text"),
                Lists.map(sliced.slices(), outcome -> {
                    FitResult result = outcome.result();
                    return result == null
                            ? new Line(
                                    List.of(outcome.slice(), outcome.error(), "", ""),
                                    Double.NaN,
                                    Double.NaN,
                                    Double.NaN)
                            : new Line(
                                    List.of(
                                            outcome.slice(),
                                            "",
                                            String.join(" ", result.warnings()),
                                            Objects.requireNonNullElse(result.structure(), "")),
                                    result.units(),
                                    result.observations(),
                                    result.groups());
                }));
    }

    /** A slice's groups by rising first coefficient, which is how they are matched across slices. */
    public static List<GroupSummary> ranked(FitResult result) {
        return result.groupSummaries().stream()
                .sorted(Comparator.comparingDouble(group -> result.coefficientsOf(group.group()).stream()
                        .mapToDouble(Coefficient::estimate)
                        .findFirst()
                        .orElse(0)))
                .toList();
    }

    /** As in Huang's (2018) tables 16 and 17, for each number of groups that occurs. */
    public static Table across(SlicedResult sliced) {
        Map<Integer, List<FitResult>> byGroups = sliced.results().values().stream()
                .collect(Collectors.groupingBy(FitResult::groups, TreeMap::new, Collectors.toList()));
        List<Line> lines = new ArrayList<>();
        byGroups.forEach((groups, results) -> {
            for (int position = 0; position < groups; position++) {
                Map<String, List<Double>> values = new LinkedHashMap<>();
                for (FitResult result : results) {
                    GroupSummary group = ranked(result).get(position);
                    result.coefficientsOf(group.group())
                            .forEach(row -> values.computeIfAbsent(row.term(), unused -> new ArrayList<>())
                                    .add(row.estimate()));
                    values.computeIfAbsent("(share of units)", unused -> new ArrayList<>())
                            .add((double) group.units() / result.units());
                }
                int place = position + 1;
                values.forEach((term, all) ->
                        lines.add(statistics(term, groups, place, all.stream().mapToDouble(Double::doubleValue))));
            }
            lines.add(statistics("(units)", groups, Double.NaN, results.stream().mapToDouble(FitResult::units)));
        });
        return new Table(
                "across", Column.of("K:integer position:integer term:text slices:integer mean std_dev min max"), lines);
    }

    private static Line statistics(String term, int groups, double position, DoubleStream values) {
        var all = new org.apache.commons.math3.stat.descriptive.DescriptiveStatistics(
                values.filter(Double::isFinite).toArray());
        return Line.of(
                term,
                groups,
                position,
                all.getN(),
                all.getMean(),
                all.getN() > 1 ? all.getStandardDeviation() : Double.NaN,
                all.getMin(),
                all.getMax());
    }

    /** {@link #across} as text, under a header. */
    public static List<List<String>> cells(SlicedResult sliced) {
        return Stream.concat(
                        Stream.of(List.of("", "K", "position", "slices", "mean", "std.dev.", "min", "max")),
                        across(sliced).lines().stream()
                                .map(line -> Stream.concat(
                                                line.texts().stream(),
                                                IntStream.range(0, line.numbers().length)
                                                        .mapToObj(j -> j < 3
                                                                ? TextTable.fixed(line.numbers()[j], 0)
                                                                : TextTable.number(line.numbers()[j])))
                                        .toList()))
                .toList();
    }

    public static String summary(SlicedResult sliced) {
        var table = new TextTable();
        cells(sliced).forEach(table::row);
        return Text.format(
                "latentpanel %s model by %s: %,d of %s fitted%n%nAcross the slices with K groups, the groups placed by"
                        + " rising first coefficient%n%s",
                sliced.model(),
                Text.printable(sliced.by()),
                sliced.results().size(),
                Text.count(sliced.slices().size(), "slice"),
                table);
    }

    public static String withWarnings(SlicedResult sliced) {
        return summary(sliced) + Summary.warnings(sliced.warnings());
    }
}
