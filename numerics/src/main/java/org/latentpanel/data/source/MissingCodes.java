package org.latentpanel.data.source;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.latentpanel.option.Option;

/**
 * What stands for a missing value. The user's codes do in any column. The usual ones, such as NA, do among numbers and
 * in {@code missing()}, but are names in a column of text.
 *
 * @param numbers those of the user's codes that are numbers, which match however they are written
 */
public record MissingCodes(List<String> texts, double[] numbers) implements Serializable {
    public static final Option<String> MISSING = Option.text(
            "missing", "TEXT,...", "Further codes for a missing value, in numbers and in text, such as -999 or NA.");

    private static final Pattern USUAL =
            Pattern.compile("(?i)|\\.{1,3}|\\.[a-z]|#?n/?a|n\\.a\\.?|nan|null|none|<na>|:|--|no data|\\\\N");
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(?:\\d{1,40}+(?:[.,]\\d*+)?|\\.\\d++)(?:[eE][-+]?\\d{1,3})?");

    public static MissingCodes of(Optional<String> given) {
        List<String> texts = given.stream()
                .flatMap(text -> Arrays.stream(text.split(",")))
                .map(String::strip)
                .toList();
        return new MissingCodes(
                texts,
                texts.stream()
                        .mapToDouble(MissingCodes::number)
                        .filter(Double::isFinite)
                        .toArray());
    }

    /** NaN for text that is no plain number. */
    static double number(String text) {
        return NUMBER.matcher(text).matches() ? Double.parseDouble(text.replace(',', '.')) : Double.NaN;
    }

    public static boolean isUsual(String cell) {
        return USUAL.matcher(cell).matches();
    }

    /** The same for a number that was written out, where a whole one has all its digits. */
    public double screenWritten(double value) {
        return screen(value, value != Math.rint(value));
    }

    /** NaN if the number is one of the user's codes. */
    public double screen(double value) {
        return screen(value, true);
    }

    private double screen(double value, boolean rounded) {
        for (double code : numbers) {
            // A column of floats holds -99.9 only to seven digits.
            if (value == code || (rounded && value == (float) code)) {
                return Double.NaN;
            }
        }
        return value;
    }

    /** Whether a cell is empty, or holds one of the user's codes. */
    boolean covers(String cell) {
        double value = numbers.length == 0 ? Double.NaN : number(cell);
        return cell.isEmpty() || texts.contains(cell) || (!Double.isNaN(value) && Double.isNaN(screenWritten(value)));
    }
}
