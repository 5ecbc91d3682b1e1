package org.latentpanel.data.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.data.calendar.PeriodParser;
import org.latentpanel.data.source.Codes;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.source.Cursor;
import org.latentpanel.data.source.Stretch;
import org.latentpanel.exec.Hashing;

/** Reads a cursor's rows (unit, time, then numbers) into batches. */
final class RowPacker {
    private static final int BUFFERED_CELLS = 2_000_000;

    /** After this many runs, rows whose runs are hardly longer than one are taken as not grouped. */
    private static final int TRIAL_RUNS = 1_000;

    /**
     * The units of a piece's remaining rows.
     *
     * @param names a hash for each run of one unit's rows
     * @param rising whether each unit's name comes after the one before it
     */
    record Skim(boolean grouped, long rows, long[] names, Optional<String> last, boolean rising) {}

    /** A period as it was written, and the one that last came after it, which is the best guess at the next row's. */
    private static final class Written {
        private final String text;
        private final long hash;
        private @Nullable Written next;

        Written(String text, long hash) {
            this.text = text;
            this.hash = hash;
        }
    }

    private final Cursor cursor;
    private final List<String> names;
    private final PeriodParser parser;
    private final RowBatch.Builder[] builders;
    private final Map<String, Written> periods = new HashMap<>();
    private final double[] row;
    private Written period = new Written("", 0);
    private String[] stretchPeriods = {};
    private long[] stretchTimes = {};
    private String id = "";
    private String composed = "";
    private String unit = "";
    private boolean newId;
    private boolean newUnit;
    private boolean waiting;
    private boolean finished;

    RowPacker(Cursor cursor, List<String> names, PeriodParser parser, int partitions) {
        this.cursor = cursor;
        this.names = names;
        this.parser = parser;
        row = new double[names.size() - 2];
        builders = new RowBatch.Builder[partitions];
        Arrays.setAll(builders, partition -> new RowBatch.Builder(row.length));
    }

    static long hash(String unit) {
        return Hashing.of(0, unit);
    }

    /**
     * The next batches, one for each target partition, and at last the {@link #findings}. None once the rows run out.
     */
    List<RowBatch> next() {
        RowBatch.Builder builder = builders[0];
        for (long cells = 0; cells < BUFFERED_CELLS && advance(); cells += (long) take(builder) * names.size()) {
            if (newId || cells == 0) {
                builder = builders[Math.floorMod(hash(unit), builders.length)];
                builder.startRun(composed);
            }
        }
        List<RowBatch> batches = new ArrayList<>();
        for (int partition = 0; partition < builders.length; partition++) {
            builders[partition].flush(partition).ifPresent(batches::add);
        }
        if (batches.isEmpty() && !finished) {
            finished = true;
            batches.add(findings());
        }
        return batches;
    }

    /** The rows up to the next of another unit; none once the rows run out. */
    Optional<RowBatch> nextUnit() {
        RowBatch.Builder builder = builders[0];
        for (boolean begun = false; advance(); begun = true) {
            if (newUnit && begun) {
                waiting = true;
                break;
            }
            if (newId) {
                builder.startRun(composed);
            }
            take(builder);
        }
        return builder.flush(0);
    }

    /** Adds the current row, or the stretch that it begins, and tells how many rows that was. */
    private int take(RowBatch.Builder builder) {
        Stretch stretch = stretch(names.size());
        if (stretch != null && builder.add(stretchTimes, stretch)) {
            stretch.skip();
            return stretch.rows();
        }
        builder.add(period.hash, numbers());
        return 1;
    }

    /** The cursor's stretch, if it has one of several rows whose periods can all be read. This sets their hashes. */
    private @Nullable Stretch stretch(int columns) {
        Stretch stretch = cursor.stretch(columns);
        if (stretch == null || stretch.rows() == 1) {
            return null;
        }
        String[] texts = stretch.periods();
        if (texts != stretchPeriods) {
            Written current = period;
            long[] times = new long[texts.length];
            int read = 0;
            while (read < texts.length && (read == 0 || readPeriod(texts[read]))) {
                times[read++] = period.hash;
            }
            period = current;
            if (read < texts.length) {
                return null;
            }
            stretchPeriods = texts;
            stretchTimes = times;
        }
        return stretch;
    }

