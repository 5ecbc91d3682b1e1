package org.latentpanel.data.term;

import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.data.source.Columns;

/** A place in the text of an option, and the small steps of reading it. */
final class Scanner {
    private static final int LONGEST = 20_000;

    /** What may follow a column's name. */
    private static final Pattern AFTER_NAME = Pattern.compile("\\s*(?:$|[-+*/^:#<>=!~&|,)])|\\s+(?:and|or)\\s");

    private static final Pattern WORD = Pattern.compile("(?:(?!\\s+(?:and|or)\\s)[^-+*/^:#<>=!~&|,()])*+");

    /** A loosely matched name may hold signs such as - and :, but no brackets, commas, * or /. */
    private static final Pattern LONG_WORD = Pattern.compile("[^(),*/]*+");

    /** Numbers, and arithmetic on numbers alone. */
    private static final Pattern LITERAL = Pattern.compile("(?:[-+*/^:.()\\s]|\\d(?:\\.?[eE])?)++");

    private final String text;
    private final String flag;
    private int at;

    Scanner(String text, String flag) {
        if (text.length() > LONGEST) {
            throw new InputException(Text.format("%s is longer than %,d characters. Shorten it.", flag, LONGEST));
        }
        this.text = text;
        this.flag = flag;
    }

    boolean atEnd() {
        skipSpaces();
        return at == text.length();
    }

    /** Whether one item of a list ends here. */
    boolean endsItem() {
        return atEnd() || text.startsWith(",", at);
    }

    boolean follows(String symbol) {
        return text.startsWith(symbol, at - symbol.length());
    }

    String whole() {
        return text;
    }

    int place() {
        return at;
    }

    String since(int start) {
        return text.substring(start, at).strip();
    }

    private void skipSpaces() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
    }

    boolean accept(String symbol) {
        skipSpaces();
        boolean found = text.startsWith(symbol, at);
        at += found ? symbol.length() : 0;
        return found;
    }

    void expect(String symbol) {
        if (!accept(symbol)) {
            throw error("'" + symbol + "'");
        }
    }

    /** Moves past the pattern if it comes next. */
    Optional<Matcher> accept(Pattern pattern) {
        Optional<Matcher> found = peek(pattern);
        found.ifPresent(matcher -> at = matcher.end());
        return found;
    }

    private Optional<Matcher> peek(Pattern pattern) {
        skipSpaces();
        return Optional.of(pattern.matcher(text).region(at, text.length())).filter(Matcher::lookingAt);
    }

    /**
     * The longest column whose exact name stands here, whatever it holds; or one that a whole word matches loosely. A
     * number is a number, unless it is a whole term of the list.
     *
     * @param first whether a term of the list begins here
     */
    Optional<String> acceptColumn(Columns columns, boolean first) {
        skipSpaces();
        int start = at;
        Optional<String> column = longestColumn(columns);
        if (column.isPresent() && LITERAL.matcher(since(start)).matches() && !(first && endsItem())) {
            at = start;
            return Optional.empty();
        }
        return column;
    }

    private Optional<String> longestColumn(Columns columns) {
        Optional<String> exact = columns.names().stream()
                .filter(name -> !name.isBlank()
                        && text.startsWith(name, at)
                        && AFTER_NAME
                                .matcher(text)
                                .region(at + name.length(), text.length())
                                .lookingAt())
                .max(Comparator.comparingInt(String::length));
        Matcher word = peek(LONG_WORD).orElseThrow();
        boolean whole = !text.startsWith("(", word.end())
                && word.group().strip().length() > exact.map(String::length).orElse(0);
        Optional<String> loose = whole ? columns.find(word.group().strip()) : Optional.empty();
        at = loose.isPresent() ? word.end() : at + exact.map(String::length).orElse(0);
        return loose.or(() -> exact.map(name -> columns.resolve(name, flag)));
    }

    String word() {
        return accept(WORD).orElseThrow().group().strip();
    }

    InputException error(String expected) {
        return new InputException(Text.format(
                "Cannot read %s %s: expected %s at character %d. Terms look like gdp, log(gdp/pop), lag(gdp,2)"
                        + " or (x+z).",
                flag, Text.quote(text), expected, at + 1));
    }
}
