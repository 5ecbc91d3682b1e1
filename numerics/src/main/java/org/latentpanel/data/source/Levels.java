package org.latentpanel.data.source;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;

/** The values that a table's columns take, for factors. */
public final class Levels {
    private static final int MOST = 1_000;

    private Levels() {}

    /** By column, in order. Among numbers, the usual codes for a missing one are no level. */
    public static Map<String, List<String>> of(
            Source table, List<String> keys, List<String> columns, MissingCodes missing) {
        int first = keys.size();
        List<String> names = List.copyOf(columns);
        List<List<TreeSet<String>>> found = table.<List<TreeSet<String>>>scan(Lists.concat(keys, names), cursor -> {
                    List<TreeSet<String>> own = Lists.of(names.size(), j -> new TreeSet<>());
                    while (cursor.next()) {
                        for (int j = 0; j < own.size(); j++) {
                            if (own.get(j).add(Codes.canonical(cursor.text(first + j)))
                                    && own.get(j).size() > MOST) {
                                throw new InputException(Text.format(
                                        "The factor %s has over %,d levels. Use it as a number, or group its"
                                                + " values first.",
                                        Text.quote(names.get(j)), MOST));
                            }
                        }
                    }
                    return List.of(own).iterator();
                })
                .collect();
        Map<String, List<String>> levels = new TreeMap<>();
        for (int j = 0; j < names.size(); j++) {
            int column = j;
            levels.put(
                    names.get(j),
                    ordered(
                            names.get(j),
                            found.stream()
                                    .flatMap(part -> part.get(column).stream())
                                    .filter(text -> !missing.covers(text))
                                    .distinct()
                                    .toList()));
        }
        return levels;
    }

    private static List<String> ordered(String column, List<String> values) {
        List<String> present =
                values.stream().filter(text -> !MissingCodes.isUsual(text)).toList();
        if (present.stream().anyMatch(text -> Double.isNaN(MissingCodes.number(text)))) {
            return values.stream().sorted().toList();
        }
        Function<String, BigDecimal> exact = text -> new BigDecimal(text.replace(',', '.'));
        List<String> rising = present.stream()
                .sorted(Comparator.comparing(exact).thenComparing(Comparator.naturalOrder()))
                .toList();
        for (int at = 1; at < rising.size(); at++) {
            if (exact.apply(rising.get(at)).compareTo(exact.apply(rising.get(at - 1))) == 0) {
                throw new InputException(Text.format(
                        "The factor %s has %s and %s, which are one number. Write them alike, or if they are"
                                + " different levels add a letter to each.",
                        Text.quote(column), Text.quote(rising.get(at - 1)), Text.quote(rising.get(at))));
            }
        }
        return rising;
    }
}
