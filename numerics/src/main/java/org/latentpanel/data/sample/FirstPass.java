package org.latentpanel.data.sample;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.latentpanel.Lists;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Sample;
import org.latentpanel.data.Series;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.data.source.Source;
import org.latentpanel.data.term.Term;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Hashing;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.Sized;
import org.latentpanel.exec.Units;

/**
 * The first pass over a table's rows. It evaluates the terms, forms the estimation sample, counts it, and draws the
 * samples on which the driver makes its choices. Rows that are read where they lie are not cached unless the model
 * iterates on them: a later pass reads them again, and refuses any partition that is no longer the same.
 *
 * @param leastPeriods the complete rows that a unit needs
 * @param seed of the pilot sample
 * @param iterates whether the model passes over the rows many times
 */
public record FirstPass(
        RawPanel raw, RowRules rules, int leastPeriods, Fn<Series, Boolean> informative, long seed, boolean iterates) {
    /** What a partition leaves: its counts, and its part of each sample. */
    private record Tally(Census census, List<Lottery> lotteries) implements Serializable, Sized {
        @Override
        public long bytes() {
            return lotteries.stream().mapToLong(Lottery::bytes).sum();
        }
    }

    /** A partition's units and the sum of their hashes. */
    private record Seal(long units, long hash) implements Serializable {}

    /** The partitions' counts together, and the hash below which each sample is whole. */
    private record Count(Census census, long[] limits, TreeMap<Integer, Seal> seals) implements Serializable {
        Count merge(Count other) {
            Arrays.setAll(limits, j -> Math.min(limits[j], other.limits[j]));
            seals.putAll(other.seals);
            return new Count(census.merge(other.census), limits, seals);
        }
    }

    private record Draw(long seed, int size) implements Serializable {}

    /** Leaves out incomplete rows, those that {@code screen} drops, and then units that are too short. */
    public Panel panel(Fn<Series, Series> screen) {
        boolean cached = iterates || !raw.origin().inPlace();
        Units<Census.Entry> read = entries(screen);
        Units<Census.Entry> entries = cached
                ? PackedEntries.cache(
                        read, raw.origin().rows() / Math.max(1, raw.calendar().keys().length))
                : read;
        List<Draw> draws = seed == 0
                ? List.of(new Draw(0, Panel.PILOT))
                : List.of(new Draw(0, Panel.SMALL_SAMPLE), new Draw(seed, Panel.PILOT));
        Units<Tally> tallies = tallies(entries, rules.names().size(), draws);
        Count count = tallies.<Count>mapNumbered(
                        (partition, one) -> Iterators.map(one, tally -> count(partition, tally)))
                .reduce(Iterator::next, Count::merge);
        Sample sample = count.census.sample(rules.names(), raw.calendar(), leastPeriods);
        Map<Long, List<Series>> drawn = drawn(tallies, draws, count.limits, sample);
        tallies.release();
        Units<Census.Entry> all = cached ? entries : sealed(entries, count.seals);
        return new Panel(
                (sample.units() == sample.unitsRead() ? all : all.filter(Census.Entry::kept)).map(Census.Entry::series),
                Lists.map(rules.terms(), Term::toString),
                raw.calendar(),
                count.census.periods(),
                Math.max(1, rules.categories().size()),
                sample,
                raw.groupLabels(),
                Lists.concat(
                        raw.remarks(), count.census.names().remarks(raw.origin().unit())),
                false,
                drawn,
                count.census.hash());
    }

    private Units<Census.Entry> entries(Fn<Series, Series> screen) {
        List<String> columns = raw.columns();
        Calendar calendar = raw.calendar();
        RowRules own = rules;
        int least = leastPeriods;
        Fn<Series, Boolean> varies = informative;
        boolean known = !raw.groupLabels().isEmpty();
        return raw.units()
                .map(series -> Census.entry(
                        own.evaluate(new Term.Frame(series, columns, calendar)), least, known, varies, screen));
    }

    private static Units<Tally> tallies(Units<Census.Entry> entries, int terms, List<Draw> draws) {
        int partitions = entries.partitions();
        return entries.<Tally>mapPartitions(input -> {
                    var census = new Census(terms);
                    List<Lottery> lotteries = Lists.map(draws, draw -> new Lottery(draw.seed, draw.size, partitions));
                    while (input.hasNext()) {
                        Census.Entry entry = input.next();
                        census.add(entry);
                        for (int j = 0; entry.kept() && j < lotteries.size(); j++) {
                            lotteries.get(j).add(entry.series());
                        }
                    }
                    return List.of(new Tally(census, lotteries)).iterator();
                })
                .cache();
    }

    private static Count count(int partition, Tally tally) {
        return new Count(
                new Census(tally.census.terms()).merge(tally.census),
                tally.lotteries.stream().mapToLong(Lottery::limit).toArray(),
                new TreeMap<>(Map.of(partition, new Seal(tally.census.unitsRead(), tally.census.hash()))));
    }

    /** A sample falls short if a few partitions hold most of the units. {@link Panel#draw} then takes a pass for it. */
    private Map<Long, List<Series>> drawn(Units<Tally> tallies, List<Draw> draws, long[] limits, Sample sample) {
        int[] sizes = draws.stream()
                .mapToInt(draw -> Panel.affordable(
                        draw.size, sample.meanPeriods() * rules.terms().size()))
                .toArray();
        long[] bounds = new long[sizes.length];
        Arrays.setAll(bounds, j -> Math.min(limits[j], Hashing.bound(sizes[j], sample.units())));
        List<List<PackedEntries.Parcel>> parts = tallies.map(tally -> Lists.of(
                        bounds.length,
                        j -> PackedEntries.Parcel.of(tally.lotteries.get(j).below(bounds[j]))))
                .collect();
        Map<Long, List<Series>> drawn = new HashMap<>();
        for (int j = 0; j < sizes.length; j++) {
            var byHash = new TreeMap<Long, Series>();
            int draw = j;
            parts.stream()
                    .flatMap(part -> part.get(draw).units())
                    .forEach(series -> byHash.put(Hashing.of(draws.get(draw).seed, series.id()), series));
            drawn.put(
                    draws.get(j).seed, byHash.values().stream().limit(sizes[j]).toList());
        }
        return drawn;
    }

    /** The same entries, each partition of which is checked against what the first pass saw. */
    private static Units<Census.Entry> sealed(Units<Census.Entry> entries, Map<Integer, Seal> seals) {
        long[] units = seals.values().stream().mapToLong(Seal::units).toArray();
        long[] hashes = seals.values().stream().mapToLong(Seal::hash).toArray();
        return entries.mapNumbered(
                (partition, input) -> new Checked(input, new Seal(units[partition], hashes[partition])));
    }

    private static final class Checked implements Iterator<Census.Entry> {
        private final Iterator<Census.Entry> input;
        private final Seal seal;
        private long units;
        private long hash;

        Checked(Iterator<Census.Entry> input, Seal seal) {
            this.input = input;
            this.seal = seal;
        }

        @Override
        public boolean hasNext() {
            boolean more = units < seal.units;
            if (input.hasNext() != more || (!more && hash != seal.hash)) {
                throw Source.changed("The table");
            }
            return more;
        }

        @Override
        public Census.Entry next() {
            Census.Entry entry = input.next();
            hash += entry.series().hash();
            units++;
            return entry;
        }
    }
}
