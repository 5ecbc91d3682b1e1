package org.latentpanel.fitting;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.data.sample.RawPanel;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.source.Slice;
import org.latentpanel.data.source.Source;
import org.latentpanel.data.source.WideSource;
import org.latentpanel.exec.Units;
import org.latentpanel.models.ModelOptions;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.results.Column;
import org.latentpanel.results.Fit;
import org.latentpanel.results.FitResult;
import org.latentpanel.results.Line;
import org.latentpanel.results.SliceTables;
import org.latentpanel.results.SlicedResult;
import org.latentpanel.results.UnitTable;

/**
 * A fit for each value of a column. Slices spread over the partitions and each is fitted in its task, so one Spark job
 * fits them all.
 *
 * @param unitTables those of all slices, stacked; they are cached while the engine is open
 */
public record SlicedFit(SlicedResult result, List<UnitTable> unitTables) {
    public static final Option<String> BY = Option.text(
            "by",
            "COLUMN",
            "Fit each value of this column, such as a trading day, on its own, and summarise across them.");

    private static final int MOST_SLICES = 20_000;
    private static final int FAILURES_SHOWN = 5;

    /** A slice's outcome, and the lines of its unit tables in the order of their headings. */
    private record Done(SlicedResult.Outcome outcome, List<List<Line>> lines) implements Serializable {}

    public static SlicedFit of(Estimation estimation, Source source, Progress progress) {
        Settings settings = estimation.settings();
        settings.refuse(List.of(ModelOptions.KNOWN_GROUPS, ModelOptions.KEEP_NUMBERS, WideSource.WIDE), "with --by");
        PanelColumns table = PanelColumns.of(source, settings);
        String by = table.source().columns().resolve(settings.get(BY), BY.flag());
        Estimation.Plan plan = estimation.plan(table);
        if (by.equals(table.time())) {
            throw new InputException("--by and --time both name " + Text.quote(by)
                    + ", which leaves each slice one period. Choose another column.");
        }
        progress.report(() -> "Fitting each value of " + by);
        Columns columns = plan.columns();
        Units<Done> done = Slice.cut(
                        table.coded(plan.rules()),
                        by,
                        table.names(plan.rules().columns()),
                        4 * table.partitions().orElseGet(table.source()::partitions))
                .map(slice -> fit(slice, columns, settings))
                .cache();
        List<SlicedResult.Outcome> all = done.map(Done::outcome).least(MOST_SLICES + 2, SlicedResult.Outcome::slice);
        List<SlicedResult.Outcome> outcomes = all.stream()
                .filter(outcome -> !outcome.slice().isEmpty())
                .sorted(Comparator.comparing(SlicedResult.Outcome::slice, Text.NATURAL))
                .toList();
        if (outcomes.isEmpty() || outcomes.size() > MOST_SLICES) {
            throw new InputException(Text.format(
                    "--by needs from 1 to %,d slices. Check that %s has rows, and that %s is the right column.",
                    MOST_SLICES, source.columns().table(), Text.quote(by)));
        }
        if (outcomes.stream().allMatch(outcome -> outcome.result() == null)) {
            throw new InputException(
                    "No slice could be fitted. In " + Text.quote(outcomes.get(0).slice()) + ": "
                            + outcomes.get(0).error());
        }
        List<UnitTable> tables = stacked(done, outcomes);
        return new SlicedFit(
                new SlicedResult(
                        estimation.model().name(),
                        by,
                        warnings(all.get(0), outcomes),
                        settings.given(),
                        outcomes,
                        Lists.map(tables, UnitTable::heading)),
                tables);
    }

    private static Done fit(Slice slice, Columns columns, Settings settings) {
        if (slice.name().isEmpty()) {
            return new Done(new SlicedResult.Outcome("", null, String.join(" ", slice.remarks())), List.of());
        }
        try {
            Estimation estimation = Estimation.of(settings);
            Estimation.Plan plan = estimation.plan(columns);
            RawPanel raw = RawPanel.read(
                    slice,
                    slice.columns().names(),
                    PanelColumns.reading(settings),
                    plan.rules().filter(plan.rules().columns()),
                    true,
                    Optional.of(1));
            Fit fit = estimation
                    .ready(raw, plan, Pipeline.Detail.ALL, Progress.SILENT)
                    .fit();
            return new Done(
                    new SlicedResult.Outcome(slice.name(), fit.result(), ""),
                    Lists.map(fit.unitTables(), table -> table.lines().collect()));
        } catch (RuntimeException e) {
            return new Done(
                    new SlicedResult.Outcome(
                            slice.name(),
                            null,
                            InputException.behind(e)
                                    .map(InputException::getMessage)
                                    .orElse("The fit broke down: " + e)),
                    List.of());
        }
    }

    private static List<UnitTable> stacked(Units<Done> done, List<SlicedResult.Outcome> outcomes) {
        Map<String, List<UnitTable.Heading>> headings = outcomes.stream()
                .flatMap(outcome -> Stream.ofNullable(outcome.result()))
                .flatMap(result -> result.unitTables().stream())
                .collect(Collectors.groupingBy(UnitTable.Heading::name, LinkedHashMap::new, Collectors.toList()));
        return Lists.map(headings.entrySet(), entry -> {
            String name = entry.getKey();
            List<Column> columns = SliceTables.stackedColumns(Lists.map(entry.getValue(), UnitTable.Heading::columns));
            return new UnitTable(
                    name,
                    columns,
                    done.flatMap(slice -> {
                        List<UnitTable.Heading> own = Optional.ofNullable(
                                        slice.outcome().result())
                                .map(FitResult::unitTables)
                                .orElse(List.of());
                        int index = Lists.map(own, UnitTable.Heading::name).indexOf(name);
                        return index < 0
                                ? Collections.<Line>emptyIterator()
                                : slice.lines().get(index).stream()
                                        .map(SliceTables.stacking(
                                                slice.outcome().slice(),
                                                own.get(index).columns(),
                                                columns))
                                        .iterator();
                    }),
                    entry.getValue().stream().mapToLong(UnitTable.Heading::size).sum());
        });
    }

    /** @param remarks the outcome of the slice without a name, which holds the readers' remarks */
    private static List<String> warnings(SlicedResult.Outcome remarks, List<SlicedResult.Outcome> outcomes) {
        List<String> warnings = new ArrayList<>(remarks.error().isEmpty() ? List.of() : List.of(remarks.error()));
        List<SlicedResult.Outcome> failed =
                outcomes.stream().filter(outcome -> outcome.result() == null).toList();
        failed.stream()
                .limit(FAILURES_SHOWN)
                .forEach(outcome -> warnings.add(
                        "Slice " + Text.quote(outcome.slice()) + " failed and is left out: " + outcome.error()));
        if (failed.size() > FAILURES_SHOWN) {
            warnings.add(Text.count(failed.size(), "slice") + " failed in all. slices.csv gives each cause.");
        }
        List<String> first = outcomes.stream()
                .flatMap(outcome -> Stream.ofNullable(outcome.result()))
                .flatMap(result -> result.warnings().stream().limit(1))
                .toList();
        if (!first.isEmpty()) {
            warnings.add("There are warnings for " + Text.count(first.size(), "slice") + ", in slices.csv. The first: "
                    + first.get(0));
        }
        return warnings;
    }
}
