package org.latentpanel.read;

import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.data.source.Cursor;
import org.latentpanel.data.source.CursorView;
import org.latentpanel.data.source.Source;
import org.latentpanel.storage.Storage;

/**
 * One file of a table.
 *
 * @param name its path below the table's folder
 * @param keys the columns that its folders give, as in year=2020/
 * @param delta null unless it belongs to a Delta table
 */
public record Part(
        String path,
        String name,
        long size,
        long modified,
        Map<String, String> keys,
        @Nullable DeltaFile delta) implements Serializable {
    private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");
    private static final String NO_VALUE = "__HIVE_DEFAULT_PARTITION__";

    static Part of(Storage.Entry file, String name) {
        Map<String, String> keys = new LinkedHashMap<>();
        String[] steps = name.split("/");
        for (String folder : Arrays.copyOf(steps, steps.length - 1)) {
            String[] sides = folder.split("=", 2);
            if (sides.length == 2 && !sides[0].isEmpty()) {
                keys.put(unescaped(sides[0]), sides[1].equals(NO_VALUE) ? "" : Lines.trim(unescaped(sides[1])));
            }
        }
        return new Part(file.path(), name, file.size(), file.modified(), keys, null);
    }

    /**
     * Refuses a file that is no longer the one that was listed. A Delta table's files never change, and have no time.
     */
    void requireUnchanged(Storage storage) {
        try {
            if (modified != 0
                    && storage.find(path)
                            .filter(now -> now.size() == size && now.modified() == modified)
                            .isEmpty()) {
                throw Source.changed(name);
            }
        } catch (IOException e) {
            throw Storage.failure("read", path, e);
        }
    }

    /** Hive escapes some ASCII characters, and Arrow and DuckDB the bytes of UTF-8 too. */
    private static String unescaped(String text) {
        return ESCAPES.matcher(text).replaceAll(run -> {
            byte[] bytes = HexFormat.of().parseHex(run.group().replace("%", ""));
            String decoded = new String(bytes, StandardCharsets.UTF_8);
            return Matcher.quoteReplacement(
                    decoded.contains("\ufffd") ? new String(bytes, StandardCharsets.ISO_8859_1) : decoded);
        });
    }

    /**
     * A cursor over these columns, of which those that the file lacks come from its folders.
     *
     * @param own the file's columns
     * @param open a cursor over some of those
     */
    Cursor cursor(List<String> names, List<String> own, Numbers numbers, Function<List<String>, Cursor> open) {
        List<String> inside = names.stream().filter(own::contains).toList();
        names.stream()
                .filter(column -> delta == null && !own.contains(column) && !keys.containsKey(column))
                .findFirst()
                .ifPresent(column -> {
                    throw new InputException(name + " lacks the column " + Text.quote(column)
                            + ", which other files have. Give all files the same columns.");
                });
        Cursor rows = open.apply(inside);
        return inside.size() == names.size() ? rows : new Keyed(rows, names, inside, keys, numbers.withPoint());
    }

    private static final class Keyed extends CursorView {
        private final List<String> names;
        private final int[] places;
        private final String[] cells;
        private final Numbers numbers;

        Keyed(Cursor inner, List<String> names, List<String> inside, Map<String, String> keys, Numbers numbers) {
            super(inner);
            this.names = names;
            this.numbers = numbers;
            places = names.stream().mapToInt(inside::indexOf).toArray();
            cells = names.stream().map(column -> keys.getOrDefault(column, "")).toArray(String[]::new);
        }

        @Override
        public String text(int column) {
            return places[column] < 0 ? cells[column] : inner.text(places[column]);
        }

        @Override
        public String period(int column) {
            return places[column] < 0 ? cells[column] : inner.period(places[column]);
        }

        @Override
        public double number(int column) {
            return places[column] < 0
                    ? numbers.parse(cells[column], this, names.get(column))
                    : inner.number(places[column]);
        }
    }
}
