package org.latentpanel.panel;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.latentpanel.InputException;
import org.latentpanel.Text;

/** Counts, partition by partition, what {@link Sample} reports. */
final class Census implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int EXAMPLES = 5;

    /** A unit's complete rows, and how many it had before. */
    record Entry(Series series, int rowsRead, int[] missing, boolean kept) implements Serializable {}

    private final TreeSet<Integer> periods = new TreeSet<>();
    private final TreeSet<String> dropped = new TreeSet<>();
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
        for (int j = 0; j < entry.missing().length; j++) {
            missing[j] += entry.missing()[j];
        }
        longest = Math.max(longest, series.length());
        if (!entry.kept()) {
            shortUnitRows += series.length();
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
        other.dropped.forEach(this::noteDropped);
        Arrays.setAll(missing, j -> missing[j] + other.missing[j]);
        rowsRead += other.rowsRead;
        unitsRead += other.unitsRead;
        observations += other.observations;
        units += other.units;
        unitsWithGaps += other.unitsWithGaps;
        shortUnitRows += other.shortUnitRows;
        shortest = Math.min(shortest, other.shortest);
        longest = Math.max(longest, other.longest);
        return this;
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
        if (units == 0) {
            throw new InputException(Text.format(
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
                List.copyOf(dropped));
    }
}
