package org.latentpanel.read;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.data.source.Columns;

/**
 * The line that names a table's columns.
 *
 * @param index how many lines, such as a title, come before it
 * @param hinted whether it holds the column that was looked for
 * @param skipped the cells that each row has before the named ones: 1 for the row names of R's write.table */
record Header(int index, List<String> names, boolean hinted, int skipped) implements Serializable {
    /** The first line that holds the unit's column, or failing that the first that is about as full as the fullest. */
    static Header find(List<String[]> lines, String hint) {
        long fullest = lines.stream().mapToLong(Header::filled).max().orElse(0);
        List<String> wanted = List.of(Columns.fold(hint), Columns.fold(hint.split(",", -1)[0]));
        IntPredicate full = i -> filled(lines.get(i)) >= 2 && 2 * filled(lines.get(i)) > fullest;
        OptionalInt hinted = IntStream.range(0, Math.min(100, lines.size()))
                .filter(full)
                .filter(i -> Arrays.stream(lines.get(i))
                        .anyMatch(cell -> !cell.isEmpty() && wanted.contains(Columns.fold(cell))))
                .findFirst();
        int index = hinted.orElse(
                IntStream.range(0, lines.size()).filter(full).findFirst().orElse(0));
        List<String> names = lines.isEmpty() ? List.of() : names(lines.get(index));
        return new Header(
                index,
                names,
                hinted.isPresent(),
                index == 0 && !lines.isEmpty() && hasRowNames(lines, names.size()) ? 1 : 0);
    }

    /** Each row is one cell longer than the header, and no two begin alike, as a panel's would. The last may be cut. */
    private static boolean hasRowNames(List<String[]> lines, int width) {
        List<String[]> rows = lines.subList(1, Math.max(1, lines.size() - 1));
        return lines.get(0).length == width
                && rows.stream().allMatch(row -> row.length == width + 1 && !row[0].isEmpty())
                && rows.stream().anyMatch(row -> !row[width].isEmpty())
                && rows.stream().map(row -> row[0]).distinct().count() == rows.size();
    }

    static long filled(String[] cells) {
        return Arrays.stream(cells).filter(cell -> !cell.isEmpty()).count();
    }

    private static List<String> names(String[] cells) {
        int width = cells.length;
        while (width > 0 && cells[width - 1].isEmpty()) {
            width--;
        }
        return List.of(Arrays.copyOf(cells, width));
    }

    /** Moves past the header, which every file of a folder must share. */
    void skip(Lines lines) {
        String[] cells = null;
        for (int line = 0; line <= index; line++) {
            cells = lines.next();
        }
        if (cells == null || !names(cells).equals(names)) {
            throw new InputException(lines.describe(lines.number())
                    + ": the columns differ from the first file's. Give all files the same header.");
        }
    }
}
