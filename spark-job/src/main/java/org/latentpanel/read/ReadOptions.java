package org.latentpanel.read;

import java.nio.charset.Charset;
import java.util.List;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.data.source.MissingCodes;
import org.latentpanel.option.Option;

/** Options that settle what a file leaves open. */
public final class ReadOptions {
    /** The mark before a number's fraction. */
    public enum Decimal {
        POINT,
        COMMA
    }

    public static final Option<Character> DELIMITER = new Option<>(
            "delimiter",
            "CHAR",
            "",
            "The character between cells, or tab or space. Default: detected.",
            ReadOptions::delimiter);
    public static final Option<Decimal> DECIMAL =
            Option.choice("decimal", Decimal.class, "", "The decimal mark: point or comma. Default: detected.");
    public static final Option<Charset> ENCODING = new Option<>(
            "encoding",
            "NAME",
            "",
            "The text encoding. Default: UTF-8, UTF-16 or Windows-1252, detected.",
            ReadOptions::charset);

    public static final Option<String> SHEET =
            Option.text("sheet", "NAME", "The sheet of an Excel file. Default: the first that has the unit's column.");
    public static final List<Option<?>> OPTIONS = List.of(DELIMITER, DECIMAL, ENCODING, MissingCodes.MISSING, SHEET);

    private ReadOptions() {}

    private static char delimiter(String value) {
        String symbol =
                switch (value) {
                    case "tab", "\\t" -> "\t";
                    case "space" -> " ";
                    default -> value;
                };
        if (symbol.length() != 1 || "\"\r\n".contains(symbol)) {
            throw new InputException(
                    "--delimiter takes one character, or tab or space, not " + Text.quote(value) + ".");
        }
        return symbol.charAt(0);
    }

    private static Charset charset(String value) {
        try {
            return Charset.forName(value);
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "--encoding " + Text.quote(value) + " is unknown. Use a name such as UTF-8 or windows-1250.");
        }
    }
}
