package org.latentpanel.data.source;

import java.util.regex.Pattern;
import org.latentpanel.Text;
import org.latentpanel.exec.Hashing;

/** Text as a number, so that it can travel among a row's values: 52 bits of a hash. */
public final class Codes {
    private static final String MARK = "\0";
    private static final String PRESENCE = "\1";
    private static final Pattern WHOLE = Pattern.compile("-?\\d+\\.0+");

    private Codes() {}

    /** The name under which a column's codes are read. */
    public static String column(String name) {
        return MARK + name;
    }

    /** The same for a reading in which the usual codes for a missing number, such as NA, are missing too. */
    public static String presence(String name) {
        return PRESENCE + name;
    }

    static boolean isPresence(String column) {
        return column.startsWith(PRESENCE);
    }

    public static boolean isCoded(String column) {
        return column.startsWith(MARK) || isPresence(column);
    }

    /** The table's own name of a column. */
    public static String plain(String column) {
        return isCoded(column) ? column.substring(MARK.length()) : column;
    }

    /** One spelling for all that mean the same: 2.0 is 2, -0 is 0, and accents are composed. */
    public static String canonical(String text) {
        String plain = text.endsWith("0") && WHOLE.matcher(text).matches()
                ? text.substring(0, text.indexOf('.'))
                : Text.composed(text);
        return plain.equals("-0") ? "0" : plain;
    }

    /** NaN for an empty cell. */
    public static double of(String text) {
        return text.isEmpty() ? Double.NaN : Hashing.of(0, canonical(text)) >>> 12;
    }
}
