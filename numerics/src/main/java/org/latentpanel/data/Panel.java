package org.latentpanel.data;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.latentpanel.Lists;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Hashing;
import org.latentpanel.exec.Journal;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Units;

/**
 * The estimation sample: each unit's complete rows of the model's terms.
 *
 * @param periods the calendar positions in which some unit is observed, rising
 * @param categories the number of regions or categories that each have period effects of their own
 * @param groupLabels the known groups' names; empty if the groups are to be found
 * @param drawn by seed, the largest samples, where they have been brought to the driver
 * @param hash of the content as it was read, whatever its order and partitioning
 */
public record Panel(
        Units<Series> units,

        List<String> terms,
        Calendar calendar,
        int[] periods,
        int categories,
        Sample sample,
        List<String> groupLabels,
        List<String> remarks,
        boolean weighted,
        Map<Long, List<Series>> drawn,
        long hash) {
    /** The units that stand for a panel of over {@link #LARGE} in a search. */
    public static final int PILOT = 4_000;

    public static final int LARGE = 10_000;

    /** The units from which a typical value is taken, and the fewest that stand for a panel. */
    public static final int SMALL_SAMPLE = 1_000;

    private static final double DRAWN_CELLS = 6e6;

    /** The same sample with other values; {@code transform} must keep each unit's periods. */
    public Panel map(Fn<Series, Series> transform) {
        Map<Long, List<Series>> mapped = new HashMap<>();
        drawn.forEach((seed, some) -> mapped.put(seed, Lists.lazy(some, transform::apply)));
        return with(units.map(transform), remarks, weighted, mapped);
    }

    /** With every pass over the units going through the journal. */
    public Panel watchedBy(Journal journal) {
        return with(journal.watch(units), remarks, weighted, drawn);
    }

    /** With its units' weights applied. */
    public Panel withWeights() {
        Panel scaled = map(Weights::apply);
        return with(scaled.units, remarks, true, scaled.drawn);
    }

    public Panel withRemarks(List<String> more) {
        return with(units, Lists.concat(remarks, more), weighted, drawn);
    }

    private Panel with(Units<Series> all, List<String> notes, boolean weighs, Map<Long, List<Series>> some) {
        return new Panel(all, terms, calendar, periods, categories, sample, groupLabels, notes, weighs, some, hash);
    }

    /** At most {@code size} units, chosen by a hash of the seed and their names, on the driver. */
    public List<Series> draw(int size, long seed) {
        int count = (int) Math.min(affordable(size), sample.units());
        List<Series> held = drawn.getOrDefault(seed, List.of());
        return held.size() >= count
                ? List.copyOf(held.subList(0, count))
                : units.draw(count, sample.units(), series -> Hashing.of(seed, series.id()));
    }

    /** The size of a sample for the driver, which is smaller where the series are long. */
    public int affordable(int size) {
        return affordable(size, sample.meanPeriods() * terms.size());
    }

    /** @param cells of a typical unit */
    public static int affordable(int size, double cells) {
        return (int) Math.min(size, Math.max(SMALL_SAMPLE, DRAWN_CELLS / cells));
    }

    public boolean isLarge() {
        return sample.units() > LARGE;
    }

    /**
     * The units on which to find starting values: those without a gross cell, or for a large panel a sample of them on
     * the driver.
     */
    public Units<Series> pilot(long seed) {
        Units<Series> some =
                isLarge() ? new LocalEngine(units.engine().parallelism()).slice(draw(PILOT, seed), PILOT / 4) : units;
        return some.filter(series -> !series.hasGrossCells());
    }

    public List<String> regressors() {
        return terms.subList(1, terms.size());
    }
}
