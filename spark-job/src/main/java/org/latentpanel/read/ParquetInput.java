package org.latentpanel.read;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.jspecify.annotations.Nullable;
import org.latentpanel.storage.Storage;

/** A file of a {@link Storage}, as the Parquet library reads it. */
record ParquetInput(Storage storage, Part file) implements InputFile {

    @Override
    public long getLength() {
        return file.size();
    }

    @Override
    public SeekableInputStream newStream() {
        var stream = new Positioned();
        return new DelegatingSeekableInputStream(stream) {
            @Override
            public long getPos() {
                return stream.position;
            }

            @Override
            public void seek(long position) throws IOException {
                if (position != stream.position) {
                    stream.close();
                    stream.position = position;
                }
            }
        };
    }

    /** Its bytes from a position on. Nothing is opened until one is read. */
    InputStream from(long position) {
        var stream = new Positioned();
        stream.position = position;
        return stream;
    }

    /** Opens the file anew where it is next read. A failure of the storage is unchecked, to tell it from damage. */
    private final class Positioned extends InputStream {
        private @Nullable InputStream input;
        private long position;

        @Override
        public int read() {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] target, int offset, int length) {
            try {
                input = input == null ? storage.open(file.path(), position) : input;
                int count = input.read(target, offset, length);
                position += Math.max(0, count);
                return count;
            } catch (EOFException e) {
                return -1;
            } catch (IOException e) {
                throw Storage.failure("read", file.path(), e);
            }
        }

        @Override
        public void close() throws IOException {
            if (input != null) {
                input.close();
            }
            input = null;
        }
    }
}
