package org.latentpanel.data.sample;

import java.io.Serializable;
import java.util.AbstractMap;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.InputException;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.data.calendar.Frequency;
import org.latentpanel.data.calendar.Timeline;
import org.latentpanel.data.source.RowFilter;
import org.latentpanel.data.source.Source;
import org.latentpanel.exec.Hashing;
import org.latentpanel.exec.Units;

/**
 * The place in the calendar of each period as it was written.
 *
 * @param hashes rising
 * @param positions of each; -1 for a period that only rows which are left out have, and that does not fit the others
 */
public record Dating(Calendar calendar, long[] hashes, int[] positions) implements Serializable {
    private static final int SAMPLED_ROWS = 20_000;

    /** The share of a unit's distances that must be about a year, or a quarter, for that to be its frequency. */
    private static final double REGULAR = 0.8;

    /**
     * The dating, and how it came about.
     *
     * @param inferred the frequency, if the units have dates of their own and it was found from their spacing
     * @param texts of the periods by hash, if several of them share a position
     */
    record Found(Dating dating, Optional<Frequency> inferred, Map<Long, String> texts, List<String> remarks) {}

    int position(long hash) {
        int at = Arrays.binarySearch(hashes, hash);
        if (at < 0) {
            throw Source.changed("The table");
        }
        return positions[at];
    }

    /** @param infers whether to look for dates of the units' own */
    static Found of(
            Units<RowBatch> batches, Inventory inventory, Timeline.Reading reading, RowFilter filter, boolean infers) {
        try {
            return of(batches, inventory, inventory.periods(), reading, infers);
        } catch (InputException mixed) {
            TreeSet<Long> used = batches.reduce(
                    input -> {
                        var hashes = new TreeSet<Long>();
                        input.forEachRemaining(batch -> IntStream.range(0, batch.times().length)
                                .filter(row -> !hashes.contains(batch.times()[row]) && !filter.excludes(batch.row(row)))
                                .forEach(row -> hashes.add(batch.times()[row])));
                        return hashes;
                    },
                    (first, second) -> {
                        first.addAll(second);
                        return first;
                    });
            if (used.isEmpty()) {
                throw mixed;
            }
            // Rows that are left out still serve as lags, if their periods are written like the others'.
            Set<String> shapes = used.stream()
                    .map(hash -> shape(inventory.periods().getOrDefault(hash, "")))
                    .collect(Collectors.toSet());
            var alike = new TreeMap<>(inventory.periods());
            alike.values().removeIf(text -> !shapes.contains(shape(text)));
            return of(batches, inventory, alike, reading, infers);
        }
    }

    private static String shape(String text) {
        return text.replaceAll("\\d+", "0");
    }

    private static Found of(
            Units<RowBatch> batches,
            Inventory inventory,
            TreeMap<Long, String> periods,
            Timeline.Reading reading,
            boolean infers) {
        long[] hashes = periods.keySet().stream().mapToLong(Long::longValue).toArray();
        Timeline written = Timeline.of(List.copyOf(periods.values()), reading);
        Optional<Frequency> inferred = infers && reading.frequency().isEmpty()
                ? written.days()
                        .flatMap(days -> ownFrequency(batches, inventory.rows().get(), hashes, days, written))
                : Optional.empty();
        Optional<Frequency> frequency = reading.frequency().or(() -> inferred);
        Timeline timeline = frequency.map(written::at).orElse(written);
        Calendar calendar = timeline.calendar(frequency);
        long[] all =
                inventory.periods().keySet().stream().mapToLong(Long::longValue).toArray();
        int[] positions = Arrays.stream(all)
                .mapToInt(hash -> {
                    int at = Arrays.binarySearch(hashes, hash);
                    return at < 0 ? -1 : calendar.position(timeline.keys()[at]);
                })
                .toArray();
        return new Found(
                new Dating(calendar, all, positions),
                inferred,
                Arrays.equals(timeline.keys(), written.keys()) ? Map.of() : periods,
                timeline.remarks());
    }

    /** Years or quarters, if that is how far apart a unit's rows lie, while the units together have many more dates. */
    private static Optional<Frequency> ownFrequency(
            Units<RowBatch> batches, long rows, long[] hashes, long[] days, Timeline written) {
        long[] distinct = Arrays.stream(days).distinct().sorted().toArray();
        long closest = IntStream.range(1, distinct.length)
                .mapToLong(t -> distinct[t] - distinct[t - 1])
                .min()
                .orElse(Long.MAX_VALUE);
        if (closest > 350 || Arrays.stream(written.keys()).distinct().count() > distinct.length) {
            return Optional.empty();
        }
        long every = 1 + rows / SAMPLED_ROWS;
        Map<String, TreeSet<Long>> units = new HashMap<>();
        batches.flatMap(batch -> IntStream.range(0, batch.runEnds().length)
                        .filter(run -> Hashing.of(1, RowBatch.unit(batch.id(run))) % every == 0)
                        .boxed()
                        .flatMap(run -> Arrays.stream(batch.times(), batch.runStart(run), batch.runEnds()[run])
                                .mapToObj(hash -> Map.entry(RowBatch.unit(batch.id(run)), hash)))
                        .map(AbstractMap.SimpleEntry::new)
                        .iterator())
                .collect()
                .forEach(row -> {
                    int at = Arrays.binarySearch(hashes, row.getValue());
                    if (at >= 0) {
                        units.computeIfAbsent(row.getKey(), id -> new TreeSet<>())
                                .add(days[at]);
                    }
                });
        long[] gaps = units.values().stream()
                .map(List::copyOf)
                .flatMapToLong(own -> IntStream.range(1, own.size()).mapToLong(t -> own.get(t) - own.get(t - 1)))
                .toArray();
        return Stream.of(Frequency.YEAR, Frequency.QUARTER)
                .filter(frequency -> {
                    double length = frequency == Frequency.YEAR ? 365.25 : 365.25 / 4;
                    return closest < length - 15
                            && gaps.length > 0
                            && Arrays.stream(gaps)
                                            .filter(gap -> Math.abs(gap - length) <= 10)
                                            .count()
                                    >= REGULAR * gaps.length
                            && fits(written.at(frequency), days, units.values());
                })
                .findFirst();
    }

    /** Whether no unit would have two rows in one period. */
    private static boolean fits(Timeline coarse, long[] days, Collection<TreeSet<Long>> units) {
        Map<Long, Long> periods = new HashMap<>();
        IntStream.range(0, days.length).forEach(t -> periods.put(days[t], coarse.keys()[t]));
        return units.stream()
                .allMatch(own -> own.stream().map(periods::get).distinct().count() == own.size());
    }
}
