package org.latentpanel.data;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.exec.Hashing;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * One unit's data. The arrays are shared between passes and never changed.
 *
 * @param periods rising positions in the {@link Calendar}; a step above one is a gap
 * @param values one array a variable, the outcome first
 */
public record Series(String id, int[] periods, double[][] values, Tags tags) implements Serializable {
    public static final int NO_GROUP = -1;

    public Series(String id, int[] periods, double[][] values, int knownGroup) {
        this(id, periods, values, Tags.NONE.withKnownGroup(knownGroup));
    }

    public int knownGroup() {
        return tags.knownGroup();
    }

    public boolean hasGrossCells() {
        return tags.grossPeriods().length > 0;
    }

    public Series withoutGrossRows() {
        return hasGrossCells() ? keep(t -> Arrays.binarySearch(tags.grossPeriods(), periods[t]) < 0) : this;
    }

    public Series with(Tags others) {
        return new Series(id, periods, values, others);
    }

    public int length() {
        return periods.length;
    }

    public double[] outcome() {
        return values[0];
    }

    /** The variables after the outcome. */
    public double[][] regressors() {
        return variables(1, values.length);
    }

    public double[][] variables(int from, int to) {
        return Arrays.copyOfRange(values, from, to);
    }

    public Series withValues(double[][] replacement) {
        return new Series(id, periods, replacement, tags);
    }

    public Series withKnownGroup(int group) {
        return with(tags.withKnownGroup(group));
    }

    public boolean hasGaps() {
        return length() > 0 && periods[length() - 1] - periods[0] >= length();
    }

    public Series rows(int from, int to) {
        int end = Math.max(0, Math.min(to, length()));
        int start = Math.max(0, Math.min(from, end));
        if (end - start == length()) {
            return this;
        }
        double[][] run = new double[values.length][];
        for (int j = 0; j < run.length; j++) {
            run[j] = Arrays.copyOfRange(values[j], start, end);
        }
        return new Series(id, Arrays.copyOfRange(periods, start, end), run, tags);
    }

    /** The rows that pass a test; this same object if all do. */
    public Series keep(IntPredicate test) {
        int[] rows = new int[length()];
        int count = 0;
        for (int row = 0; row < rows.length; row++) {
            if (test.test(row)) {
                rows[count++] = row;
            }
        }
        if (count == length()) {
            return this;
        }
        if (count > 0 && rows[count - 1] - rows[0] == count - 1) {
            return rows(rows[0], rows[0] + count);
        }
        int[] keptPeriods = new int[count];
        double[][] kept = Vectors.zeros(values.length, count);
        for (int t = 0; t < count; t++) {
            keptPeriods[t] = periods[rows[t]];
            for (int j = 0; j < values.length; j++) {
                kept[j][t] = values[j][rows[t]];
            }
        }
        return new Series(id, keptPeriods, kept, tags);
    }

    /** The rows in which no value is missing. */
    public Series complete() {
        boolean[] missing = new boolean[length()];
        for (double[] variable : values) {
            for (int row = 0; row < missing.length; row++) {
                missing[row] |= Double.isNaN(variable[row]);
            }
        }
        return keep(row -> !missing[row]);
    }

    /** A variable's value {@code lag} periods earlier (later if negative); NaN where that period is not observed. */
    public double[] lagged(double[] variable, int lag) {
        double[] result = new double[length()];
        if (!hasGaps() && Math.abs(lag) < result.length) {
            Arrays.fill(result, Double.NaN);
            System.arraycopy(variable, Math.max(0, -lag), result, Math.max(0, lag), result.length - Math.abs(lag));
            return result;
        }
        int source = 0;
        for (int t = 0; t < result.length; t++) {
            long wanted = (long) periods[t] - lag;
            while (source < result.length - 1 && periods[source] < wanted) {
                source++;
            }
            result[t] = periods[source] == wanted ? variable[source] : Double.NaN;
        }
        return result;
    }

    public double[] differenced(double[] variable) {
        double[] result = lagged(variable, 1);
        for (int t = 0; t < result.length; t++) {
            result[t] = variable[t] - result[t];
        }
        return result;
    }

    /** Each of the unit's periods as an index into {@code all}. */
    public int[] slots(int[] all) {
        int[] slots = new int[length()];
        int slot = 0;
        for (int t = 0; t < slots.length; t++) {
            slot = slot < all.length && all[slot] == periods[t] ? slot : Arrays.binarySearch(all, periods[t]);
            slots[t] = slot++;
        }
        return slots;
    }

    /** The outcome less the fit of the first regressors. */
    public double[] residuals(Matrix coefficients) {
        return Vectors.residuals(outcome(), variables(1, 1 + coefficients.rows()), coefficients);
    }

    /** The cluster of the rows in these periods; empty if the unit has none. */
    public Optional<double[]> clusters(int[] some) {
        RowTags rows = tags.rows();
        return rows.clusters() == null ? Optional.empty() : Optional.of(rows.at(rows.clusters(), some));
    }

    /** How messages name it. */
    public String name() {
        return tags.label().isEmpty() ? id : tags.label() + " (" + id + ")";
    }

    /** The same rows in other periods. */
    public Series movedTo(int[] others) {
        RowTags rows = tags.rows();
        double[] weights = rows.weights() == null ? null : rows.at(rows.weights(), periods);
        return new Series(id, others, values, tags.withRows(new RowTags(others, weights, null, rows.applied())));
    }

    /** Of all that it holds, so that two readings of a table can be compared. */
    public long hash() {
        long hash = Hashing.of(knownGroup(), id);
        long mixed = 0;
        for (int period : periods) {
            mixed = Long.rotateLeft(mixed, 7) + period;
        }
        for (double[] variable : values) {
            for (double value : variable) {
                mixed = Long.rotateLeft(mixed, 7) + Double.doubleToRawLongBits(value);
            }
            hash = Hashing.of(hash, mixed);
        }
        return tags == Tags.NONE
                ? hash
                : hash
                        + Objects.hash(
                                tags.label(),
                                Arrays.hashCode(tags.rows().weights()),
                                Arrays.hashCode(tags.rows().clusters()),
                                Arrays.hashCode(tags.traits()),
                                tags.category());
    }
}
