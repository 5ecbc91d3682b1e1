package org.latentpanel.outliers;

import java.util.Arrays;
import java.util.List;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.panel.Panel;

/**
 * A panel's gross cells.
 *
 * @param panel before any is dropped
 * @param worst the few that stand out most, from the worst down
 * @param units how many have one
 * @param suspects whether a unit of this name may have one, which spares later passes the screening of the others
 */
public record GrossCells(
        Panel panel, Screen screen, List<Screen.Cell> worst, long cells, long units, Fn<String, Boolean> suspects) {
    private static final int MOST_REMEMBERED = 50_000;
    private static final int NAMED = 20;

    private enum Sum {
        CELLS,
        UNITS
    }

    public static GrossCells of(Panel panel, boolean counts) {
        Screen screen = Screen.of(panel, counts);
        Units<List<Screen.Cell>> found =
                panel.units().map(screen::cells).filter(own -> !own.isEmpty()).cache();
        Totals<Sum> totals = found.total((sums, own) -> {
            sums.add(Sum.CELLS, own.size());
            sums.add(Sum.UNITS, 1);
        });
        List<Screen.Cell> worst = totals.count(Sum.CELLS) == 0
                ? List.of()
                : found.flatMap(List::iterator).least(NAMED, cell -> -cell.deviation());
        long units = totals.count(Sum.UNITS);
        Fn<String, Boolean> suspects = units == 0 || units > MOST_REMEMBERED
                ? name -> units > 0
                : among(found.map(own -> own.get(0).unit().hashCode()).collect());
        found.release();
        return new GrossCells(panel, screen, worst, totals.count(Sum.CELLS), units, suspects);
    }

    private static Fn<String, Boolean> among(List<Integer> hashes) {
        int[] sorted = hashes.stream().mapToInt(Integer::intValue).sorted().toArray();
        return name -> Arrays.binarySearch(sorted, name.hashCode()) >= 0;
    }

    /** With the units that have such a cell tagged. */
    public Panel mark(Panel same) {
        Screen own = screen;
        Fn<String, Boolean> may = suspects;
        return cells == 0 ? same : same.map(series -> may.apply(series.id()) ? own.mark(series) : series);
    }
}
