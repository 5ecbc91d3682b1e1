package org.latentpanel.data.sample;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Shortage;
import org.latentpanel.Text;
import org.latentpanel.data.Sample;
import org.latentpanel.data.Series;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.exec.Fn;

/** Decides which of a unit's rows are in the estimation sample, and counts what {@link Sample} reports. */
final class Census implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int EXAMPLES = 5;
    private static final int[] NONE_MISSING = {};

    /** A unit's complete rows, and how many it had before. */
    record Entry(
            Series series, int rowsRead, int[] missing, int excludedRows, int grossRows, boolean kept, boolean steady)
            implements Serializable {}

    private long hash;
    private long excludedRows;
    private long grossRows;
    private long steadyUnits;
    private final TreeSet<Integer> periods = new TreeSet<>();
    private final TreeSet<String> dropped = new TreeSet<>();
    private final UnitNames names = new UnitNames();
    private final long[] missing;
    private long rowsRead;
    private long unitsRead;
    private long observations;
    private long units;
    private long unitsWithGaps;
    private long shortUnitRows;
    private int shortest = Integer.MAX_VALUE;
    private int longest;
    private int[] lastPeriods = {};

    Census(int terms) {
        missing = new long[terms];
    }

    void add(Entry entry) {
        Series series = entry.series();
        rowsRead += entry.rowsRead();
        unitsRead++;
        hash += series.hash();
        grossRows += entry.grossRows();
        excludedRows += entry.excludedRows();
        for (int j = 0; j < entry.missing().length; j++) {
            missing[j] += entry.missing()[j];
        }
        longest = Math.max(longest, series.length());
        if (entry.excludedRows() < entry.rowsRead()) {
            names.add(series.id());
        }
        if (!entry.kept()) {
            shortUnitRows += series.length();
            steadyUnits += entry.steady() ? 1 : 0;
            noteDropped(series.id());
            return;
        }
        units++;
        observations += series.length();
        unitsWithGaps += series.hasGaps() ? 1 : 0;
        shortest = Math.min(shortest, series.length());
        if (!Arrays.equals(series.periods(), lastPeriods)) {
            lastPeriods = series.periods();
            Arrays.stream(lastPeriods).forEach(periods::add);
        }
    }

    private void noteDropped(String id) {
        dropped.add(id);
        if (dropped.size() > EXAMPLES) {
            dropped.pollLast();
        }
    }

    Census merge(Census other) {
        periods.addAll(other.periods);
        names.merge(other.names);
        other.dropped.forEach(this::noteDropped);
        Arrays.setAll(missing, j -> missing[j] + other.missing[j]);
        hash += other.hash;
        rowsRead += other.rowsRead;
        unitsRead += other.unitsRead;
        observations += other.observations;
        units += other.units;
        grossRows += other.grossRows;
        steadyUnits += other.steadyUnits;
        excludedRows += other.excludedRows;
        unitsWithGaps += other.unitsWithGaps;
        shortUnitRows += other.shortUnitRows;
        shortest = Math.min(shortest, other.shortest);
        longest = Math.max(longest, other.longest);
        return this;
    }

    UnitNames names() {
        return names;
    }

    int terms() {
        return missing.length;
    }

    long unitsRead() {
        return unitsRead;
    }

    /** Of the units' content, whatever their order. */
    long hash() {
        return hash;
    }

    int[] periods() {
        return periods.stream().mapToInt(Integer::intValue).toArray();
    }

    Sample sample(List<String> terms, Calendar calendar, int leastPeriods) {
        Map<String, Long> missingByTerm = new LinkedHashMap<>();
        for (int j = 0; j < missing.length; j++) {
            if (missing[j] > 0) {
                missingByTerm.put(terms.get(j), missing[j]);
            }
        }
        if (excludedRows == rowsRead) {
            throw new InputException(
                    "No row is left: --where keeps none, or all weights are zero. Check the condition; text"
                            + " must match in full and in case.");
        }
        if (units == 0 && steadyUnits > 0) {
            throw new InputException("The outcome " + Text.quote(terms.get(0))
                    + " never varies within a unit, so unit effects explain it all. Check --y, or pass"
                    + " --effects none.");
        }
        if (units == 0) {
            throw Shortage.PERIODS.refusal(Text.format(
                    "Too few periods: this model needs %s a unit, and the longest unit has %d.%s Use fewer lags, other"
                            + " terms or longer series.",
                    Text.count(leastPeriods, "complete row"),
                    longest,
                    missingByTerm.entrySet().stream()
                            .map(term -> Text.format(
                                    " %s is missing in %,d of %s.",
                                    term.getKey(), term.getValue(), Text.count(rowsRead, "row")))
                            .collect(Collectors.joining())));
        }
        return new Sample(
                rowsRead,
                unitsRead,
                observations,
                units,
                shortest,
                longest,
                periods.size(),
                calendar.label(periods.first()),
                calendar.label(periods.last()),
                calendar.step(),
                unitsWithGaps,
                missingByTerm,
                shortUnitRows,
                0,
                grossRows,
                excludedRows,
                steadyUnits,
                List.copyOf(dropped));
    }

    static Entry entry(
            RowRules.Evaluated rows,
            int leastPeriods,
            boolean needsGroup,
            Fn<Series, Boolean> informative,
            Fn<Series, Series> screen) {
        Series all = rows.series();
        Series complete = rows.complete();
        Series screened = screen.apply(complete);
        boolean steady = screened.length() >= leastPeriods && !informative.apply(screened);
        boolean kept = screened.length() >= leastPeriods && !steady;
        if (kept && needsGroup && all.knownGroup() == Series.NO_GROUP) {
            throw new InputException(
                    "--known-groups has no row for unit " + Text.quote(all.id()) + ". Add it, spelt as in the data.");
        }
        if (complete.length() == all.length()) {
            return new Entry(screened, all.length(), NONE_MISSING, 0, all.length() - screened.length(), kept, steady);
        }
        int[] included =
                IntStream.range(0, all.length()).filter(rows.included()).toArray();
        int[] missing = Arrays.stream(rows.needed())
                .mapToInt(variable -> (int) Arrays.stream(included)
                        .filter(row -> Double.isNaN(variable[row]))
                        .count())
                .toArray();
        return new Entry(
                screened,
                all.length(),
                missing,
                all.length() - included.length,
                complete.length() - screened.length(),
                kept,
                steady);
    }
}
