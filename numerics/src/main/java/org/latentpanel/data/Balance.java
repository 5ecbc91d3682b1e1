package org.latentpanel.data;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;

/** Makes sure that all units share one unbroken run of periods, as principal components need. */
public final class Balance {
    /** The T × T cross-product of this many periods takes 32 MB, and a minute or so a decomposition. */
    public static final int MOST_PERIODS = 2_000;

    private static final int EXAMPLES = 5;

    private enum Sum {
        RUNS
    }

    private Balance() {}

    /** @param trim whether to keep the largest balanced block, rather than refuse an unbalanced panel */
    public static Panel require(Panel panel, boolean trim) {
        int[] periods = panel.periods();
        int length = periods.length;
        if (length > MOST_PERIODS) {
            throw new InputException(Text.format(
                    "Factors allow %,d periods, and the panel has %,d. Use a shorter or coarser sample.",
                    MOST_PERIODS, length));
        }
        if (panel.sample().balanced() && panel.sample().unitsWithGaps() == 0) {
            return panel;
        }
        Matrix covering = covering(panel);
        int from = 0;
        int to = 0;
        for (int first = 0; first < length; first++) {
            for (int last = first; last < length; last++) {
                if (covering.get(first, last) * (last - first + 1) > covering.get(from, to) * (to - from + 1)) {
                    from = first;
                    to = last;
                }
            }
        }
        Panel block = block(panel, Arrays.copyOfRange(periods, from, to + 1), Math.round(covering.get(from, to)));
        if (trim) {
            return block;
        }
        Units<String> incomplete = panel.units()
                .filter(series -> series.length() < length || series.hasGaps())
                .map(Series::id);
        long count = incomplete.count();
        throw new InputException(Text.format(
                "Factors need a balanced panel without gaps, but some period from %s to %s is missing in %s: %s%s. Pass"
                        + " --balance to keep the largest balanced block: %s from %s to %s.",
                panel.sample().firstPeriod(),
                panel.sample().lastPeriod(),
                Text.count(count, "unit"),
                incomplete.least(EXAMPLES, id -> id).stream().map(Text::quote).collect(Collectors.joining(", ")),
                count > EXAMPLES ? ", ..." : "",
                Text.count(block.sample().units(), "unit"),
                block.sample().firstPeriod(),
                block.sample().lastPeriod()));
    }

    /** Cell (a, b): the number of units observed without a break from period a to period b. */
    private static Matrix covering(Panel panel) {
        int[] periods = panel.periods();
        int length = periods.length;
        Matrix counts = panel.units()
                .<Sum>total((sums, series) -> {
                    int[] slots = series.slots(periods);
                    int start = 0;
                    for (int t = 0; t < slots.length; t++) {
                        if (t == slots.length - 1 || series.periods()[t + 1] != series.periods()[t] + 1) {
                            sums.cells(Sum.RUNS, 0, length, length).add(slots[start], slots[t], 1);
                            start = t + 1;
                        }
                    }
                })
                .matrix(Sum.RUNS);
        for (int first = 0; first < length; first++) {
            double ending = 0;
            for (int last = length - 1; last >= first; last--) {
                ending += counts.get(first, last);
                counts.set(first, last, ending + (first > 0 ? counts.get(first - 1, last) : 0));
            }
        }
        return counts;
    }

    /** The units that have all these periods, of which there are {@code units}. */
    public static Panel block(Panel panel, int[] periods, long units) {
        int first = periods[0];
        int last = periods[periods.length - 1];
        Units<Series> cut = panel.units()
                .map(series -> series.keep(t -> series.periods()[t] >= first && series.periods()[t] <= last));
        Sample old = panel.sample();
        var dropped = new TreeSet<>(old.droppedExamples());
        dropped.addAll(cut.filter(series -> series.length() < periods.length)
                .map(Series::id)
                .least(EXAMPLES, id -> id));
        long rows = units * periods.length;
        var sample = new Sample(
                old.rowsRead(),
                old.unitsRead(),
                rows,
                units,
                periods.length,
                periods.length,
                periods.length,
                panel.calendar().label(first),
                panel.calendar().label(last),
                old.step(),
                0,
                old.missingByTerm(),
                old.shortUnitRows(),
                old.observations() - rows,
                old.grossRows(),
                old.excludedRows(),
                old.steadyUnits(),
                dropped.stream().limit(EXAMPLES).toList());
        return new Panel(
                cut.filter(series -> series.length() == periods.length),
                panel.terms(),
                panel.calendar(),
                periods,
                panel.categories(),
                sample,
                panel.groupLabels(),
                panel.remarks(),
                panel.weighted(),
                Map.of(),
                panel.hash());
    }
}
