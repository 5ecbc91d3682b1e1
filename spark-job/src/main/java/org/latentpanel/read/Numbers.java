package org.latentpanel.read;

import com.fasterxml.jackson.core.io.NumberInput;
import java.io.Serializable;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.latentpanel.Text;
import org.latentpanel.data.source.Cursor;
import org.latentpanel.data.source.MissingCodes;
import org.latentpanel.option.Settings;

/**
 * Reads numbers as people write them.
 *
 * @param mark the decimal mark
 * @param doubtful marks that could as well separate thousands, for all that the file shows
 * @param codes the user's own codes for a missing value
 */
public record Numbers(char mark, String doubtful, MissingCodes codes) implements Serializable {
    private static final int LONGEST = 400;

    private static final Pattern WITH_POINT = pattern("\\.", ",");
    private static final Pattern WITH_COMMA = pattern(",", "\\.");
    private static final Pattern EITHER = Pattern.compile("[-+\u2212]?[1-9]\\d{0,2}([.,])\\d{3}");

    private static Pattern pattern(String mark, String thousands) {
        String separator = "[" + thousands + " '\u2019\u00a0\u202f\u2009]";
        return Pattern.compile("[-+\u2212]?(?=" + mark + "?\\d)(?:[1-9]\\d{0,2}(?:" + separator + "\\d{2,3}){0,9}"
                + separator + "\\d{3}|\\d*)(?:" + mark + "\\d*)?(?:[eE][-+]?\\d{1,3})?");
    }

    /** For typed tables, in which a number written as text has a decimal point unless the user says otherwise. */
    public static Numbers of(Settings settings) {
        return detect(Stream.empty(), ',', settings);
    }

    /** Takes the decimal mark from the cells that only one convention can read. */
    static Numbers detect(Stream<String> cells, char delimiter, Settings settings) {
        Optional<ReadOptions.Decimal> given = settings.find(ReadOptions.DECIMAL);
        int votes = given.map(decimal -> decimal == ReadOptions.Decimal.POINT ? 1 : -1)
                .orElseGet(() -> cells.filter(
                                cell -> cell.length() <= LONGEST && (cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0))
                        .mapToInt(cell -> (WITH_POINT.matcher(cell).matches() ? 1 : 0)
                                - (WITH_COMMA.matcher(cell).matches() ? 1 : 0))
                        .filter(vote -> vote != 0)
                        .limit(200)
                        .sum());
        return new Numbers(
                votes < 0 ? ',' : '.',
                votes != 0 ? "" : delimiter == ';' ? ".," : ",",
                MissingCodes.of(settings.find(MissingCodes.MISSING)));
    }

    /** NaN if the number is one of the user's codes for a missing value. */
    public double screen(double value) {
        return codes.screen(value);
    }

    /** The number in a cell of the cursor's row; NaN if it is missing. */
    public double parse(String cell, Cursor cursor, String column) {
        if (mark == '.' && doubtful.length() < 2 && isPlain(cell)) {
            return codes.screenWritten(NumberInput.parseDouble(cell, true));
        }
        if (cell.isEmpty() || codes.texts().contains(cell) || MissingCodes.isUsual(cell)) {
            return Double.NaN;
        }
        Matcher either = EITHER.matcher(cell);
        if (either.matches() && doubtful.contains(either.group(1))) {
            throw cursor.error(
                    column,
                    Text.quote(cell) + " could be thousands or a fraction. Pass --decimal point or --decimal comma.");
        }
        if (cell.length() > LONGEST
                || !(mark == '.' ? WITH_POINT : WITH_COMMA).matcher(cell).matches()) {
            boolean otherMark = cell.length() <= LONGEST
                    && (mark == '.' ? WITH_COMMA : WITH_POINT).matcher(cell).matches();
            throw cursor.error(
                    column,
                    Text.quote(cell)
                            + (otherMark
                                    ? " has another decimal mark than the file's '" + mark
                                            + "'. Use one mark throughout, and name it with --decimal."
                                    : " is not a number. Correct it, or pass it to --missing if it stands for a"
                                            + " missing value. For a column of categories, use factor()."));
        }
        var digits = new StringBuilder();
        for (char symbol : cell.toCharArray()) {
            if (symbol == mark || symbol == '\u2212') {
                digits.append(symbol == mark ? '.' : '-');
            } else if (Character.isLetterOrDigit(symbol) || symbol == '-' || symbol == '+') {
                digits.append(symbol);
            }
        }
        return codes.screenWritten(NumberInput.parseDouble(digits.toString(), true));
    }

    /** Digits with at most a sign and a point: nearly every cell. */
    private static boolean isPlain(String cell) {
        int digits = 0;
        int points = 0;
        for (int i = cell.startsWith("-") ? 1 : 0; i < cell.length(); i++) {
            char symbol = cell.charAt(i);
            if (symbol >= '0' && symbol <= '9') {
                digits++;
            } else if (symbol != '.' || ++points > 1) {
                return false;
            }
        }
        return digits > 0 && digits <= LONGEST;
    }

    /** For text that a program wrote, whatever the user's own mark. */
    Numbers withPoint() {
        return new Numbers('.', "", codes);
    }
}
