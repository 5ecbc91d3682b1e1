package org.latentpanel.read;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.latentpanel.InputException;

/** A Stata file's bytes in order. Reading allocates only for bytes that are there, whatever a length claims. */
final class StataInput {
    private final InputStream input;
    private final String name;
    private ByteOrder order = ByteOrder.LITTLE_ENDIAN;
    private long position;

    /** @param input must support marks */
    StataInput(InputStream input, String name) {
        this.input = input;
        this.name = name;
    }

    void order(boolean bigEndian) {
        order = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    }

    boolean isBigEndian() {
        return order == ByteOrder.BIG_ENDIAN;
    }

    long position() {
        return position;
    }

    static InputException damaged(String name, String reason) {
        return new InputException(name + " is not a whole Stata file: " + reason + ". Save or copy it again.");
    }

    void require(boolean condition, String reason) {
        if (!condition) {
            throw damaged(name, reason);
        }
    }

    ByteBuffer buffer(int count) throws IOException {
        byte[] bytes = input.readNBytes(count);
        require(bytes.length == count, "it ends early");
        position += count;
        return ByteBuffer.wrap(bytes).order(order);
    }

    /** An unsigned number of 1 to 8 bytes. */
    long number(int bytes) throws IOException {
        long value = unsigned(buffer(bytes), 0, bytes);
        require(value >= 0, "a length is out of range");
        return value;
    }

    static long unsigned(ByteBuffer buffer, int from, int bytes) {
        long value = 0;
        for (int i = 0; i < bytes; i++) {
            value = value << 8 | buffer.get(from + (buffer.order() == ByteOrder.BIG_ENDIAN ? i : bytes - 1 - i)) & 0xff;
        }
        return value;
    }

    /** The text up to the first zero byte. Files before release 118 do not say their encoding. */
    static String text(ByteBuffer buffer, int from, int width, String encoding) {
        int length = 0;
        while (length < width && buffer.get(from + length) != 0) {
            length++;
        }
        String text =
                new String(buffer.array(), from, length, Charset.forName(encoding.isEmpty() ? "UTF-8" : encoding));
        return text.indexOf('\ufffd') < 0 ? text : new String(buffer.array(), from, length, Decoding.WINDOWS);
    }

    void skip(long count) throws IOException {
        // Some streams skip past their end without complaint, so the last byte is read.
        for (long left = count - 1; left > 0; ) {
            long skipped = input.skip(Math.min(left, 1 << 30));
            require(skipped > 0 || input.read() >= 0, "it ends early");
            left -= Math.max(1, skipped);
        }
        require(count == 0 || input.read() >= 0, "it ends early");
        position += count;
    }

    /** Moves past a tag, if it comes next. */
    boolean accept(String tag) throws IOException {
        input.mark(tag.length());
        if (new String(input.readNBytes(tag.length()), StandardCharsets.ISO_8859_1).equals(tag)) {
            position += tag.length();
            return true;
        }
        input.reset();
        return false;
    }

    void expect(String tags) throws IOException {
        require(accept(tags), tags + " is missing");
    }

    boolean atEnd() throws IOException {
        input.mark(1);
        boolean ended = input.read() < 0;
        input.reset();
        return ended;
    }
}
