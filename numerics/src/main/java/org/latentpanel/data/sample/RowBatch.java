package org.latentpanel.data.sample;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latentpanel.data.source.Cursor;
import org.latentpanel.data.source.KeyedSource;
import org.latentpanel.data.source.Stretch;

/**
 * Rows on their way to the partition that holds their units, packed by column so that a shuffle moves a few large
 * arrays. Consecutive rows of one unit form a run that names the unit once.
 *
 * @param ids the runs' unit names, each with any label, end to end
 * @param times a hash of each row's period as it was written
 * @param periods the texts behind those hashes, in a reader's last batch
 */
record RowBatch(
        int partition,
        String ids,
        int[] idEnds,
        int[] runEnds,
        long[] times,
        double[][] values,
        Map<Long, String> periods,
        List<String> remarks)
        implements Serializable {
    /** A batch without rows that carries what a reader found. */
    static RowBatch of(Map<Long, String> periods, List<String> remarks) {
        return new RowBatch(
                0, "", new int[0], new int[0], new long[0], new double[0][], Map.copyOf(periods), List.copyOf(remarks));
    }

    String id(int run) {
        return ids.substring(run == 0 ? 0 : idEnds[run - 1], idEnds[run]);
    }

    int runStart(int run) {
        return run == 0 ? 0 : runEnds[run - 1];
    }

    /** Collects the rows of one batch. */
    static final class Builder {
        private final StringBuilder ids = new StringBuilder();
        private int[] idEnds = new int[16];
        private int[] runEnds = new int[16];
        private long[] times = new long[16];
        private final double[][] values;
        private long[] lastTimes = {};
        private int runs;
        private int rows;

        Builder(int columns) {
            values = new double[columns][16];
        }

        void startRun(String id) {
            if (runs == idEnds.length) {
                idEnds = Arrays.copyOf(idEnds, 2 * runs);
                runEnds = Arrays.copyOf(runEnds, 2 * runs);
            }
            idEnds[runs++] = ids.append(id).length();
        }

        void add(long time, double[] row) {
            reserve(1);
            times[rows] = time;
            for (int j = 0; j < row.length; j++) {
                values[j][rows] = row[j];
            }
            runEnds[runs - 1] = ++rows;
        }

        /** Adds none of the rows, and answers false, if one has a number that is too large. */
        boolean add(long[] periods, Stretch stretch) {
            int count = stretch.rows();
            reserve(count);
            for (int j = 0; j < values.length; j++) {
                double[] column = values[j];
                stretch.numbers(j + 2, column, rows);
                for (int t = rows; t < rows + count; t++) {
                    if (Math.abs(column[t]) > Cursor.LARGEST) {
                        return false;
                    }
                }
            }
            System.arraycopy(periods, 0, times, rows, count);
            rows += count;
            runEnds[runs - 1] = rows;
            return true;
        }

        private void reserve(int count) {
            if (rows + count > times.length) {
                times = Arrays.copyOf(times, 2 * (rows + count));
                Arrays.setAll(values, j -> Arrays.copyOf(values[j], times.length));
            }
        }

        /** The rows so far, if any. The builder then starts afresh in the same buffers. */
        Optional<RowBatch> flush(int partition) {
            if (rows == 0) {
                return Optional.empty();
            }
            lastTimes = Arrays.equals(times, 0, rows, lastTimes, 0, lastTimes.length)
                    ? lastTimes
                    : Arrays.copyOf(times, rows);
            double[][] columns = new double[values.length][];
            for (int j = 0; j < columns.length; j++) {
                columns[j] = Arrays.copyOf(values[j], rows);
            }
            var batch = new RowBatch(
                    partition,
                    ids.toString(),
                    Arrays.copyOf(idEnds, runs),
                    Arrays.copyOf(runEnds, runs),
                    lastTimes,
                    columns,
                    Map.of(),
                    List.of());
            ids.setLength(0);
            runs = 0;
            rows = 0;
            return Optional.of(batch);
        }
    }

    /** A run's unit without its label. */
    static String unit(String id) {
        int end = id.indexOf(KeyedSource.BEFORE_LABEL);
        return end < 0 ? id : id.substring(0, end);
    }

    double[] row(int row) {
        return Arrays.stream(values).mapToDouble(column -> column[row]).toArray();
    }
}
