package org.latentpanel.data.source;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.calendar.PeriodParser;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Units;
import org.latentpanel.option.Option;

/**
 * A table with a column for each period, seen as one with a row for each unit and period. Its variables are named by
 * a series column, as the World Bank's are; or by the columns' stems, as in gdp1990; or there is just one, "value".
 */
public final class WideSource implements Source {
    public static final Option<Boolean> WIDE = Option.flag(
            "wide", "The table has a column for each period, as the World Bank's do. --time is then not needed.");
    public static final Option<String> SERIES = Option.text(
            "series",
            "COLUMN",
            "The column that names each row's variable, in a download with rows for each. With --wide it is detected.");

    private static final List<String> SERIES_COLUMNS = List.of(
            "Indicator Code",
            "Series Code",
            "Indicator Name",
            "Series Name",
            "WEO Subject Code",
            "Indicator",
            "Series",
            "Variable");
    private static final Pattern STEM = Pattern.compile("(\\D.*?)[_. ]?((?:1[5-9]|2[01])\\d\\d(?:[qQmM]\\d\\d?)?)");

    /** A column of the wide table. */
    private record Slot(String column, String stem, String period) implements Serializable {}

    private final Source table;
    private final String unit;
    private final String time;
    private final List<Slot> slots;
    private final List<String> seriesColumns;
    private final Pivot.Survey survey;

    /** @param time the name to give the periods */
    public WideSource(Source table, String unit, String time, Optional<String> series, PeriodParser parser) {
        this.table = table;
        this.time = time;
        Columns columns = table.columns();
        this.unit = columns.resolve(unit, "--unit");
        List<Slot> plain = columns.names().stream()
                .filter(name -> parser.isPlain(name))
                .map(name -> new Slot(name, "value", name))
                .toList();
        slots = !plain.isEmpty()
                ? plain
                : columns.names().stream()
                        .map(STEM::matcher)
                        .filter(Matcher::matches)
                        .map(found -> new Slot(found.group(), found.group(1), found.group(2)))
                        .toList();
        if (slots.size() < 2) {
            throw new InputException("--wide needs columns named for periods, such as 1990 or gdp1990, and "
                    + columns.table() + " has too few. Leave out --wide, or pass --date-format.");
        }
        requireClearColumns(columns, slots, series.isPresent());
        Set<String> seen = new HashSet<>();
        slots.stream()
                .filter(slot -> !seen.add(slot.stem() + " " + slot.period()))
                .findFirst()
                .ifPresent(slot -> {
                    throw new InputException(
                            columns.table() + " has the column " + Text.quote(slot.column()) + " twice. Keep one.");
                });
        seriesColumns = series.map(name -> List.of(columns.resolve(name, SERIES.flag())))
                .orElseGet(() -> plain.isEmpty()
                        ? List.of()
                        : SERIES_COLUMNS.stream()
                                .flatMap(name -> columns.find(name).stream())
                                .toList());
        survey = Pivot.survey(table, this.unit, seriesColumns);
        columns.find("Estimates Start After")
                .ifPresent(name -> survey.remarks()
                        .add("The years after each series' " + Text.quote(name)
                                + " are the IMF's estimates and projections. To leave them out, pass --where"
                                + " with the last year that you want, such as "
                                + Text.quote(time + "<=2020") + "."));
        if (seriesColumns.isEmpty()) {
            slots.forEach(slot -> survey.variables().add(slot.stem()));
        }
    }

    /** A period with a footnote mark, such as 2009*, must not be passed over as if it were a label. */
    private static void requireClearColumns(Columns columns, List<Slot> slots, boolean named) {
        Set<String> used = slots.stream().map(Slot::column).collect(Collectors.toSet());
        Set<String> stems = slots.stream()
                .map(slot -> slot.column().equals(slot.period()) ? "" : slot.stem())
                .collect(Collectors.toSet());
        for (String name : columns.names()) {
            if (!used.contains(name)
                    && stems.stream().anyMatch(stem -> name.matches(Pattern.quote(stem) + "[_. ]?\\d{4}.*"))) {
                throw new InputException(columns.table() + " has the column " + Text.quote(name)
                        + ", which looks like a period but cannot be read as one. Rename or remove it.");
            }
        }
        if (named && stems.size() > 1) {
            throw new InputException("--series cannot name the variables, since the columns' stems already do. Leave it"
                    + " out, or keep the columns of one stem.");
        }
    }

    @Override
    public Columns columns() {
        Set<String> periods = slots.stream().map(Slot::column).collect(Collectors.toSet());
        return Pivot.columns(table, List.of(unit, time), survey, name -> !periods.contains(name));
    }

    @Override
    public int partitions() {
        return table.partitions();
    }

    @Override
    public <R> Units<R> scan(List<String> names, Fn<Cursor, Iterator<R>> reader) {
        List<String> asked = List.copyOf(names.subList(2, names.size()));
        List<String> keys = Lists.concat(List.of(unit), seriesColumns);
        List<Slot> used = slots.stream()
                .filter(slot -> keys.size() > 1 || asked.contains(slot.stem()))
                .toList();
        List<String> described = asked.stream()
                .filter(name -> !survey.variables().contains(name) && !name.equals(time))
                .toList();
        List<String> columns = Lists.concat(keys, Lists.map(used, Slot::column), described);
        int[] places = asked.stream()
                .mapToInt(name -> described.contains(name) ? columns.lastIndexOf(name) : -1)
                .toArray();
        List<String> variables = Lists.map(asked, name -> survey.variables().contains(name) ? name : "");
        var layout = new Layout(
                keys.size(),
                variables,
                used,
                used.stream().map(Slot::period).distinct().toList(),
                places);
        Units<Pivot.Strip> strips = Pivot.strips(table, columns, layout::strips);
        return Pivot.rows(table, strips, names, survey, reader);
    }

    /**
     * Where a row's cells are: first the unit and any series columns, then the slots.
     *
     * @param variables for each column that is asked for, its name if it is a variable
     */
    private record Layout(int keys, List<String> variables, List<Slot> slots, List<String> periods, int[] places)
            implements Serializable {
        List<Pivot.Strip> strips(Cursor cursor) {
            List<Pivot.Strip> strips = new ArrayList<>();
            for (int j = 0; j < variables.size(); j++) {
                String variable = variables.get(j);
                if (!variable.isEmpty()
                        && (keys == 1
                                || IntStream.range(1, keys)
                                        .anyMatch(key -> cursor.text(key).equals(variable)))) {
                    strips.add(new Pivot.Strip(
                            Text.composed(cursor.text(0)),
                            j,
                            periods,
                            values(cursor, variable),
                            Pivot.attributes(cursor, places)));
                }
            }
            return strips;
        }

        private double[] values(Cursor cursor, String variable) {
            Map<String, Double> values = new HashMap<>();
            for (int slot = 0; slot < slots.size(); slot++) {
                if (keys > 1 || slots.get(slot).stem().equals(variable)) {
                    values.put(slots.get(slot).period(), cursor.number(keys + slot));
                }
            }
            return periods.stream()
                    .mapToDouble(period -> values.getOrDefault(period, Double.NaN))
                    .toArray();
        }
    }
}
