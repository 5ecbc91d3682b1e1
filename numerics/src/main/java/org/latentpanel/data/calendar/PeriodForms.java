package org.latentpanel.data.calendar;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;

/**
 * The ways of writing periods that only a whole column can settle. Each method gives keys in the order of the texts, if
 * all have its form.
 */
final class PeriodForms {
    private static final Pattern SPAN = Pattern.compile("(?i)(?:fy ?)?(\\d{4}) ?[-\u2013\u2014/_] ?(\\d{4}|\\d\\d)");
    private static final Pattern COUNTED =
            Pattern.compile("(?i)(wave|round|sweep|period|year|time|[wrty])[ _-]?(\\d{1,6})");
    private static final Pattern FRACTION = Pattern.compile("([12]\\d{3})(?:[.,](\\d{1,15}))?");
    private static final Pattern SHORT_YEAR = Pattern.compile("(?i)([a-z]{3,9})[- /](\\d\\d)");
    private static final Pattern ZONED = Pattern.compile(
            "(\\d{4}-\\d\\d-\\d\\d)[T ](\\d\\d:\\d\\d(?::\\d\\d)?)(?:\\.0+)? ?(Z|UTC|[-+]\\d\\d(?::?\\d\\d)?)");

    private PeriodForms() {}

    static boolean couldRead(String text) {
        Matcher month = SHORT_YEAR.matcher(text);
        return Stream.of(SPAN, COUNTED, FRACTION)
                        .anyMatch(form -> form.matcher(text).matches())
                || instants(List.of(text)).isPresent()
                || (month.matches() && month(month) > 0);
    }

    private static Optional<List<Matcher>> all(Pattern form, List<String> texts) {
        return form.matcher(texts.get(0)).matches()
                ? Optional.of(Lists.map(texts, form::matcher))
                        .filter(found -> found.stream().allMatch(Matcher::matches))
                : Optional.empty();
    }

    private static long[] numbers(List<Matcher> found, int group) {
        return found.stream()
                .mapToLong(one -> Period.key(Period.Kind.NUMBER, Long.parseLong(one.group(group))))
                .toArray();
    }

    /**
     * 1995-1999 or 2001/02, by the first year. With two digits they could be months, and are spans only if all are of
     * one length.
     */
    static Optional<long[]> spans(List<String> texts) {
        ToIntFunction<Matcher> length =
                one -> Math.floorMod(Integer.parseInt(one.group(2)) - Integer.parseInt(one.group(1)), 100);
        return all(SPAN, texts)
                .filter(found -> found.stream()
                                .allMatch(one -> one.group(2).length() == 4
                                        || Integer.parseInt(one.group(2)) > 12 && length.applyAsInt(one) <= 10)
                        || (found.size() > 1
                                && found.stream().mapToInt(length).distinct().count() == 1))
                .map(found -> numbers(found, 1));
    }

    /** wave3, with one word for all. */
    static Optional<long[]> counted(List<String> texts) {
        return all(COUNTED, texts)
                .filter(found -> found.stream()
                                .map(one -> one.group(1).toLowerCase(Locale.ROOT))
                                .distinct()
                                .count()
                        == 1)
                .map(found -> numbers(found, 2));
    }

    /** 2005.25 is the second quarter. 2005.1 to 2005.4 number the quarters, and 2005.01 to 2005.12 the months. */
    static Optional<long[]> fractions(List<String> texts) {
        return all(FRACTION, texts).flatMap(found -> {
            double[] parts = found.stream()
                    .mapToDouble(one -> one.group(2) == null ? 0 : Double.parseDouble("0." + one.group(2)))
                    .toArray();
            if (Arrays.stream(parts).allMatch(part -> part == 0)) {
                return Optional.empty();
            }
            return Stream.of(Period.Kind.HALF, Period.Kind.QUARTER, Period.Kind.MONTH)
                    .flatMap(kind -> parts(found, kind, parts, kind.inYear(), 1).stream())
                    .findFirst()
                    .or(() -> parts(found, Period.Kind.QUARTER, parts, 10, 0))
                    .or(() -> parts(found, Period.Kind.MONTH, parts, 100, 0));
        });
    }

    /** The periods if each fraction times {@code factor}, plus {@code first}, numbers a part of the year. */
    private static Optional<long[]> parts(
            List<Matcher> found, Period.Kind kind, double[] fractions, int factor, int first) {
        double[] numbers = Arrays.stream(fractions)
                .map(fraction -> fraction * factor + first)
                .toArray();
        double slack = factor == 12 ? 0.05 : 1e-6;
        boolean fits = Arrays.stream(numbers)
                .allMatch(number -> Math.abs(number - Math.rint(number)) < slack
                        && Math.rint(number) >= 1
                        && Math.rint(number) <= kind.inYear());
        return fits
                ? Optional.of(IntStream.range(0, numbers.length)
                        .mapToLong(t ->
                                Period.key(kind, Integer.parseInt(found.get(t).group(1)), (int) Math.rint(numbers[t])))
                        .toArray())
                : Optional.empty();
    }

    private static int month(Matcher found) {
        return PeriodParser.month(found.group(1).toLowerCase(Locale.ROOT));
    }

    /**
     * Jan-01, as Excel shows a month. The century turns in the widest gap between the years; without one, 50 and over
     * are of the 1900s.
     */
    static Optional<long[]> shortYears(List<String> texts) {
        return all(SHORT_YEAR, texts)
                .filter(found -> found.stream().allMatch(one -> month(one) > 0))
                .map(found -> {
                    int[] years = found.stream()
                            .mapToInt(one -> Integer.parseInt(one.group(2)))
                            .distinct()
                            .sorted()
                            .toArray();
                    int last = years[years.length - 1];
                    if (years[0] > 0 && last >= 30 && last <= 31) {
                        throw new InputException("Periods such as " + Text.quote(texts.get(0))
                                + " could be days or years. Write them with the year in full.");
                    }
                    int widest = IntStream.range(1, years.length)
                            .boxed()
                            .max(Comparator.comparingInt(t -> years[t] - years[t - 1]))
                            .orElse(0);
                    boolean turns = widest > 0 && years[widest] - years[widest - 1] > 100 - last + years[0];
                    int pivot = turns ? years[widest] : last >= 50 ? 0 : 100;
                    return found.stream()
                            .mapToLong(one -> {
                                int year = Integer.parseInt(one.group(2));
                                return Period.key(Period.Kind.MONTH, year + (year >= pivot ? 1900 : 2000), month(one));
                            })
                            .toArray();
                });
    }

    /** Times with a zone or an offset. */
    static Optional<List<OffsetDateTime>> instants(List<String> texts) {
        try {
            return all(ZONED, texts)
                    .map(found -> Lists.map(
                            found,
                            one -> LocalDateTime.parse(one.group(1) + "T" + one.group(2))
                                    .atOffset(ZoneOffset.of(one.group(3).replace("UTC", "Z")))));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }
}
