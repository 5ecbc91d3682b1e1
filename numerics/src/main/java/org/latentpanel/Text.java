package org.latentpanel;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Wording shared by messages. */
public final class Text {
    private static final int LONGEST_QUOTE = 60;

    /** Alphabetical, but with whole numbers first and in numeric order. */
    public static final Comparator<String> NATURAL =
            Comparator.comparingInt(Text::numericLength).thenComparing(Comparator.naturalOrder());

    private Text() {}

    private static int numericLength(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (!Character.isDigit(text.charAt(i))) {
                return Integer.MAX_VALUE;
            }
        }
        return text.length();
    }

    public static String format(String pattern, Object... arguments) {
        return String.format(Locale.ROOT, pattern, arguments);
    }

    /** "1 unit", "1,200 units". */
    public static String count(long number, String noun) {
        return format("%,d %s%s", number, noun, number == 1 ? "" : "s");
    }

    /** A user's text in quotes, on one line and of bounded length. */
    public static String quote(String text) {
        return "'" + printable(text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "'";
    }

    public static String printable(String text) {
        return text.replaceAll("\\p{Cntrl}", " ");
    }

    public static String firstLine(String text) {
        return text.lines().findFirst().orElse("");
    }

    /** A sentence that offers the choice nearest to a misspelt word, or nothing if none is near. */
    public static String suggestion(String word, Collection<String> choices) {
        var distance = new LevenshteinDistance(Math.min(8, Math.max(2, word.length() / 2)));
        String best = "";
        int least = Integer.MAX_VALUE;
        for (String choice : choices) {
            int edits = distance.apply(word.toLowerCase(Locale.ROOT), choice.toLowerCase(Locale.ROOT));
            if (edits >= 0 && edits < least) {
                least = edits;
                best = " Did you mean " + quote(choice) + "?";
            }
        }
        return best;
    }

    /**
     * Whether a spreadsheet would compute this text rather than show it, or would without its apostrophes. Such text
     * gets one more apostrophe in a CSV file, so that a reader can always take one off.
     */
    public static boolean looksLikeFormula(String text) {
        int start = 0;
        while (start < text.length() && text.charAt(start) == '\'') {
            start++;
        }
        return start < text.length() && "=+-@\t\r".indexOf(text.charAt(start)) >= 0 && !text.matches("-\\d+(\\.\\d+)?");
    }

    /** A number in a sentence: to three significant digits. */
    public static String rounded(double value) {
        return Double.isFinite(value)
                ? plain(new BigDecimal(value).round(new MathContext(3)).doubleValue())
                : "unknown";
    }

    /** A number without trailing zeros or an exponent. */
    public static String plain(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : String.valueOf(value);
    }

    /** In Unicode's composed form, so that text which looks the same is the same. */
    public static String composed(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) >= 0x300) {
                return Normalizer.normalize(text, Normalizer.Form.NFC);
            }
        }
        return text;
    }
}
