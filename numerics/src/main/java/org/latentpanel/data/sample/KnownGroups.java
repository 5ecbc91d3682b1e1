package org.latentpanel.data.sample;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.data.Series;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.source.Cursor;
import org.latentpanel.data.source.KeyedSource;
import org.latentpanel.data.source.Source;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.Units;

/** Attaches a table of unit and group to a panel, without bringing it to the driver. */
public final class KnownGroups {
    public static final int MOST_GROUPS = 1000;

    private record Entry(String unit, String label) implements Serializable {}

    private KnownGroups() {}

    /** Groups labelled 1 to K keep their numbers; other labels are numbered by falling size. */
    public static RawPanel attach(RawPanel panel, Source table, String unitColumn) {
        List<String> keys = List.of(unitColumn.split(","));
        boolean several = keys.size() > 1
                && keys.stream().allMatch(key -> table.columns().find(key).isPresent());
        Units<Entry> entries = entries(
                several
                        ? new KeyedSource(
                                table, unitColumn, table.columns().resolveAll(unitColumn, "--unit"), Optional.empty())
                        : table,
                unitColumn);
        List<String> labels = labels(entries);
        return panel.with(join(panel, entries, labels), labels);
    }

    /** Marks each unit with its number in an earlier result, less one. The groups are still to be found. */
    public static RawPanel attachEarlier(RawPanel panel, Source table) {
        Units<Entry> entries = entries(table, "unit");
        List<String> numbers = IntStream.rangeClosed(1, MOST_GROUPS)
                .mapToObj(Integer::toString)
                .toList();
        if (!numbers.containsAll(labels(entries))) {
            throw new InputException(table.columns().table()
                    + " has groups that are not numbers. Name the output folder of an earlier fit.");
        }
        return panel.with(join(panel, entries, numbers), List.of());
    }

    private static Units<Entry> entries(Source table, String unitColumn) {
        List<String> names = columns(table.columns(), unitColumn);
        return table.scan(
                names, cursor -> Iterators.drain(() -> cursor.next() ? List.of(entry(cursor, names)) : List.of()));
    }

    private static Units<Series> join(RawPanel panel, Units<Entry> entries, List<String> labels) {
        return panel.units().join(series -> key(series.id()), entries, entry -> key(entry.unit()), (series, found) -> {
            if (found.stream().distinct().count() > 1) {
                throw new InputException(
                        "--known-groups puts unit " + Text.quote(series.id()) + " in more than one group. Keep one.");
            }
            return found.isEmpty()
                    ? series
                    : series.withKnownGroup(labels.indexOf(found.get(0).label()));
        });
    }

    /** An earlier units.csv puts an apostrophe before a name that a spreadsheet would take for a formula. */
    private static String key(String unit) {
        return Text.looksLikeFormula(unit) ? StringUtils.stripStart(unit, "'") : unit;
    }

    private static List<String> columns(Columns columns, String unitColumn) {
        Optional<String> unit = columns.find(unitColumn).or(() -> columns.find("unit"));
        Optional<String> group = columns.find("group");
        if (columns.names().size() == 2) {
            String first = columns.names().get(0);
            String second = columns.names().get(1);
            boolean swapped = unit.equals(Optional.of(second)) || group.equals(Optional.of(first));
            return swapped ? List.of(second, first) : List.of(first, second);
        }
        return List.of(
                unit.orElseGet(() -> columns.resolve(unitColumn, "--unit")),
                group.orElseThrow(() -> new InputException(
                        columns.table() + " needs two columns, unit and group, or a column named 'group'.")));
    }

    private static Entry entry(Cursor cursor, List<String> names) {
        for (int column = 0; column < 2; column++) {
            if (cursor.text(column).isEmpty()) {
                throw cursor.error(names.get(column), "the cell is empty. Fill it in or remove the row.");
            }
        }
        return new Entry(Text.composed(cursor.text(0)), cursor.text(1));
    }

    private static List<String> labels(Units<Entry> entries) {
        TreeMap<String, Long> sizes = entries.reduce(
                input -> {
                    var counts = new TreeMap<String, Long>();
                    input.forEachRemaining(entry -> count(counts, entry.label(), 1));
                    return counts;
                },
                (first, second) -> {
                    second.forEach((label, size) -> count(first, label, size));
                    return first;
                });
        if (sizes.isEmpty()) {
            throw new InputException("--known-groups has no rows. List each unit with its group.");
        }
        List<String> numbers = IntStream.rangeClosed(1, sizes.size())
                .mapToObj(Integer::toString)
                .toList();
        return sizes.keySet().containsAll(numbers)
                ? numbers
                : sizes.entrySet().stream()
                        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                        .map(Map.Entry::getKey)
                        .toList();
    }

    private static void count(Map<String, Long> counts, String label, long size) {
        counts.merge(label, size, Long::sum);
        if (counts.size() > MOST_GROUPS) {
            throw new InputException("--known-groups names over " + MOST_GROUPS
                    + " groups. Check that its second column holds the group.");
        }
    }
}
