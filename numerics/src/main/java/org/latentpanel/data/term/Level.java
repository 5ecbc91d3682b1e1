package org.latentpanel.data.term;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.latentpanel.data.source.Codes;

/**
 * 1 where a column, read as text, has this value, and otherwise 0.
 *
 * @param known the rising codes of a factor's levels; any other value is missing. Empty for a comparison, which
 *     takes any.
 * @param base whether it is the level that a factor leaves out
 */
public record Level(String column, String value, List<Double> known, boolean base) implements Term {
    /** Stands for all of a factor's levels until they are known. */
    static Level unknown(String column) {
        return new Level(column, "", List.of(), false);
    }

    public boolean isUnknown() {
        return value.isEmpty();
    }

    @Override
    public double[] evaluate(Frame frame, IntPredicate used) {
        double code = Codes.of(value);
        return Arrays.stream(frame.column(Codes.column(column)))
                .map(own -> Double.isNaN(own) || (!known.isEmpty() && Collections.binarySearch(known, own) < 0)
                        ? Double.NaN
                        : own == code ? 1 : 0)
                .toArray();
    }

    @Override
    public Stream<String> columns() {
        return Stream.of(Codes.column(column));
    }

    @Override
    public int precedence() {
        return Operator.EQUAL.precedence();
    }

    @Override
    public String toString() {
        return column + "=" + value;
    }
}
