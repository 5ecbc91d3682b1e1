package org.latentpanel.data.sample;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.Series;
import org.latentpanel.data.Tags;
import org.latentpanel.data.source.RowFilter;
import org.latentpanel.exec.Iterators;
import org.latentpanel.linalg.Vectors;

/** Turns batches of rows into one series a unit, sorted by period. */
final class UnitAssembler {
    /** A unit's rows in order of arrival. */
    private static final class Rows {
        private int count;
        private long[] times = {};
        private double[][] values = {};

        /** Each of its labels, with the hashes of the periods that have it. */
        private @Nullable Map<String, LongStream.Builder> labels;

        /** Notes a run's length and label, before any rows are appended. */
        void expect(RowBatch batch, int run) {
            String id = batch.id(run);
            int end = RowBatch.unit(id).length();
            if (id.length() > end + 1) {
                label(id.substring(end + 1), batch, run);
            }
            count += batch.runEnds()[run] - batch.runStart(run);
        }

        private void label(String label, RowBatch batch, int run) {
            labels = labels == null ? new TreeMap<>() : labels;
            Arrays.stream(batch.times(), batch.runStart(run), batch.runEnds()[run])
                    .forEach(labels.computeIfAbsent(label, unused -> LongStream.builder()));
        }

        /** That of its latest row that has one. */
        Tags tags(Dating dating) {
            if (labels == null) {
                return Tags.NONE;
            }
            String latest = "";
            int at = -1;
            for (Map.Entry<String, LongStream.Builder> label : labels.entrySet()) {
                int last = label.getValue()
                        .build()
                        .mapToInt(dating::position)
                        .max()
                        .orElse(-1);
                latest = last > at ? label.getKey() : latest;
                at = Math.max(at, last);
            }
            return latest.isEmpty() ? Tags.NONE : Tags.NONE.withLabel(latest);
        }

        void append(RowBatch batch, int from, int to) {
            if (times.length == 0 && count == batch.times().length && count == to - from) {
                times = batch.times();
                values = batch.values();
                return;
            }
            if (times.length == 0) {
                times = new long[count];
                values = Vectors.zeros(batch.values().length, count);
                count = 0;
            }
            System.arraycopy(batch.times(), from, times, count, to - from);
            for (int j = 0; j < values.length; j++) {
                System.arraycopy(batch.values()[j], from, values[j], count, to - from);
            }
            count += to - from;
        }
    }

    private final Dating dating;
    private final RowFilter filter;
    private long[] lastTimes = {};
    private int[] lastPeriods = {};

    UnitAssembler(Dating dating, RowFilter filter) {
        this.dating = dating;
        this.filter = filter;
    }

    /** The units of one partition, in order of name. */
    static Iterator<Series> assemble(Iterator<RowBatch> input, Dating dating, RowFilter filter) {
        Deque<RowBatch> batches = new ArrayDeque<>();
        Deque<Rows[]> owners = new ArrayDeque<>();
        Map<String, Rows> units = new HashMap<>();
        input.forEachRemaining(batch -> {
            Rows[] owner = new Rows[batch.runEnds().length];
            for (int run = 0; run < owner.length; run++) {
                owner[run] = units.computeIfAbsent(RowBatch.unit(batch.id(run)), unused -> new Rows());
                owner[run].expect(batch, run);
            }
            batches.add(batch);
            owners.add(owner);
        });
        while (!batches.isEmpty()) {
            RowBatch batch = batches.remove();
            Rows[] owner = owners.remove();
            for (int run = 0; run < owner.length; run++) {
                owner[run].append(batch, batch.runStart(run), batch.runEnds()[run]);
            }
        }
        var assembler = new UnitAssembler(dating, filter);
        List<String> ids = units.keySet().stream().sorted().toList();
        return Iterators.map(ids.iterator(), id -> assembler.series(id, Objects.requireNonNull(units.remove(id))));
    }

    /** The series of one unit, from batches that hold all its rows and no others. */
    Series of(RowBatch first, List<RowBatch> further) {
        List<RowBatch> batches = further.isEmpty() ? List.of(first) : Lists.concat(List.of(first), further);
        var rows = new Rows();
        for (RowBatch batch : batches) {
            for (int run = 0; run < batch.runEnds().length; run++) {
                rows.expect(batch, run);
            }
        }
        for (RowBatch batch : batches) {
            rows.append(batch, 0, batch.times().length);
        }
        return series(RowBatch.unit(first.id(0)), rows);
    }

    private Series series(String id, Rows rows) {
        if (Arrays.equals(rows.times, lastTimes)) {
            return new Series(id, lastPeriods, rows.values, rows.tags(dating));
        }
        // Each entry holds a position above a row number, so one primitive sort orders the rows.
        long[] sorted = new long[rows.count];
        Arrays.setAll(sorted, row -> (long) dating.position(rows.times[row]) << 32 | row);
        Arrays.sort(sorted);
        long[] order = distinct(id, rows, sorted);
        int[] periods = new int[order.length];
        long[] times = new long[order.length];
        double[][] values = Vectors.zeros(rows.values.length, order.length);
        for (int t = 0; t < periods.length; t++) {
            periods[t] = (int) (order[t] >> 32);
            times[t] = rows.times[(int) order[t]];
            for (int j = 0; j < values.length; j++) {
                values[j][t] = rows.values[j][(int) order[t]];
            }
        }
        if (!Arrays.equals(times, lastTimes)) {
            lastTimes = times;
            lastPeriods = periods;
        }
        return new Series(id, lastPeriods, values, rows.tags(dating));
    }

    /** One row a period. Where there are several, those that the user has left out are dropped. */
    private long[] distinct(String id, Rows rows, long[] sorted) {
        long[] kept = new long[sorted.length];
        int count = 0;
        for (int t = 0; t < sorted.length; t++) {
            long position = sorted[t] >> 32;
            int row = (int) sorted[t];
            boolean repeated = (t > 0 && sorted[t - 1] >> 32 == position)
                    || (t + 1 < sorted.length && sorted[t + 1] >> 32 == position);
            if (position < 0
                    || (repeated
                            && filter.excludes(Arrays.stream(rows.values)
                                    .mapToDouble(column -> column[row])
                                    .toArray()))) {
                continue;
            }
            if (count > 0 && kept[count - 1] >> 32 == position) {
                throw new InputException(Text.format(
                        "Unit %s has period %s more than once. Keep one row for each unit and period, with"
                                + " --where if need be; check --unit and --time; or pass --series if each"
                                + " variable has rows of its own.",
                        Text.quote(id), dating.calendar().label((int) position)));
            }
            kept[count++] = sorted[t];
        }
        return count == kept.length ? kept : Arrays.copyOf(kept, count);
    }
}
