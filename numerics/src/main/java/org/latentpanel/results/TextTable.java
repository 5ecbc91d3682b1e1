package org.latentpanel.results;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.Text;

/** Lines of cells in aligned columns: the first to the left, the rest to the right. */
public final class TextTable {
    private final List<List<String>> rows = new ArrayList<>();

    public TextTable row(String... cells) {
        return row(List.of(cells));
    }

    public TextTable row(List<String> cells) {
        rows.add(Lists.map(cells, Text::printable));
        return this;
    }

    /** A number with at least four decimals' worth of information, or a dash if there is none. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return "-";
        }
        double size = Math.abs(value);
        return Text.format(
                size != 0 && (size < 1e-4 || size >= 1e7) ? "%.3e" : size != 0 && size < 1e-2 ? "%.6f" : "%.4f", value);
    }

    public static String fixed(double value, int decimals) {
        return Double.isFinite(value) ? Text.format("%." + decimals + "f", value) : "-";
    }

    public static String probability(double value) {
        return value < 0.0005 ? "<0.001" : fixed(value, 3);
    }

    @Override
    public String toString() {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        rows.forEach(row -> IntStream.range(0, row.size())
                .forEach(j -> widths[j] = Math.max(widths[j], row.get(j).length())));
        var text = new StringBuilder();
        for (List<String> row : rows) {
            var line = new StringBuilder();
            for (int j = 0; j < row.size(); j++) {
                String padding = " ".repeat(widths[j] - row.get(j).length());
                line.append("  ").append(j == 0 ? row.get(j) + padding : padding + row.get(j));
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }
}
