package org.latentpanel.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/**
 * One column of a row group. A page is decoded when a row of it is first asked for, and a dictionary once. A page that
 * uses the dictionary is held as codes, and one of plain doubles is read where it lies.
 */
final class ParquetColumn {
    private static final int MOST_VALUES = 1 << 28;

    private final ParquetType type;
    private final ColumnDescriptor descriptor;
    private final ParquetPages pages;
    private final Values dictionary = new Values();
    private final Values plain = new Values();

    /** 1 for a row that has a value; not kept up for a page without gaps. */
    private int[] levels = {};

    /** Each row's place among {@link #values}; not kept up while the page's values are {@link #doubles}. */
    private int[] codes = {};

    private Values values = plain;
    private @Nullable DoubleBuffer doubles;
    private int present;
    private int size;
    private long first;
    private int row;

    /** Where the rows lie that {@link #repeatsLast} was last asked of, if they are in this page. */
    private int lastFrom;

    private int lastRows;

    /** Some values: the bits of each, or its text. */
    private static final class Values {
        private long[] bits = {};
        private String[] texts = {};

        void read(int count, ParquetType type, ValuesReader reader) throws IOException {
            if (count > MOST_VALUES) {
                throw new IOException("a page is too long");
            }
            if (type.isTextual()) {
                texts = texts.length >= count ? texts : new String[count];
                for (int at = 0; at < count; at++) {
                    texts[at] = type.text(reader);
                }
            } else {
                bits = bits.length >= count ? bits : new long[count];
                for (int at = 0; at < count; at++) {
                    bits[at] = type.bits(reader);
                }
            }
        }
    }

    ParquetColumn(ParquetType type, ColumnDescriptor descriptor, ParquetPages pages) {
        this.type = type;
        this.descriptor = descriptor;
        this.pages = pages;
    }

    void close() throws IOException {
        pages.close();
    }

    /** Moves to a row, counted from the group's first. It must not lie before the page in hand. */
    void seek(long wanted) throws IOException {
        if (wanted >= first + size) {
            turnTo(wanted);
        }
        row = (int) (wanted - first);
    }

    private void turnTo(long wanted) throws IOException {
        while (wanted >= first + size) {
            PageHeader header = pages.next();
            if (header.isSetDictionary_page_header()) {
                int words = header.getDictionary_page_header().getNum_values();
                ValuesReader reader = Encoding.PLAIN.getValuesReader(descriptor, ValuesType.VALUES);
                reader.initFromPage(words, pages.read(header).values());
                dictionary.read(words, type, reader);
                continue;
            }
            first += size;
            size = header.isSetData_page_header()
                    ? header.getData_page_header().getNum_values()
                    : header.getData_page_header_v2().getNum_values();
            if (size < 0 || size > MOST_VALUES) {
                throw new IOException("a page is too long");
            }
            if (wanted < first + size) {
                decode(pages.read(header));
            } else {
                pages.skip(header);
            }
        }
    }

    boolean isMissing() {
        return present < size && levels[row] == 0;
    }

    long bits() {
        return doubles == null ? values.bits[codes[row]] : Double.doubleToRawLongBits(doubles.get(row));
    }

    String text() {
        return values.texts[codes[row]];
    }

    /** The rows that the page has left, counting this one. */
    int left() {
        return size - row;
    }

    /** How many rows of the page, from this one on, hold its value. It must have one. */
    int repeats() {
        int end = row + 1;
        while (end < size && (present == size || levels[end] != 0) && same(row, end)) {
            end++;
        }
        return end - row;
    }

    /** Whether the next rows all have values, and the same as those of which this was last asked. */
    boolean repeatsLast(int rows) {
        boolean same = rows == lastRows && present == size;
        if (same && values == dictionary) {
            same = Arrays.equals(codes, row, row + rows, codes, lastFrom, lastFrom + rows);
        }
        for (int t = 0; same && values != dictionary && t < rows; t++) {
            same = same(row + t, lastFrom + t);
        }
        lastFrom = row;
        lastRows = rows;
        return same;
    }