    /** Passes over the remaining rows, which follow those of this unit, without reading their numbers. */
    Skim skim(String first) {
        String before = first;
        boolean rising = true;
        LongStream.Builder hashes = LongStream.builder();
        long rows = 0;
        for (long runs = 0; advance(); rows++) {
            if (newUnit) {
                hashes.add(hash(unit));
                rising = rising && Text.NATURAL.compare(before, unit) < 0;
                before = unit;
                if (++runs == TRIAL_RUNS && rows < 2 * runs) {
                    cursor.close();
                    return new Skim(false, rows, new long[0], Optional.empty(), false);
                }
            }
            Stretch stretch = stretch(2);
            if (stretch != null) {
                stretch.skip();
                rows += stretch.rows() - 1;
            }
        }
        return new Skim(true, rows, hashes.build().toArray(), rows == 0 ? Optional.empty() : Optional.of(unit), rising);
    }

    /** A batch without rows that carries the periods and the remarks. */
    RowBatch findings() {
        return RowBatch.of(
                periods.values().stream()
                        .collect(Collectors.toMap(
                                written -> written.hash, written -> written.text, (first, second) -> first)),
                cursor.remarks());
    }

    /** Moves to the next row that has a unit and a period. */
    private boolean advance() {
        if (waiting) {
            waiting = false;
            return true;
        }
        while (cursor.next()) {
            String text = cursor.text(0);
            if (!text.isEmpty() && readPeriod(cursor.period(1))) {
                newId = !text.equals(id);
                newUnit = newId && rename(text);
                return true;
            }
            if (!cursor.isExcluded()) {
                throw text.isEmpty()
                        ? cursor.error(names.get(0), "the unit is missing. " + waysOut(names.get(0)))
                        : badPeriod();
            }
        }
        return false;
    }

    /** Whether it names another unit, and does not only have another label. */
    private boolean rename(String text) {
        String before = unit;
        id = text;
        composed = Text.composed(text);
        unit = RowBatch.unit(composed);
        return !unit.equals(before);
    }

    private double[] numbers() {
        for (int j = 0; j < row.length; j++) {
            row[j] = cursor.number(j + 2);
            if (Math.abs(row[j]) > Cursor.LARGEST) {
                if (!cursor.isExcluded()) {
                    throw cursor.error(
                            names.get(j + 2), row[j] + " is too large to use. Correct it or empty the cell.");
                }
                row[j] = Double.NaN;
            }
        }
        return row;
    }

    /** False if it is no period. What the text means is settled once all are known. */
    private boolean readPeriod(String text) {
        Written found = period.next;
        if (found == null || !found.text.equals(text)) {
            found = periods.get(text);
            if (found == null) {
                if (text.isEmpty() || !parser.accepts(text)) {
                    return false;
                }
                found = new Written(text, (long) Codes.of(text));
                periods.put(text, found);
                requireFewPeriods(periods.size());
            }
            period.next = found;
        }
        period = found;
        return true;
    }

    private InputException badPeriod() {
        String text = cursor.period(1);
        return cursor.error(
                names.get(1),
                text.isEmpty()
                        ? "the period is missing. " + waysOut(names.get(1))
                        : Text.quote(text) + " " + parser.advice(text));
    }

    /** A unit may be named by several columns. */
    private static String waysOut(String columns) {
        return Arrays.stream(columns.split(","))
                .map(name -> "!missing(" + Columns.asTerm(name) + ")")
                .collect(Collectors.joining(" & ", "Fill it in, or leave such rows out with --where '", "'."));
    }

    static void requireFewPeriods(int count) {
        if (count > Calendar.MOST_PERIODS) {
            throw new InputException(Text.format(
                    "The time column has over %,d distinct values. Check --time, or use a coarser period.",
                    Calendar.MOST_PERIODS));
        }
    }
}
