package org.latentpanel.data.calendar;

import java.io.Serializable;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Text;

/**
 * Reads periods as people write them. Dates such as 01/02/2024 have two readings and need a format.
 *
 * @param dateFormat a {@link DateTimeFormatter} pattern, or empty to accept the forms that have one reading
 */
public record PeriodParser(String dateFormat) implements Serializable {
    private static final int LONGEST = 64;
    private static final List<String> MONTHS = List.of(
            "january",
            "february",
            "march",
            "april",
            "may",
            "june",
            "july",
            "august",
            "september",
            "october",
            "november",
            "december");
    private static final String CLOCK =
            "(?:[t ]+(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:\\.0+)?)?z?)?";
    private static final Pattern NUMBER = Pattern.compile("(?:yr|fy)?([+-]?\\d{1,15})(?:[.,]0+)?(?: \\[yr\\d{4}])?");
    private static final List<Pattern> PARTS = patterns(
            "(?<year>\\d{4})[-:/ ]?(?<kind>[hqmw])(?<part>\\d\\d?)", "(?<kind>[hq])(?<part>\\d)[-/ ]?(?<year>\\d{4})");
    private static final List<Pattern> MONTHLY = patterns(
            "(?<year>\\d{4})[-/](?<month>\\d\\d)",
            "(?<year>\\d{4})[- ]?(?<month>[a-z]{3,9})", "(?<month>[a-z]{3,9}|\\d\\d?)[-/ ](?<year>\\d{4})");
    private static final List<Pattern> DATES = patterns(
            "(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)" + CLOCK,
            "(?<day>\\d\\d?)\\.(?<month>\\d\\d?)\\.(?<year>\\d{4})" + CLOCK,
            "(?<day>\\d\\d?)[- ]?(?<month>[a-z]{3,9})[- ]?(?<year>\\d{4})" + CLOCK,
            "(?<month>[a-z]{3,9}) (?<day>\\d\\d?),? (?<year>\\d{4})" + CLOCK);

    public PeriodParser {
        try {
            formatter(dateFormat);
        } catch (IllegalArgumentException e) {
            throw new InputException("--date-format " + Text.quote(dateFormat)
                    + " is not a date pattern. Write it like d/M/yyyy or M/d/yyyy.");
        }
    }

    private static List<Pattern> patterns(String... expressions) {
        return Arrays.stream(expressions).map(Pattern::compile).toList();
    }

    private static DateTimeFormatter formatter(String pattern) {
        return new DateTimeFormatterBuilder()
                .parseCaseInsensitive()
                .appendPattern(pattern.replace('y', 'u'))
                .toFormatter(Locale.ENGLISH)
                .withResolverStyle(ResolverStyle.STRICT);
    }

    /** The period's key, or nothing if the text is not a period. */
    public Optional<Long> parse(String text) {
        if (text.length() > LONGEST) {
            return Optional.empty();
        }
        try {
            return dateFormat.isEmpty() ? recognise(text.toLowerCase(Locale.ROOT)) : Optional.of(formatted(text));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    /** Whether the text is a period on its own, and not only by the company that it keeps. */
    public boolean isPlain(String text) {
        return parse(text).isPresent();
    }

    /** Whether the text can be a period, alone or among others of its form. */
    public boolean accepts(String text) {
        return isPlain(text) || (dateFormat.isEmpty() && text.length() <= LONGEST && PeriodForms.couldRead(text));
    }

    /** What to tell the user about text that {@link #parse} refused. */
    public String advice(String text) {
        if (!dateFormat.isEmpty()) {
            return "does not fit --date-format " + Text.quote(dateFormat) + ".";
        }
        return text.matches("\\d\\d?[-/]\\d\\d?[-/]\\d{2,4}( .*)?")
                ? "could have the day or the month first. Pass --date-format d/M/yyyy or --date-format M/d/yyyy."
                : "is not a period. Use whole numbers, 1999Q1, 1999m1, 1995-1999, wave3 or 1999-01-31, or pass"
                        + " --date-format.";
    }

    private long formatted(String text) {
        TemporalAccessor parsed = formatter(dateFormat).parse(text);
        if (parsed.isSupported(ChronoField.HOUR_OF_DAY)) {
            return Period.key(LocalDateTime.from(parsed));
        }
        if (parsed.isSupported(ChronoField.DAY_OF_MONTH)) {
            return Period.key(LocalDate.from(parsed).atStartOfDay());
        }
        YearMonth month = YearMonth.from(parsed);
        return Period.key(Period.Kind.MONTH, month.getYear(), month.getMonthValue());
    }

    private static Optional<Long> recognise(String text) {
        return match(List.of(NUMBER), text)
                .map(found -> Period.key(Period.Kind.NUMBER, Long.parseLong(found.group(1))))
                .or(() -> match(PARTS, text)
                        .map(found ->
                                Period.key(kind(found.group("kind")), field(found, "year"), field(found, "part"))))
                .or(() -> match(MONTHLY, text)
                        .map(found -> Period.key(Period.Kind.MONTH, field(found, "year"), month(found))))
                .or(() -> match(DATES, text)
                        .map(found -> Period.key(LocalDateTime.of(
                                field(found, "year"),
                                month(found),
                                field(found, "day"),
                                field(found, "hour"),
                                field(found, "minute"),
                                field(found, "second")))));
    }

    private static Optional<Matcher> match(List<Pattern> patterns, String text) {
        return patterns.stream()
                .map(pattern -> pattern.matcher(text))
                .filter(Matcher::matches)
                .findFirst();
    }

    private static Period.Kind kind(String letter) {
        return switch (letter) {
            case "h" -> Period.Kind.HALF;
            case "q" -> Period.Kind.QUARTER;
            case "m" -> Period.Kind.MONTH;
            default -> Period.Kind.WEEK;
        };
    }

    private static int field(Matcher found, String name) {
        return found.group(name) == null ? 0 : Integer.parseInt(found.group(name));
    }

    private static int month(Matcher found) {
        return month(found.group("month"));
    }

    /** From one; zero if the text names none. */
    static int month(String name) {
        return Character.isDigit(name.charAt(0))
                ? Integer.parseInt(name)
                : IntStream.range(0, 12)
                                .filter(month -> MONTHS.get(month).startsWith(name))
                                .findFirst()
                                .orElse(-1)
                        + 1;
    }
}
