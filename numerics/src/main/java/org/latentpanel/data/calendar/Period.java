package org.latentpanel.data.calendar;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;

/**
 * A value of the time column, packed with its kind into one {@code long} key so that rows can hold it in a primitive
 * array. Keys of one kind sort in time order.
 */
public final class Period {
    static final long DAY = 86_400;
    private static final long LARGEST = 1L << 53;

    /** How a period is written. A moment is a date or a time, in seconds since 1970. */
    public enum Kind {
        NUMBER(1, ""),
        HALF(2, "H"),
        QUARTER(4, "Q"),
        MONTH(12, "m"),
        WEEK(52, "w"),
        MOMENT(1, "");

        private final int inYear;
        private final String letter;

        Kind(int inYear, String letter) {
            this.inYear = inYear;
            this.letter = letter;
        }

        public int inYear() {
            return inYear;
        }
    }

    private Period() {}

    public static long key(Kind kind, long value) {
        if (value > LARGEST || value < -LARGEST) {
            throw new DateTimeException("Out of range");
        }
        return value * 8 + kind.ordinal();
    }

    /** The {@code part}-th half, quarter, month or week of a year, counted from one. */
    public static long key(Kind kind, int year, int part) {
        if (part < 1 || part > kind.inYear) {
            throw new DateTimeException("Out of range");
        }
        return key(kind, (long) year * kind.inYear + part - 1);
    }

    public static long key(LocalDateTime moment) {
        return key(Kind.MOMENT, moment.toEpochSecond(ZoneOffset.UTC));
    }

    public static Kind kind(long key) {
        return Kind.values()[(int) (key & 7)];
    }

    public static long value(long key) {
        return key >> 3;
    }

    static LocalDateTime moment(long seconds) {
        return LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC);
    }

    /** Text that {@link PeriodParser} reads back as the same key. */
    public static String label(long key) {
        Kind kind = kind(key);
        long value = value(key);
        return switch (kind) {
            case NUMBER -> Long.toString(value);
            case MOMENT ->
                moment(value)
                        .format(
                                value % DAY == 0
                                        ? DateTimeFormatter.ISO_LOCAL_DATE
                                        : DateTimeFormatter.ISO_LOCAL_DATE_TIME);
            default -> Math.floorDiv(value, kind.inYear) + kind.letter + (Math.floorMod(value, kind.inYear) + 1);
        };
    }

    /** The day on which a period that is not a plain number begins; for a week, about. */
    static LocalDate date(long key) {
        Kind kind = kind(key);
        if (kind == Kind.MOMENT) {
            return moment(value(key)).toLocalDate();
        }
        LocalDate year = LocalDate.of((int) Math.floorDiv(value(key), kind.inYear), 1, 1);
        long part = Math.floorMod(value(key), kind.inYear);
        return kind == Kind.WEEK ? year.plusWeeks(part) : year.plusMonths(part * 12 / kind.inYear);
    }

    /**
     * Numbers that all have the form yyyymm or yyyymmdd, or if asked yyyyq, as those periods. Others stay as they are.
     */
    static long[] decoded(long[] keys, boolean quarters) {
        long[] values = Arrays.stream(keys).map(Period::value).toArray();
        if (Arrays.stream(values).allMatch(Period::isYearMonth)) {
            return Arrays.stream(values)
                    .map(v -> key(Kind.MONTH, (int) (v / 100), (int) (v % 100)))
                    .toArray();
        }
        if (quarters && Arrays.stream(values).allMatch(v -> isYearMonth(v / 10 * 100 + v % 10) && v % 10 <= 4)) {
            return Arrays.stream(values)
                    .map(v -> key(Kind.QUARTER, (int) (v / 10), (int) (v % 10)))
                    .toArray();
        }
        boolean dates = Arrays.stream(values)
                .allMatch(v -> isYearMonth(v / 100)
                        && v % 100 >= 1
                        && v % 100 <= firstOfMonth(v).lengthOfMonth());
        return dates
                ? Arrays.stream(values)
                        .map(v -> key(firstOfMonth(v).plusDays(v % 100 - 1).atStartOfDay()))
                        .toArray()
                : keys;
    }

    private static boolean isYearMonth(long value) {
        return value >= 180_000 && value < 220_000 && value % 100 >= 1 && value % 100 <= 12;
    }

    private static LocalDate firstOfMonth(long digits) {
        return LocalDate.of((int) (digits / 10_000), (int) (digits / 100 % 100), 1);
    }
}
