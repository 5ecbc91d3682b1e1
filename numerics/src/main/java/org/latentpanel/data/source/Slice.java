package org.latentpanel.data.source;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Units;

/** The rows of a table that share a value of one column, held in one task and read as a table of their own. */
public final class Slice implements Source {
    private static final int BUFFERED_ROWS = 100_000;
    private static final int MOST_CELLS = 200_000_000;

    /** Some of a slice's rows on their way to its task, or the fault that was met among them. */
    private record Parcel(
            String slice, String[] units, String[] periods, double[] numbers, String fault, List<String> remarks)
            implements Serializable {}

    private final String name;
    private final Columns columns;
    private final List<Parcel> parcels;

    private Slice(String name, Columns columns, List<Parcel> parcels) {
        this.name = name;
        this.columns = columns;
        this.parcels = parcels;
    }

    /** @param names the unit's column, the time's, and then those of numbers */
    public static Units<Slice> cut(Source source, String column, List<String> names, int partitions) {
        var columns = new Columns(source.columns().table(), List.copyOf(names));
        int width = names.size() - 2;
        return source.<Parcel>scan(
                        Stream.concat(names.stream(), Stream.of(column)).toList(), cursor -> {
                            Iterator<Parcel> rows = Iterators.drain(() -> pack(cursor, column, width));
                            Supplier<Iterator<Parcel>> remarks = () -> List.of(new Parcel(
                                            "", new String[0], new String[0], new double[0], "", cursor.remarks()))
                                    .iterator();
                            return Iterators.flatMap(
                                    List.<Supplier<Iterator<Parcel>>>of(() -> rows, remarks)
                                            .iterator(),
                                    Supplier::get);
                        })
                .shuffle(partitions, parcel -> Math.floorMod(parcel.slice().hashCode(), partitions))
                .mapPartitions(input -> {
                    Map<String, List<Parcel>> slices = new TreeMap<>();
                    input.forEachRemaining(parcel -> slices.computeIfAbsent(parcel.slice(), unused -> new ArrayList<>())
                            .add(parcel));
                    return Iterators.map(
                            slices.entrySet().iterator(),
                            slice -> new Slice(slice.getKey(), columns, slice.getValue()));
                });
    }

    private static List<Parcel> pack(Cursor cursor, String column, int width) {
        Map<String, List<ListCursor.Entry>> rows = new HashMap<>();
        Map<String, String> faults = new HashMap<>();
        // One object for each distinct text, which serialization then writes once.
        Map<String, String> texts = new HashMap<>();
        for (int row = 0; (row < BUFFERED_ROWS || rows.isEmpty()) && cursor.next(); row++) {
            String slice = cursor.text(width + 2);
            if (slice.isEmpty() && cursor.isExcluded()) {
                continue;
            }
            if (slice.isEmpty()) {
                throw cursor.error(column, "the slice is missing. Fill it in or remove the row.");
            }
            List<ListCursor.Entry> entries = rows.computeIfAbsent(slice, unused -> new ArrayList<>());
            try {
                double[] numbers = new double[width];
                Arrays.setAll(numbers, j -> cursor.number(j + 2));
                entries.add(new ListCursor.Entry(
                        texts.computeIfAbsent(cursor.text(0), text -> text),
                        texts.computeIfAbsent(cursor.period(1), text -> text),
                        numbers));
            } catch (InputException e) {
                faults.putIfAbsent(slice, String.valueOf(e.getMessage()));
            }
        }
        return Lists.map(
                rows.entrySet(),
                slice -> new Parcel(
                        slice.getKey(),
                        slice.getValue().stream().map(ListCursor.Entry::unit).toArray(String[]::new),
                        slice.getValue().stream().map(ListCursor.Entry::period).toArray(String[]::new),
                        slice.getValue().stream()
                                .flatMapToDouble(entry -> Arrays.stream(entry.numbers()))
                                .toArray(),
                        faults.getOrDefault(slice.getKey(), ""),
                        List.of()));
    }

    /** Empty for the one slice that holds no rows, but the readers' {@link #remarks}. */
    public String name() {
        return name;
    }

    public List<String> remarks() {
        return parcels.stream()
                .flatMap(parcel -> parcel.remarks().stream())
                .distinct()
                .toList();
    }

    @Override
    public Columns columns() {
        return columns;
    }

    @Override
    public int partitions() {
        return 1;
    }

    @Override
    public <R> Units<R> scan(List<String> names, Fn<Cursor, Iterator<R>> reader) {
        parcels.stream()
                .map(Parcel::fault)
                .filter(fault -> !fault.isEmpty())
                .sorted()
                .findFirst()
                .ifPresent(fault -> {
                    throw new InputException(fault);
                });
        if (!names.equals(columns.names())) {
            throw new IllegalArgumentException("A slice holds only " + columns.names());
        }
        if (parcels.stream().mapToLong(parcel -> parcel.numbers().length).sum() > MOST_CELLS) {
            throw new InputException(Text.format(
                    "A slice is fitted in one task, and may have %,d cells. Fit this one on its own, without --by.",
                    MOST_CELLS));
        }
        int width = names.size() - 2;
        Iterator<ListCursor.Entry> rows = Iterators.flatMap(
                parcels.iterator(),
                parcel -> IntStream.range(0, parcel.units().length)
                        .mapToObj(row -> new ListCursor.Entry(
                                parcel.units()[row],
                                parcel.periods()[row],
                                Arrays.copyOfRange(parcel.numbers(), row * width, (row + 1) * width)))
                        .iterator());
        return LocalEngine.sequential()
                .distribute(List.of(new ListCursor(columns.table(), names, rows, List.of())))
                .flatMap(reader::apply);
    }
}
