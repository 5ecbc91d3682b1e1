package org.latentpanel.results;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** A row of an output table: its text cells in order, and its other cells in order. NaN is an empty cell. */
public record Line(List<String> texts, double... numbers) implements Serializable {
    /** Receives the cells of a line in column order. */
    public interface Visitor {
        void text(int column, String value);

        void number(int column, Column.Kind kind, double value);
    }

    public static Line of(String text, double... numbers) {
        return new Line(List.of(text), numbers);
    }

    public static Line of(double... numbers) {
        return new Line(List.of(), numbers);
    }

    public Line append(double... more) {
        double[] all = Arrays.copyOf(numbers, numbers.length + more.length);
        System.arraycopy(more, 0, all, numbers.length, more.length);
        return new Line(texts, all);
    }

    public void visit(List<Column> columns, Visitor visitor) {
        int text = 0;
        for (int column = 0; column < columns.size(); column++) {
            Column.Kind kind = columns.get(column).kind();
            if (kind == Column.Kind.TEXT) {
                visitor.text(column, texts.get(text++));
            } else {
                visitor.number(column, kind, numbers[column - text]);
            }
        }
    }
}
