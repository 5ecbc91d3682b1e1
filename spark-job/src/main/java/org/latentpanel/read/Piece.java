package org.latentpanel.read;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.latentpanel.Text;
import org.latentpanel.exec.Engine;
import org.latentpanel.exec.Units;
import org.latentpanel.storage.Storage;

/**
 * A range of a file's bytes, which stands for the lines that begin in it. A whole file has the range from 0 to its
 * size.
 */
record Piece(Part file, long from, long to) implements Serializable {
    private static final long SMALLEST = 2L << 20;
    static final long LARGEST = 64L << 20;

    /**
     * A table's pieces, in partitions of about equal size, the same number for each core. Small files share a
     * partition.
     *
     * @param largest the bytes of a partition
     */
    static Units<Piece> of(Engine engine, Storage storage, Input input, Predicate<Part> splittable, long largest) {
        long size = size(engine, input);
        List<Piece> pieces = new ArrayList<>();
        for (Part file : input.files()) {
            long count = splittable.test(file) ? Math.max(1, file.size() / size) : 1;
            for (long i = 0; i < count; i++) {
                pieces.add(new Piece(file, file.size() * i / count, file.size() * (i + 1) / count));
            }
        }
        double total = pieces.stream().mapToDouble(piece -> piece.cost(input)).sum();
        double count = Math.min(
                Math.ceil(2 * total / SMALLEST),
                engine.parallelism() * Math.ceil(total / engine.parallelism() / largest));
        Map<Long, List<Piece>> partitions = new TreeMap<>();
        double before = 0;
        for (Piece piece : pieces) {
            partitions
                    .computeIfAbsent(
                            (long) ((before + piece.cost(input) / 2) / total * count), unused -> new ArrayList<>())
                    .add(piece);
            before += piece.cost(input);
        }
        return engine.distribute(List.copyOf(partitions.values()))
                .flatMap(List::iterator)
                .map(piece -> {
                    piece.file.requireUnchanged(storage);
                    return piece;
                });
    }

    /** In bytes, with some for opening the file. */
    private double cost(Input input) {
        return (to - from) * (input.packed() ? 4 : 1) + SMALLEST / 64.0;
    }

    static long size(Engine engine, Input input) {
        return Math.max(SMALLEST, Math.min(LARGEST, input.size() / engine.parallelism()));
    }

    boolean isLast() {
        return to == file.size();
    }

    InputStream open(Storage storage) throws IOException {
        if (from == 0 && isLast()) {
            return Decoding.open(storage, file.path());
        }
        long start = Math.max(0, from - 1);
        var input = new BufferedInputStream(storage.open(file.path(), start), 1 << 16);
        long skipped = from == 0 ? 0 : skipLine(input);
        return new Bounded(input, to - start - skipped);
    }

    private static long skipLine(InputStream input) throws IOException {
        long count = 1;
        for (int next = input.read(); next >= 0 && next != '\n'; next = input.read()) {
            count++;
        }
        return count;
    }

    /** Names a line of this piece by its number in the file, for which the lines before the piece are counted. */
    String describe(Storage storage, long line) {
        long before = 0;
        try (var input = new BufferedInputStream(storage.open(file.path(), 0), 1 << 16)) {
            for (long position = 0; position < from; before++) {
                position += skipLine(input);
            }
        } catch (IOException e) {
            throw Storage.failure("read", file.path(), e);
        }
        return Text.format("%s, line %d", file.name(), before + line);
    }

    /** So many bytes, and then the rest of the line that they end in. */
    private static final class Bounded extends InputStream {
        private final InputStream input;
        private long remaining;
        private boolean atLineStart = true;

        Bounded(InputStream input, long length) {
            this.input = input;
            remaining = length;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            if (remaining <= 0 && atLineStart) {
                return -1;
            }
            int count = input.read(target, offset, (int) Math.min(length, Math.max(1, remaining)));
            if (count > 0) {
                remaining -= count;
                atLineStart = target[offset + count - 1] == '\n';
            }
            return count;
        }

        @Override
        public void close() throws IOException {
            input.close();
        }
    }
}
