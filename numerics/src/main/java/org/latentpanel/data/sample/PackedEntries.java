package org.latentpanel.data.sample;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.latentpanel.data.Series;
import org.latentpanel.data.Tags;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.Pack;
import org.latentpanel.exec.Packed;
import org.latentpanel.exec.Units;

/** The sample's units in a cache. Neighbours mostly have the same periods and tags, and then share them. */
final class PackedEntries {
    /** Fewer units are kept as they are, since unpacking them on each pass would cost more than it saves. */
    private static final long LEAST_PACKED = 50_000;

    /** All of a unit but its name and values. */
    record Shape(int[] periods, Tags tags, int variables, int[] missing) implements Serializable {}

    private PackedEntries() {}

    /** @param count about how many there are */
    static Units<Census.Entry> cache(Units<Census.Entry> entries, long count) {
        return count < LEAST_PACKED
                ? entries.cache()
                : Packed.<Census.Entry, Shape>of(entries, PackedEntries::pack).view(PackedEntries::unpack);
    }

    /** Some series in a form that is quick to send. */
    record Parcel(List<Pack<Shape>> packs) implements Serializable {
        static Parcel of(List<Series> units) {
            return new Parcel(Iterators.toList(Pack.of(
                    units.iterator(),
                    (pack, series) -> pack(pack, new Census.Entry(series, 0, new int[0], 0, 0, true, false)))));
        }

        Stream<Series> units() {
            return packs.stream()
                    .flatMap(pack -> pack.read(PackedEntries::unpack).stream())
                    .map(Census.Entry::series);
        }
    }

    private static void pack(Pack<Shape> pack, Census.Entry entry) {
        Series series = entry.series();
        for (double[] variable : series.values()) {
            pack.put(variable);
        }
        pack.put(entry.rowsRead())
                .put(entry.excludedRows())
                .put(entry.grossRows())
                .put(entry.kept() ? 1 : 0)
                .put(entry.steady() ? 1 : 0);
        Shape last = pack.last().orElse(null);
        int[] periods = last != null && Arrays.equals(last.periods, series.periods()) ? last.periods : series.periods();
        boolean same = last != null
                && last.periods == periods
                && last.tags == series.tags()
                && Arrays.equals(last.missing, entry.missing());
        pack.name(
                series.id(),
                same && last != null
                        ? last
                        : new Shape(periods, series.tags(), series.values().length, entry.missing()));
    }

    private static Census.Entry unpack(Pack.Reader<Shape> numbers) {
        Shape shape = numbers.shared();
        double[][] values = new double[shape.variables][];
        for (int j = 0; j < values.length; j++) {
            values[j] = numbers.next(shape.periods.length);
        }
        return new Census.Entry(
                new Series(numbers.name(), shape.periods, values, shape.tags),
                (int) numbers.next(),
                shape.missing,
                (int) numbers.next(),
                (int) numbers.next(),
                numbers.next() != 0,
                numbers.next() != 0);
    }
}
