package org.latentpanel.read;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.latentpanel.storage.Storage;

/**
 * The pages of one column in one row group, read as they are asked for. The library's reader would first bring the
 * whole group into memory, with the columns and the pages that a pass never touches.
 */
final class ParquetPages implements Closeable {
    /** Reads are this long, so that they stay in the processor's cache, and are few enough for an object store. */
    private static final int READ = 1 << 17;

    private static final int LONGEST_PAGE = 1 << 30;

    /**
     * A page, unpacked.
     *
     * @param levels in a page of the second version, the definition levels, which lie apart from the values
     */
    record Page(PageHeader header, ByteBuffer levels, ByteBufferInputStream values) {}

    private final InputStream input;
    private final CompressionCodecFactory.BytesInputDecompressor codec;
    private byte[] packed = {};

    ParquetPages(Storage storage, Part file, ColumnChunkMetaData chunk, CompressionCodecFactory codecs) {
        input = new BufferedInputStream(new ParquetInput(storage, file).from(chunk.getStartingPos()), (int)
                Math.max(1, Math.min(READ, chunk.getTotalSize())));
        codec = codecs.getDecompressor(chunk.getCodec());
    }

    /** The header of the next page of values or of words. Then either {@link #skip} or {@link #read} that page. */
    PageHeader next() throws IOException {
        PageHeader header = Util.readPageHeader(input);
        if (Math.max(header.getCompressed_page_size(), header.getUncompressed_page_size()) > LONGEST_PAGE) {
            throw new IOException("a page is too long");
        }
        if (header.getType() == PageType.INDEX_PAGE) {
            skip(header);
            return next();
        }
        return header;
    }

    void skip(PageHeader header) throws IOException {
        input.skipNBytes(header.getCompressed_page_size());
    }

    /** It holds until the next page is read. */
    Page read(PageHeader header) throws IOException {
        int length = header.getCompressed_page_size();
        packed = packed.length >= length ? packed : new byte[length];
        if (input.readNBytes(packed, 0, length) < length) {
            throw new EOFException("a page is cut short");
        }
        if (header.isSetCrc()) {
            var checksum = new CRC32();
            checksum.update(packed, 0, length);
            if ((int) checksum.getValue() != header.getCrc()) {
                throw new IOException("a page fails its checksum");
            }
        }
        DataPageHeaderV2 second = header.getData_page_header_v2();
        int repetitions = second == null ? 0 : second.getRepetition_levels_byte_length();
        int levels = second == null ? 0 : repetitions + second.getDefinition_levels_byte_length();
        BytesInput values = BytesInput.from(packed, levels, length - levels);
        boolean plain = length == levels || (second != null && !second.isIs_compressed());
        return new Page(
                header,
                ByteBuffer.wrap(packed, repetitions, levels - repetitions).slice(),
                (plain ? values : codec.decompress(values, header.getUncompressed_page_size() - levels))
                        .toInputStream());
    }

    @Override
    public void close() throws IOException {
        input.close();
    }
}
