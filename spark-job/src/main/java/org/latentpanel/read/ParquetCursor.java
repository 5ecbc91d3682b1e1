package org.latentpanel.read;

import java.io.IOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.hadoop.util.HadoopCodecs;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.source.Stretch;
import org.latentpanel.storage.Storage;

/** The rows of some row groups of a Parquet file. Only the columns that are asked for are touched. */
final class ParquetCursor extends TypedCursor {
    private static final Set<CompressionCodecName> UNSHIPPED =
            Set.of(CompressionCodecName.BROTLI, CompressionCodecName.LZO);

    private final Storage storage;
    private final Part file;
    private final Iterator<BlockMetaData> groups;
    private final CompressionCodecFactory codecs = HadoopCodecs.newFactory(new Configuration(false), 0);
    private final String name;
    private final MessageType schema;
    private final int[] positions;

    private ParquetColumn[] columns = {};
    private final long[] deleted;
    private final LongUnaryOperator[] calendars;
    private long rowsBefore;
    private long row;
    private long rows;
    private boolean closed;
    private final Numbers numbers;
    private final Ahead ahead = new Ahead();

    /**
     * @param footer with the row groups to read
     * @param stored the same columns as the file names them
     */
    ParquetCursor(
            Storage storage,
            Part file,
            ParquetMetadata footer,
            List<String> names,
            List<String> stored,
            Numbers numbers) {
        super(
                names,
                Lists.map(
                        stored,
                        column -> type(footer.getFileMetaData().getSchema().getType(column), file.name())
                                .kind()),
                numbers);
        this.file = file;
        this.numbers = numbers;
        this.storage = storage;
        name = file.name();
        groups = footer.getBlocks().iterator();
        List<String> used = stored.stream().distinct().toList();
        schema =
                new MessageType("rows", Lists.map(used, footer.getFileMetaData().getSchema()::getType));
        positions = stored.stream().mapToInt(used::indexOf).toArray();
        deleted = file.delta() == null ? new long[0] : file.delta().deleted();
        calendars = Lists.map(
                        stored,
                        column -> LegacyCalendar.of(
                                footer.getFileMetaData().getKeyValueMetaData(), type(schema.getType(column), name)))
                .toArray(LongUnaryOperator[]::new);
        footer.getBlocks().stream()
                .flatMap(group -> group.getColumns().stream())
                .filter(chunk -> UNSHIPPED.contains(chunk.getCodec())
                        && used.contains(chunk.getPath().toArray()[0]))
                .findFirst()
                .ifPresent(chunk -> {
                    throw new InputException(name + " is compressed with " + chunk.getCodec()
                            + ", for which Spark ships no codec. Write it again with snappy, zstd or gzip.");
                });
    }

    private static ParquetType type(Type field, String file) {
        return ParquetType.of(field)
                .orElseThrow(() -> new InputException(Text.format(
                        "Column %s of %s has the type %s. Cast it to a number, text or date.",
                        Text.quote(field.getName()),
                        file,
                        Objects.toString(field.getLogicalTypeAnnotation(), "STRUCT"))));
    }

    @Override
    public boolean next() {
        try {
            while (++row >= rows || (deleted.length > 0 && Arrays.binarySearch(deleted, rowsBefore + row) >= 0)) {
                if (row >= rows && (closed || !nextRowGroup())) {
                    return false;
                }
            }
            return true;
        } catch (RuntimeException e) {
            throw ParquetSource.failure(name, e);
        }
    }

    @Override
    public void close() {
        closed = true;
        closeColumns();
        codecs.release();
    }

    private void closeColumns() {
        try {
            for (ParquetColumn column : columns) {
                column.close();
            }
        } catch (IOException e) {
            throw Storage.failure("read", name, e);
        }
    }

    private boolean nextRowGroup() {
        if (!groups.hasNext()) {
            close();
            return false;
        }
        closeColumns();
        BlockMetaData group = groups.next();
        ParquetColumn[] distinct = new ParquetColumn[schema.getFieldCount()];
        for (int j = 0; j < distinct.length; j++) {
            ColumnDescriptor descriptor = schema.getColumns().get(j);
            ColumnChunkMetaData chunk = group.getColumns().stream()
                    .filter(one -> Arrays.equals(one.getPath().toArray(), descriptor.getPath()))
                    .findFirst()
                    .orElseThrow();
            distinct[j] = new ParquetColumn(
                    type(schema.getType(j), name), descriptor, new ParquetPages(storage, file, chunk, codecs));
        }
        columns = Arrays.stream(positions).mapToObj(j -> distinct[j]).toArray(ParquetColumn[]::new);
        rows = group.getRowCount();
        rowsBefore = group.getRowIndexOffset();
        row = -1;
        return true;
    }

    @Override
    public @Nullable Stretch stretch(int count) {
        for (int column = 2; column < count; column++) {
            if (!columns[column].holdsNumbers()) {
                return null;
            }
        }
        return deleted.length > 0 || isMissing(0) ? null : ahead.measure(count);
    }

    /** The rows of one unit, as far as the pages in hand reach. */
    private final class Ahead implements Stretch {

        private String[] periods = {};
        private int length;

        Stretch measure(int count) {
            length = columns[0].repeats();
            for (int column = 1; column < count; column++) {
                isMissing(column);
                length = Math.min(length, columns[column].left());
            }
            return this;
        }

        @Override
        public int rows() {
            return length;
        }

        @Override
        public String[] periods() {
            if (columns[1].repeatsLast(length)) {
                return periods;
            }
            long first = row;
            String[] read = new String[length];
            for (int t = 0; t < length; t++, row++) {
                read[t] = period(1);
            }
            row = first;
            periods = read;
            return periods;
        }

        @Override
        public void numbers(int column, double[] target, int at) {
            isMissing(column);
            columns[column].numbers(length, target, at);
            for (int t = at; numbers.codes().numbers().length > 0 && t < at + length; t++) {
                target[t] = numbers.screen(target[t]);
            }
        }

        @Override
        public void skip() {
            row += length - 1;
        }
    }

    /** Every reading of a cell begins here. */
    @Override
    protected boolean isMissing(int column) {
        try {
            columns[column].seek(row);
        } catch (IOException | RuntimeException e) {
            throw ParquetSource.failure(name, e);
        }
        return columns[column].isMissing();
    }

    @Override
    protected long integer(int column) {
        return calendars[column].applyAsLong(columns[column].bits());
    }

    @Override
    protected double real(int column) {
        return Double.longBitsToDouble(columns[column].bits());
    }

    @Override
    protected String string(int column) {
        return columns[column].text();
    }

    @Override
    protected String origin() {
        return name;
    }
}
