package org.latentpanel.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.Lists;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.data.sample.RawPanel;
import org.latentpanel.data.sample.RowRules;
import org.latentpanel.data.source.Codes;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.source.Levels;
import org.latentpanel.data.term.Level;
import org.latentpanel.data.term.Term;

/** The levels of the columns that a model has as factors. They are saved among its options. */
final class FactorLevels {
    private static final String KEY = "levels of ";
    private static final String BETWEEN = "\u001f";

    private FactorLevels() {}

    /** Those that the table has, for the factors among these terms. */
    static Map<String, List<String>> inTable(PanelColumns table, List<Term> terms) {
        List<String> columns = terms.stream()
                .flatMap(Term::all)
                .flatMap(term ->
                        term instanceof Level level && level.isUnknown() ? Stream.of(level.column()) : Stream.empty())
                .distinct()
                .toList();
        return columns.isEmpty()
                ? Map.of()
                : Levels.of(
                        table.source(),
                        table.names(terms.get(0).columns().map(Codes::plain).toList()),
                        columns,
                        table.missing());
    }

    /** Those of them that occur in the rows that can be used. */
    static Map<String, List<String>> inSample(RawPanel raw, RowRules rules, Map<String, List<String>> levels) {
        List<String> columns = raw.columns();
        Calendar calendar = raw.calendar();
        List<String> factors = List.copyOf(levels.keySet());
        int[] places =
                factors.stream().map(Codes::column).mapToInt(columns::indexOf).toArray();
        List<TreeSet<Double>> codes = raw.units()
                .reduce(
                        input -> {
                            var found = new ArrayList<>(Lists.of(places.length, j -> new TreeSet<Double>()));
                            input.forEachRemaining(series -> {
                                for (int period : rules.evaluate(new Term.Frame(series, columns, calendar))
                                        .complete()
                                        .periods()) {
                                    int row = Arrays.binarySearch(series.periods(), period);
                                    for (int j = 0; j < places.length; j++) {
                                        found.get(j).add(series.values()[places[j]][row]);
                                    }
                                }
                            });
                            return found;
                        },
                        (first, second) -> {
                            IntStream.range(0, first.size())
                                    .forEach(j -> first.get(j).addAll(second.get(j)));
                            return first;
                        });
        Map<String, List<String>> used = new TreeMap<>();
        levels.forEach((column, all) -> {
            TreeSet<Double> own = codes.get(factors.indexOf(column));
            used.put(
                    column,
                    own.isEmpty()
                            ? all
                            : all.stream()
                                    .filter(level -> own.contains(Codes.of(level)))
                                    .toList());
        });
        return used;
    }

    static Map<String, String> saved(Map<String, List<String>> levels) {
        Map<String, String> saved = new TreeMap<>();
        levels.forEach((column, all) -> saved.put(KEY + column, String.join(BETWEEN, all)));
        return saved;
    }

    /** For the table's columns of the same names. */
    static Map<String, List<String>> open(Map<String, String> options, Columns columns) {
        Map<String, List<String>> levels = new TreeMap<>();
        options.forEach((key, value) -> {
            if (key.startsWith(KEY)) {
                columns.find(key.substring(KEY.length()))
                        .ifPresent(column -> levels.put(column, List.of(value.split(BETWEEN))));
            }
        });
        return levels;
    }
}
