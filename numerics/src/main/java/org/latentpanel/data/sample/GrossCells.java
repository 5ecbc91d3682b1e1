package org.latentpanel.data.sample;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;
import org.latentpanel.Lists;
import org.latentpanel.data.GrossCell;
import org.latentpanel.data.Panel;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.Units;

/**
 * A panel's gross cells.
 *
 * @param panel before any is dropped
 * @param all those of each unit that has any
 * @param worst the few that stand out most, from the worst down
 * @param units how many have one
 * @param suspects the hash codes of those units' names, rising; empty if they are too many
 */
public record GrossCells(
        Panel panel, Units<List<GrossCell>> all, List<GrossCell> worst, long cells, long units, int[] suspects) {
    private static final int MOST_REMEMBERED = 50_000;
    private static final int NAMED = 20;

    private record Found(List<GrossCell> worst, long cells, long units, int[] names) implements Serializable {
        static Found of(Iterator<List<GrossCell>> input) {
            List<List<GrossCell>> own = Iterators.toList(input);
            List<GrossCell> cells = own.stream().flatMap(List::stream).toList();
            return new Found(List.of(), 0, 0, new int[0])
                    .merge(new Found(
                            cells,
                            cells.size(),
                            own.size(),
                            own.stream()
                                    .mapToInt(unit -> unit.get(0).unit().hashCode())
                                    .toArray()));
        }

        Found merge(Found other) {
            return new Found(
                    Lists.concat(worst, other.worst).stream()
                            .sorted(Comparator.<GrossCell>comparingDouble(cell -> -cell.deviation())
                                    .thenComparing(GrossCell::unit))
                            .limit(NAMED)
                            .toList(),
                    cells + other.cells,
                    units + other.units,
                    units + other.units > MOST_REMEMBERED ? new int[0] : ArrayUtils.addAll(names, other.names));
        }
    }

    /** @param each unit's, cached */
    static GrossCells of(Panel panel, Units<List<GrossCell>> each) {
        Units<List<GrossCell>> all = each.filter(own -> !own.isEmpty());
        Found found = all.reduce(Found::of, Found::merge);
        return new GrossCells(
                panel,
                all,
                found.worst,
                found.cells,
                found.units,
                Arrays.stream(found.names).sorted().toArray());
    }
}
