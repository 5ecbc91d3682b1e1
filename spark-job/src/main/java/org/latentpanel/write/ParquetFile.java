package org.latentpanel.write;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.latentpanel.Lists;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;

/** Writes lines as one Parquet file, on either engine. */
final class ParquetFile {
    private static final long ROW_GROUP_BYTES = 32L << 20;

    private ParquetFile() {}

    static void write(OutputStream output, List<Column> columns, Iterator<Line> lines) throws IOException {
        try (ParquetWriter<Line> writer = new Builder(new Target(output), columns)
                .withConf(new Configuration(false))
                .withCompressionCodec(CompressionCodecName.SNAPPY)
                .withRowGroupSize(ROW_GROUP_BYTES)
                .build()) {
            while (lines.hasNext()) {
                writer.write(lines.next());
            }
        }
    }

    private static Type type(Column column) {
        return (switch (column.kind()) {
                    case TEXT -> Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
                    case INTEGER -> Types.optional(PrimitiveTypeName.INT64);
                    case NUMBER -> Types.optional(PrimitiveTypeName.DOUBLE);
                    case FLAG -> Types.optional(PrimitiveTypeName.BOOLEAN);
                })
                .named(column.name());
    }

    private static final class Builder extends ParquetWriter.Builder<Line, Builder> {
        private final List<Column> columns;

        Builder(OutputFile file, List<Column> columns) {
            super(file);
            this.columns = columns;
        }

        @Override
        protected Builder self() {
            return this;
        }

        @Override
        @SuppressWarnings("deprecation") // Its replacement is missing from the Parquet of Spark 3.5.
        protected WriteSupport<Line> getWriteSupport(Configuration configuration) {
            return new Support(columns);
        }
    }

    private static final class Support extends WriteSupport<Line> implements Line.Visitor {
        private final List<Column> columns;

        @SuppressWarnings("NullAway.Init") // Parquet calls prepareForWrite first.
        private RecordConsumer consumer;

        Support(List<Column> columns) {
            this.columns = columns;
        }

        @Override
        @SuppressWarnings("deprecation")
        public WriteContext init(Configuration configuration) {
            return new WriteContext(new MessageType("latentpanel", Lists.map(columns, ParquetFile::type)), Map.of());
        }

        @Override
        public void prepareForWrite(RecordConsumer recordConsumer) {
            consumer = recordConsumer;
        }

        @Override
        public void write(Line line) {
            consumer.startMessage();
            line.visit(columns, this);
            consumer.endMessage();
        }

        @Override
        public void text(int column, String value) {
            consumer.startField(columns.get(column).name(), column);
            consumer.addBinary(Binary.fromString(value));
            consumer.endField(columns.get(column).name(), column);
        }

        @Override
        public void number(int column, Column.Kind kind, double value) {
            if (Double.isFinite(value)) {
                consumer.startField(columns.get(column).name(), column);
                switch (kind) {
                    case INTEGER -> consumer.addLong((long) value);
                    case FLAG -> consumer.addBoolean(value != 0);
                    default -> consumer.addDouble(value);
                }
                consumer.endField(columns.get(column).name(), column);
            }
        }
    }

    private record Target(OutputStream output) implements OutputFile {
        @Override
        public PositionOutputStream create(long blockSizeHint) {

            return new PositionOutputStream() {
                private long position;

                @Override
                public long getPos() {
                    return position;
                }

                @Override
                public void write(int value) throws IOException {
                    output.write(value);
                    position++;
                }

                @Override
                public void write(byte[] bytes, int offset, int length) throws IOException {
                    output.write(bytes, offset, length);
                    position += length;
                }
            };
        }

        @Override
        public PositionOutputStream createOrOverwrite(long blockSizeHint) {
            return create(blockSizeHint);
        }

        @Override
        public boolean supportsBlockSize() {
            return false;
        }

        @Override
        public long defaultBlockSize() {
            return 0;
        }
    }
}
