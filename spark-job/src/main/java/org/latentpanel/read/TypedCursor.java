package org.latentpanel.read;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Text;
import org.latentpanel.data.source.Cursor;

/** A cursor over columns that have types. The same value reads the same from every typed format. */
public abstract class TypedCursor implements Cursor {
    /** What a column holds. */
    public enum Kind {
        INTEGER,
        REAL,
        TEXT,
        /** Read through {@link #decimal}, which keeps every digit of a long identifier. */
        DECIMAL,
        /** Days since 1970, read through {@link #integer}. */
        DATE,
        /** Microseconds since 1970 in UTC, read through {@link #integer}. */
        INSTANT,
        /** The same on a wall clock, without a zone. */
        CLOCK
    }

    private static final int RECENT = 1 << 12;

    private final List<String> names;
    private final Kind[] kinds;
    private final Numbers numbers;
    private final long[] recentKeys = new long[RECENT];
    private final @Nullable String[] recentTexts = new String[RECENT];
    private final long[] lastKeys;
    private final @Nullable String[] lastTexts;

    protected TypedCursor(List<String> names, List<Kind> kinds, Numbers numbers) {
        this.names = names;
        this.kinds = kinds.toArray(Kind[]::new);
        this.numbers = numbers;
        lastKeys = new long[names.size()];
        lastTexts = new String[names.size()];
    }

    protected abstract boolean isMissing(int column);

    protected abstract long integer(int column);

    protected abstract double real(int column);

    protected abstract String string(int column);

    protected BigDecimal decimal(int column) {
        return new BigDecimal(string(column));
    }

    /** Where the rows come from, such as a file's name. */
    protected abstract String origin();

    @Override
    public String text(int column) {
        if (isMissing(column)) {
            return "";
        }
        if (kinds[column] == Kind.TEXT) {
            return Lines.trim(string(column));
        }
        if (kinds[column] == Kind.DECIMAL) {
            return decimal(column).toPlainString();
        }
        long key = key(column);
        String last = lastTexts[column];
        if (last == null || key != lastKeys[column]) {
            last = render(column);
            lastKeys[column] = key;
            lastTexts[column] = last;
        }
        return last;
    }

    /** A unit's rows repeat its name but cycle through the periods, so these are remembered by value. */
    @Override
    public String period(int column) {
        if (column != 1 || isMissing(column) || kinds[column] == Kind.TEXT || kinds[column] == Kind.DECIMAL) {
            return text(column);
        }
        long key = key(column);
        int slot = (int) (key * 0x9e3779b97f4a7c15L >>> 52);
        String text = recentTexts[slot];
        if (text == null || recentKeys[slot] != key) {
            text = render(column);
            recentKeys[slot] = key;
            recentTexts[slot] = text;
        }
        return text;
    }

    private long key(int column) {
        return kinds[column] == Kind.REAL ? Double.doubleToLongBits(real(column)) : integer(column);
    }

    private String render(int column) {
        return switch (kinds[column]) {
            case INTEGER -> Long.toString(integer(column));
            case DATE -> LocalDate.ofEpochDay(integer(column)).toString();
            case INSTANT ->
                Instant.EPOCH.plus(integer(column), ChronoUnit.MICROS).toString();
            case CLOCK ->
                LocalDate.EPOCH
                        .atStartOfDay()
                        .plus(integer(column), ChronoUnit.MICROS)
                        .toString();
            default -> Double.isNaN(real(column)) ? "" : Text.plain(real(column));
        };
    }

    @Override
    public double number(int column) {
        if (isMissing(column)) {
            return Double.NaN;
        }
        return switch (kinds[column]) {
            case INTEGER -> numbers.codes().screenWritten(integer(column));
            case REAL -> numbers.screen(real(column));
            case DECIMAL -> numbers.codes().screenWritten(decimal(column).doubleValue());
            default -> numbers.parse(text(column), this, names.get(column));
        };
    }

    /** These formats have no lines, so a row is named by its first two cells: its unit and period. */
    @Override
    public String where() {
        return origin() + ", the row with "
                + IntStream.range(0, Math.min(2, names.size()))
                        .mapToObj(column -> names.get(column) + " " + Text.quote(text(column)))
                        .collect(Collectors.joining(" and "));
    }
}
