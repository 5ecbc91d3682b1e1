package org.latentpanel.data.calendar;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.latentpanel.InputException;
import org.latentpanel.Text;

/**
 * The periods that occur in the data, placed on a line on which one step is one lag.
 *
 * @param keys the {@link Period} keys, rising
 * @param positions each key's place on the line
 * @param step one step in words, for the summary
 * @param labels of the keys that do not show how their period was written, such as the first year of a span
 */
public record Calendar(long[] keys, int[] positions, String step, Map<Long, String> labels) implements Serializable {
    Calendar(long[] keys, int[] positions, String step) {
        this(keys, positions, step, Map.of());
    }

    public static final int MOST_PERIODS = 1_000_000;

    /** Markets close for holidays, but a longer break in daily data is a gap. */
    private static final int LONGEST_CLOSURE_DAYS = 14;

    /** The periods 1 to {@code count}. */
    public static Calendar counting(int count) {
        return of(LongStream.rangeClosed(1, count)
                .map(t -> Period.key(Period.Kind.NUMBER, t))
                .toArray());
    }

    /** Infers the frequency from the distinct keys, given in rising order. */
    public static Calendar of(long[] keys) {
        Period.Kind kind = requireOneKind(keys);
        long[] values = Arrays.stream(keys).map(Period::value).toArray();
        return switch (kind) {
            case MOMENT -> ofMoments(keys, values);
            case NUMBER -> ofNumbers(keys);
            default -> evenly(keys, values, kind.name().toLowerCase(Locale.ROOT));
        };
    }

    /** Numbers count as they are, unless all have the form yyyymm or yyyymmdd. */
    private static Calendar ofNumbers(long[] keys) {
        long[] decoded = Period.decoded(keys, false);
        long[] values = Arrays.stream(decoded).map(Period::value).toArray();
        return switch (Period.kind(decoded[0])) {
            case MOMENT -> ofMoments(keys, values);
            case MONTH -> evenly(keys, values, "month");
            default -> evenly(keys, values, "");
        };
    }

    /** @param keys rising, and as the frequency has coarsened them */
    static Calendar of(long[] keys, Frequency frequency) {
        long stride = frequency.stride(Period.kind(keys[0]));
        long[] steps = frequency == Frequency.WAVE
                ? LongStream.range(0, keys.length).toArray()
                : Arrays.stream(keys)
                        .map(key -> (Period.value(key) - Period.value(keys[0])) / stride)
                        .toArray();
        return new Calendar(keys, positions(steps, 1), "1 " + frequency.name().toLowerCase(Locale.ROOT));
    }

    Calendar labelled(Map<Long, String> written) {
        return new Calendar(keys, positions, step, written);
    }

    private static Calendar ofMoments(long[] keys, long[] seconds) {
        long[] days = Arrays.stream(seconds)
                .map(second -> Math.floorDiv(second, Period.DAY))
                .toArray();
        if (!isRising(days)) {
            return evenly(keys, seconds, "second");
        }
        long[] months = Arrays.stream(days)
                .mapToObj(LocalDate::ofEpochDay)
                .mapToLong(date -> date.getYear() * 12L + date.getMonthValue())
                .toArray();
        if (isRising(months)) {
            return evenly(keys, months, "month");
        }
        // Day 0 was a Thursday, so these weeks begin on Mondays.
        long[] weeks = Arrays.stream(days).map(day -> Math.floorDiv(day + 3, 7)).toArray();
        if (isRising(weeks)) {
            return evenly(keys, weeks, "week");
        }
        if (Arrays.stream(days).map(day -> Math.floorMod(day, 7)).distinct().count() == 7) {
            return evenly(keys, days, "day");
        }
        int[] positions = new int[days.length];
        for (int t = 1; t < days.length; t++) {
            long elapsed = days[t] - days[t - 1];
            positions[t] = positions[t - 1] + (elapsed > LONGEST_CLOSURE_DAYS ? (int) (elapsed * 5 / 7) : 1);
        }
        return new Calendar(keys, positions, "1 trading day");
    }

    private static boolean isRising(long[] values) {
        return IntStream.range(1, values.length).allMatch(t -> values[t] > values[t - 1]);
    }

    /** One step is the greatest common divisor of the distances, so five-yearly data have five-year lags. */
    private static Calendar evenly(long[] keys, long[] values, String noun) {
        long step = Math.max(
                1, Arrays.stream(values).map(value -> value - values[0]).reduce(0, ArithmeticUtils::gcd));
        return new Calendar(
                keys, positions(values, step), noun.isEmpty() ? Long.toString(step) : Text.count(step, noun));
    }

    private static int[] positions(long[] values, long step) {
        if ((values[values.length - 1] - values[0]) / step >= Integer.MAX_VALUE) {
            throw new InputException(
                    "The periods span over two billion steps. Check --time, or pass --frequency wave.");
        }
        return Arrays.stream(values)
                .mapToInt(value -> (int) ((value - values[0]) / step))
                .toArray();
    }

    public int position(long key) {
        return positions[Arrays.binarySearch(keys, key)];
    }

    public long key(int position) {
        return keys[Arrays.binarySearch(positions, position)];
    }

    public String label(int position) {
        long key = key(position);
        return labels.isEmpty() ? Period.label(key) : labels.getOrDefault(key, Period.label(key));
    }

    /** The key of a period that is written like these; it need not be one of them. */
    public Optional<Long> keyOf(String text) {
        return labels.entrySet().stream()
                .filter(label -> label.getValue().equalsIgnoreCase(text))
                .map(Map.Entry::getKey)
                .findFirst()
                .or(() -> new PeriodParser("").parse(text).filter(key -> Period.kind(key) == Period.kind(keys[0])));
    }

    /** The distances between the periods, if most of them are over one step. */
    public Optional<String> unevenness() {
        int[] gaps = IntStream.range(1, positions.length)
                .map(t -> positions[t] - positions[t - 1])
                .sorted()
                .toArray();
        return gaps.length < 2 || gaps[gaps.length / 2] == 1
                ? Optional.empty()
                : Optional.of(Text.format(
                        "The periods (%s, %s, %s, ...) are %d to %d steps of %s apart, and a lag is one step.",
                        label(positions[0]),
                        label(positions[1]),
                        label(positions[2]),
                        gaps[0],
                        gaps[gaps.length - 1],
                        step));
    }

    static Period.Kind requireOneKind(long[] keys) {
        Period.Kind kind = Period.kind(keys[0]);
        for (long key : keys) {
            if (Period.kind(key) != kind) {
                throw new InputException(Text.format(
                        "The time column mixes kinds of period, such as %s and %s. Write them all the same way,"
                                + " or keep one kind with --where.",
                        Period.label(keys[0]), Period.label(key)));
            }
        }
        return kind;
    }
}
