package org.latentpanel.data.source;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Hashing;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Vectors;

/** Turns a table with rows for each variable into one with a row for each unit and period. */
final class Pivot {
    private static final int MOST_SERIES = 20_000;

    /**
     * Some of one unit's values of one variable.
     *
     * @param variable its place among the columns that are asked for, after the unit and the period
     * @param attributes the row's cells of those columns that are no variables, and null for the others
     */
    record Strip(
            String unit,
            int variable,
            List<String> periods,
            double[] values,
            @Nullable String[] attributes) implements Serializable {}

    /** The variables that a table's series columns name, and what its reader has to say. */
    record Survey(TreeSet<String> variables, TreeSet<String> remarks) implements Serializable {}

    private Pivot() {}

    static Survey survey(Source table, String unit, List<String> seriesColumns) {
        int count = seriesColumns.size();
        return table
                .<Survey>scan(
                        Stream.concat(Stream.of(unit), seriesColumns.stream()).toList(), cursor -> {
                            var found = new Survey(new TreeSet<>(), new TreeSet<>());
                            while (cursor.next()) {
                                IntStream.rangeClosed(1, count)
                                        .mapToObj(cursor::text)
                                        .filter(name -> !name.isEmpty())
                                        .forEach(found.variables()::add);
                                if (found.variables().size() > MOST_SERIES) {
                                    throw new InputException(Text.format(
                                            "The series column names over %,d variables. Check --series.",
                                            MOST_SERIES));
                                }
                            }
                            found.remarks().addAll(cursor.remarks());
                            return List.of(found).iterator();
                        })
                .collect()
                .stream()
                .reduce(new Survey(new TreeSet<>(), new TreeSet<>()), (all, one) -> {
                    all.variables().addAll(one.variables());
                    all.remarks().addAll(one.remarks());
                    return all;
                });
    }

    /** @param ofRow the strips of the cursor's row; none if it is of a variable that is not asked for */
    static Units<Strip> strips(Source table, List<String> columns, Fn<Cursor, List<Strip>> ofRow) {
        return table.scan(
                columns,
                cursor -> Iterators.drain(() -> {
                    List<Strip> found = List.of();
                    while (found.isEmpty() && cursor.next()) {
                        found = ofRow.apply(cursor);
                    }
                    return found;
                }));
    }

    /** @param names the unit, the period and then the columns that are asked for */
    static <R> Units<R> rows(
            Source table, Units<Strip> strips, List<String> names, Survey survey, Fn<Cursor, Iterator<R>> reader) {
        int count = table.partitions();
        String origin = table.columns().table();
        List<String> columns = List.copyOf(names);
        List<String> remarks = List.copyOf(survey.remarks());
        return strips.shuffle(count, strip -> Math.floorMod(Hashing.of(0, strip.unit()), count))
                .mapPartitions(input -> {
                    Map<String, List<Strip>> units = new TreeMap<>();
                    input.forEachRemaining(strip -> units.computeIfAbsent(strip.unit(), id -> new ArrayList<>())
                            .add(strip));
                    return reader.apply(new ListCursor(
                            origin,
                            columns,
                            Iterators.flatMap(units.values().iterator(), own -> entries(own, columns)),
                            remarks));
                });
    }

    /**
     * A column that is no variable may differ between a period's rows. The row then has the first in alphabetical
     * order.
     */
    private static Iterator<ListCursor.Entry> entries(List<Strip> strips, List<String> names) {
        int width = names.size() - 2;
        Map<String, ListCursor.Entry> rows = new TreeMap<>();
        Set<String> seen = new HashSet<>();
        for (Strip strip : strips) {
            for (int t = 0; t < strip.periods().size(); t++) {
                String period = strip.periods().get(t);
                ListCursor.Entry row = rows.computeIfAbsent(
                        period,
                        unused -> new ListCursor.Entry(
                                strip.unit(),
                                period,
                                Vectors.scaled(new double[width], Double.NaN),
                                new String[width]));
                if (!seen.add(strip.variable() + " " + period)) {
                    throw new InputException(Text.format(
                            "Unit %s has more than one row of %s for period %s. Keep one with --where and the"
                                    + " column in which they differ, such as --where 'measure==\"USD\"', or"
                                    + " name the variable's column with --series.",
                            Text.quote(strip.unit()), Text.quote(names.get(2 + strip.variable())), Text.quote(period)));
                }
                row.numbers()[strip.variable()] = strip.values()[t];
                for (int j = 0; j < width; j++) {
                    String own = strip.attributes()[j];
                    String earlier = row.texts()[j];
                    row.texts()[j] = earlier == null
                                    || earlier.isEmpty()
                                    || (own != null && !own.isEmpty() && own.compareTo(earlier) < 0)
                            ? own
                            : earlier;
                }
            }
        }
        return rows.values().iterator();
    }

    /**
     * The row's cells of the columns that are no variables.
     *
     * @param places of those in the cursor, and -1 for the others
     */
    static @Nullable String[] attributes(Cursor cursor, int[] places) {
        @Nullable String[] cells = new String[places.length];
        for (int j = 0; j < places.length; j++) {
            cells[j] = places[j] < 0 ? null : cursor.text(places[j]);
        }
        return cells;
    }

    /** The keys, the variables, and those of the table's other columns that describe a row. */
    static Columns columns(Source table, List<String> keys, Survey survey, Predicate<String> describes) {
        List<String> own = Lists.concat(keys, List.copyOf(survey.variables()));
        Set<String> taken = own.stream().map(Columns::fold).collect(Collectors.toSet());
        return new Columns(
                table.columns().table(),
                Lists.concat(
                        own,
                        table.columns().names().stream()
                                .filter(describes)
                                .filter(name -> !taken.contains(Columns.fold(name)))
                                .toList()));
    }
}
