package org.latentpanel.data.term;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.latentpanel.data.source.Codes;

/**
 * 1 where a column's cell is missing, and otherwise 0, whether the column holds numbers or text.
 *
 * @param literal whether only an empty cell and the user's codes count, and not the usual ones such as NA
 */
record Absent(String column, boolean literal) implements Term {
    private String read() {
        return literal ? Codes.column(column) : Codes.presence(column);
    }

    /** A simulated panel has only numbers. */
    @Override
    public double[] evaluate(Frame frame, IntPredicate used) {
        return Arrays.stream(frame.column(frame.columns().contains(read()) ? read() : column))
                .map(Call.Name.MISSING::apply)
                .toArray();
    }

    @Override
    public Stream<String> columns() {
        return Stream.of(read());
    }

    @Override
    public String toString() {
        return literal ? "(" + column + "==\"\")" : "missing(" + column + ")";
    }
}
