package org.latentpanel.exec;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/**
 * Half a megabyte of elements, in a handful of flat arrays. A million small objects cost the garbage collector more
 * than reading them out of these arrays on each pass costs. An element is a name, a value that it may share with its
 * neighbours, and a fixed number of parts, each a run of numbers. A pass reads only the parts that it needs.
 *
 * @param <S> the shared value
 */
public final class Pack<S> implements Serializable, Sized {
    private static final long serialVersionUID = 1L;
    private static final int MOST_NUMBERS = 1 << 16;
    private static final int FEW = 8;
    private static final int MOST_ELEMENTS = 1 << 14;

    /** Allowed for each shared value that is not its neighbour's. */
    private static final int SHARED_BYTES = 160;

    private final StringBuilder names = new StringBuilder();
    private final ArrayList<S> shared = new ArrayList<>();
    private int[] nameEnds = new int[64];
    private int[] partEnds = new int[64];
    private double[] numbers;
    private int parts;
    private int filled;
    private int changes;

    /** Stands at one element, at the start of its first part. Numbers come in the order in which they were put. */
    public static final class Reader<S> {
        private final Pack<S> pack;
        private final double[] numbers;
        private final int parts;
        private int element = -1;
        private int at;

        private Reader(Pack<S> pack) {
            this.pack = pack;
            numbers = pack.numbers;
            parts = pack.parts / pack.shared.size();
        }

        public String name() {
            return pack.names.substring(element == 0 ? 0 : pack.nameEnds[element - 1], pack.nameEnds[element]);
        }

        public S shared() {
            return pack.shared.get(element);
        }

        /** Moves to the start of a part. */
        public Reader<S> part(int index) {
            int part = element * parts + index;
            at = part == 0 ? 0 : pack.partEnds[part - 1];
            return this;
        }

        public double next() {
            return numbers[at++];
        }

        public double[] next(int count) {
            double[] values = new double[count];
            copy(numbers, at, values, 0, count);
            at += count;
            return values;
        }
    }

    private Pack(double[] buffer) {
        numbers = buffer;
    }

    /** @param packing puts an element's parts in the pack, and then names it */
    public static <T, S> Iterator<Pack<S>> of(Iterator<T> elements, Fn.Adder<Pack<S>, T> packing) {
        double[][] buffer = {new double[256]};
        return Iterators.drain(() -> {
            var pack = new Pack<S>(buffer[0]);
            while (pack.filled < MOST_NUMBERS && pack.shared.size() < MOST_ELEMENTS && elements.hasNext()) {
                packing.add(pack, elements.next());
            }
            buffer[0] = pack.numbers;
            pack.numbers = Arrays.copyOf(pack.numbers, pack.filled);
            pack.nameEnds = Arrays.copyOf(pack.nameEnds, pack.shared.size());
            pack.partEnds = Arrays.copyOf(pack.partEnds, pack.parts);
            pack.names.trimToSize();
            pack.shared.trimToSize();
            return pack.shared.isEmpty() ? List.of() : List.of(pack);
        });
    }

    public Pack<S> put(double value) {
        reserve(1);
        numbers[filled++] = value;
        return this;
    }

    public Pack<S> put(double[] values) {
        reserve(values.length);
        copy(values, 0, numbers, filled, values.length);
        filled += values.length;
        return this;
    }

    /** A few numbers are copied before the system's routine would have started. */
    private static void copy(double[] source, int from, double[] target, int to, int count) {
        if (count > FEW) {
            System.arraycopy(source, from, target, to, count);
            return;
        }
        for (int j = 0; j < count; j++) {
            target[to + j] = source[from + j];
        }
    }

    private void reserve(int count) {
        if (filled + count > numbers.length) {
            numbers = Arrays.copyOf(numbers, 2 * (filled + count));
        }
    }

    /** Ends a part that is not the element's last. */
    public Pack<S> endPart() {
        partEnds = parts < partEnds.length ? partEnds : Arrays.copyOf(partEnds, 2 * parts);
        partEnds[parts++] = filled;
        return this;
    }

    /** The shared value of the element before, which the next can use again if its own is equal. */
    public Optional<S> last() {
        return shared.isEmpty() ? Optional.empty() : Optional.of(shared.get(shared.size() - 1));
    }

    /** Ends an element. */
    public void name(String name, S value) {
        endPart();
        nameEnds = shared.size() < nameEnds.length ? nameEnds : Arrays.copyOf(nameEnds, 2 * nameEnds.length);
        nameEnds[shared.size()] = names.append(name).length();
        changes += shared.isEmpty() || (shared.get(shared.size() - 1) != value && !(value instanceof Integer)) ? 1 : 0;
        shared.add(value);
    }

    @Override
    public long bytes() {
        return 8L * filled + 4L * parts + 8L * shared.size() + names.length() + (long) SHARED_BYTES * changes;
    }

    /** What {@code reading} makes of each element. */
    public <T> List<T> read(Fn<Reader<S>, T> reading) {
        var reader = new Reader<>(this);
        List<T> elements = new ArrayList<>(shared.size());
        while (++reader.element < shared.size()) {
            elements.add(reading.apply(reader.part(0)));
        }
        return elements;
    }
}
