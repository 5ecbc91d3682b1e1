package org.latentpanel.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Parquet's hybrid of repeated and bit-packed numbers, decoded a page at a time. The library's decoder gives one a
 * call.
 */
final class ParquetRuns {
    private static final int GROUP = 8;

    private ParquetRuns() {}

    /** Whether the first run holds {@code count} ones of one bit each, as the levels of a page without gaps do. */
    static boolean areOnes(ByteBuffer input, int count) {
        ByteBuffer bytes = input.duplicate();
        int header = header(bytes);
        return (header & 1) == 0 && header >>> 1 >= count && bytes.get() == 1;
    }

    static void decode(ByteBuffer input, int width, int[] target, int count) throws IOException {
        if (width < 0 || width > Integer.SIZE) {
            throw new IOException("a page has codes of " + width + " bits");
        }
        for (int at = 0; at < count; ) {
            int header = header(input);
            boolean packed = (header & 1) == 1;
            int length = (int) Math.min((long) (header >>> 1) * (packed ? GROUP : 1), count - at);
            if (packed) {
                unpack(input, width, target, at, length);
            } else {
                int value = 0;
                for (int shift = 0; shift < width; shift += Byte.SIZE) {
                    value |= (input.get() & 0xff) << shift;
                }
                Arrays.fill(target, at, at + length, value);
            }
            at += length;
        }
    }

    /** A whole number in seven bits a byte. */
    private static int header(ByteBuffer input) {
        int value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = input.get();
            value |= (next & 0x7f) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }

    /** The lowest bits come first. Only the last run can end within a group, and its padding is not read. */
    private static void unpack(ByteBuffer input, int width, int[] target, int at, int length) {
        long mask = (1L << width) - 1;
        long window = 0;
        int held = 0;
        int position = input.position();
        for (int index = at; index < at + length; index++) {
            for (; held < width; held += Byte.SIZE) {
                window |= (input.get(position++) & 0xffL) << held;
            }
            target[index] = (int) (window & mask);
            window >>>= width;
            held -= width;
        }
        input.position(position);
    }
}
