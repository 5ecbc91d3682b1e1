package org.latentpanel.results;

import java.io.Serializable;
import java.util.List;
import org.latentpanel.Lists;

/** An output table whose size does not grow with the number of units. Its name is that of its file. */
public record Table(String name, List<Column> columns, List<Line> lines) implements Serializable {
    public boolean has(String column) {
        return columns.stream().anyMatch(one -> one.name().equals(column));
    }

    /** The column's place among the text cells, or among the others. */
    private int index(String column, boolean text) {
        return columns.stream()
                .filter(one -> (one.kind() == Column.Kind.TEXT) == text)
                .map(Column::name)
                .toList()
                .indexOf(column);
    }

    public List<String> texts(String column) {
        int index = index(column, true);
        return Lists.map(lines, line -> line.texts().get(index));
    }

    public double[] numbers(String column) {
        int index = index(column, false);
        return lines.stream().mapToDouble(line -> line.numbers()[index]).toArray();
    }
}