    private boolean same(int one, int other) {
        if (values == dictionary) {
            return codes[one] == codes[other];
        }
        if (doubles != null) {
            return Double.compare(doubles.get(one), doubles.get(other)) == 0;
        }
        return type.isTextual()
                ? values.texts[codes[one]].equals(values.texts[codes[other]])
                : values.bits[codes[one]] == values.bits[codes[other]];
    }

    boolean holdsNumbers() {
        return type.kind() == TypedCursor.Kind.REAL || type.kind() == TypedCursor.Kind.INTEGER;
    }

    /** The next rows of a column that {@link #holdsNumbers}, with NaN for those without a value. */
    void numbers(int rows, double[] target, int at) {
        if (doubles != null) {
            doubles.get(row, target, at, rows);
            return;
        }
        boolean real = type.kind() == TypedCursor.Kind.REAL;
        for (int t = 0; t < rows; t++) {
            if (present < size && levels[row + t] == 0) {
                target[at + t] = Double.NaN;
            } else {
                long bits = values.bits[codes[row + t]];
                target[at + t] = real ? Double.longBitsToDouble(bits) : bits;
            }
        }
    }

    private void decode(ParquetPages.Page page) throws IOException {
        present = size;
        lastRows = 0;
        doubles = null;
        boolean optional = descriptor.getMaxDefinitionLevel() > 0;
        ByteBufferInputStream input = page.values();
        if (page.header().isSetData_page_header_v2()) {
            if (optional) {
                readLevels(page.levels());
            }
            decode(
                    Encoding.valueOf(
                            page.header().getData_page_header_v2().getEncoding().name()),
                    input);
        } else {
            DataPageHeader old = page.header().getData_page_header();
            Encoding ofLevels =
                    Encoding.valueOf(old.getDefinition_level_encoding().name());
            if (optional && ofLevels == Encoding.RLE) {
                readLevels(input.slice(BytesUtils.readIntLittleEndian(input)));
            } else if (optional) {
                ValuesReader reader = ofLevels.getValuesReader(descriptor, ValuesType.DEFINITION_LEVEL);
                reader.initFromPage(size, input);
                levels = room(levels);
                for (int at = 0; at < size; at++) {
                    levels[at] = reader.readInteger();
                }
                present = Arrays.stream(levels, 0, size).sum();
            }
            decode(Encoding.valueOf(old.getEncoding().name()), input);
        }
        // The values were read end to end; each code now moves to its row.
        for (int at = size - 1, from = present - 1; from >= 0 && from < at; at--) {
            if (levels[at] != 0) {
                codes[at] = codes[from--];
            }
        }
    }

    private int[] room(int[] cells) {
        return cells.length >= size ? cells : new int[size];
    }

    private void readLevels(ByteBuffer input) throws IOException {
        if (!ParquetRuns.areOnes(input, size)) {
            levels = room(levels);
            ParquetRuns.decode(input, 1, levels, size);
            present = Arrays.stream(levels, 0, size).sum();
        }
    }

    private void decode(Encoding encoding, ByteBufferInputStream input) throws IOException {
        values = encoding.usesDictionary() ? dictionary : plain;
        if (present == 0) {
            return;
        }
        if (encoding == Encoding.PLAIN
                && present == size
                && type.type().getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.DOUBLE) {
            doubles = input.slice(Double.BYTES * size)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asDoubleBuffer();
            return;
        }
        codes = room(codes);
        if (encoding.usesDictionary()) {
            int width = input.read();
            ParquetRuns.decode(input.slice(input.available()), width, codes, present);
            requireCodes(type.isTextual() ? dictionary.texts.length : dictionary.bits.length);
        } else {
            ValuesReader reader = encoding.getValuesReader(descriptor, ValuesType.VALUES);
            reader.initFromPage(size, input);
            plain.read(present, type, reader);
            Arrays.setAll(codes, at -> at);
        }
    }

    private void requireCodes(int words) throws IOException {
        int outside = 0;
        for (int at = 0; at < present; at++) {
            outside |= codes[at] | (words - 1 - codes[at]);
        }
        if (outside < 0) {
            throw new IOException("a code is not in the dictionary");
        }
    }
}
