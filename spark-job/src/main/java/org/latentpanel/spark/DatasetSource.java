package org.latentpanel.spark;

import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.unsafe.types.UTF8String;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.source.Cursor;
import org.latentpanel.data.source.Source;
import org.latentpanel.exec.Engine;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Units;
import org.latentpanel.read.Input;
import org.latentpanel.read.Numbers;
import org.latentpanel.read.TypedCursor;

/**
 * A table that Spark reads. With the in-process engine, what the partitions make of it is brought to this process.
 *
 * @param name how messages refer to it
 */
public record DatasetSource(Dataset<Row> data, String name, Engine engine, Numbers numbers) implements Source {
    private static final long SMALL_BYTES = 16L << 20;
    private static final List<DataType> WHOLE = List.of(
            DataTypes.BooleanType, DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

    /** Spark's estimate of a table's size, which is far too large for one that it knows nothing of. */
    private static long estimatedBytes(Dataset<Row> data) {
        return data.queryExecution()
                .optimizedPlan()
                .stats()
                .sizeInBytes()
                .bigInteger()
                .min(java.math.BigInteger.valueOf(1L << 50))
                .longValue();
    }

    /**
     * Whether the driver is the better engine. A table of unknown size is not small, since finding out costs a pass.
     */
    static boolean isSmall(Dataset<Row> data) {
        return estimatedBytes(data) <= SMALL_BYTES;
    }

    /** A column by its exact name, whatever characters that holds. */
    public static Column column(Dataset<Row> data, String name) {
        return data.col("`" + name.replace("`", "``") + "`");
    }

    @Override
    public Columns columns() {
        return new Columns(name, List.of(data.columns()));
    }

    @Override
    public int partitions() {
        long bytes = estimatedBytes(data);
        int most =
                Math.max(engine.parallelism(), 4 * data.queryExecution().toRdd().getNumPartitions());
        return Math.min(most, Input.partitions(bytes, engine));
    }

    @Override
    public <R> Units<R> scan(List<String> names, Fn<Cursor, Iterator<R>> reader) {
        List<TypedCursor.Kind> kinds = Lists.map(names, this::kind);
        List<String> all = List.of(data.columns());
        Dataset<Row> numbered = numbered(data);
        Column[] selected = IntStream.range(0, names.size())
                .mapToObj(j -> numbered.col(place(all.indexOf(names.get(j))))
                        .cast(target(kinds.get(j)))
                        .as("column" + j))
                .toArray(Column[]::new);
        String origin = name;
        Numbers format = numbers;
        JavaRDD<R> rows = numbered.select(selected)
                .queryExecution()
                .toRdd()
                .toJavaRDD()
                .mapPartitions(input -> reader.apply(new Rows(input, origin, names, kinds, format)));
        if (engine instanceof LocalEngine local) {
            return local.slice(new SparkEngine(data.sparkSession()).wrap(rows).collect(), Integer.MAX_VALUE);
        }
        return ((SparkEngine) engine).wrap(rows);
    }

    private TypedCursor.Kind kind(String column) {
        DataType type = data.schema().apply(column).dataType();
        if (WHOLE.contains(type)) {
            return TypedCursor.Kind.INTEGER;
        }
        if (type.equals(DataTypes.DoubleType) || type.equals(DataTypes.FloatType)) {
            return TypedCursor.Kind.REAL;
        }
        if (type.equals(DataTypes.DateType)) {
            return TypedCursor.Kind.DATE;
        }
        if (type.typeName().startsWith("timestamp")) {
            return type.equals(DataTypes.TimestampType) ? TypedCursor.Kind.INSTANT : TypedCursor.Kind.CLOCK;
        }
        if (type instanceof DecimalType) {
            return TypedCursor.Kind.DECIMAL;
        }
        if (type instanceof StringType || type.equals(DataTypes.NullType)) {
            return TypedCursor.Kind.TEXT;
        }
        throw new InputException(Text.format(
                "Column %s of %s has the type %s. Cast it to a number, text or date.",
                Text.quote(column), name, type.simpleString()));
    }

    private static DataType target(TypedCursor.Kind kind) {
        return switch (kind) {
            case INTEGER -> DataTypes.LongType;
            case REAL -> DataTypes.DoubleType;
            case DATE -> DataTypes.DateType;
            case INSTANT -> DataTypes.TimestampType;
            case CLOCK -> DataTypes.TimestampNTZType;
            case TEXT, DECIMAL -> DataTypes.StringType;
        };
    }

    /** Reads Spark's internal rows, which spares boxing every cell. */
    private static final class Rows extends TypedCursor {
        private final Iterator<InternalRow> rows;
        private final String origin;
        private final boolean[] dates;
        private InternalRow row = InternalRow.empty();
        private UTF8String lastBytes = UTF8String.EMPTY_UTF8;
        private String lastText = "";

        Rows(Iterator<InternalRow> rows, String origin, List<String> names, List<Kind> kinds, Numbers numbers) {
            super(names, kinds, numbers);
            this.rows = rows;
            this.origin = origin;
            dates = new boolean[kinds.size()];
            IntStream.range(0, dates.length).forEach(j -> dates[j] = kinds.get(j) == Kind.DATE);
        }

        @Override
        public boolean next() {
            boolean more = rows.hasNext();
            row = more ? rows.next() : row;
            return more;
        }

        @Override
        protected boolean isMissing(int column) {
            return row.isNullAt(column);
        }

        @Override
        protected long integer(int column) {
            return dates[column] ? row.getInt(column) : row.getLong(column);
        }

        @Override
        protected double real(int column) {
            return row.getDouble(column);
        }

        @Override
        protected String string(int column) {
            UTF8String bytes = row.getUTF8String(column);
            if (column > 0) {
                return bytes.toString();
            }
            if (!bytes.equals(lastBytes)) {
                lastBytes = bytes.copy();
                lastText = bytes.toString();
            }
            return lastText;
        }

        @Override
        protected String origin() {
            return origin;
        }
    }

    /** The columns under names by their {@link #place}, since Spark may take y and Y for one name. */
    public static Dataset<Row> numbered(Dataset<Row> data) {
        return data.toDF(Lists.of(data.columns().length, DatasetSource::place).toArray(String[]::new));
    }

    public static String place(int column) {
        return "latentpanel_" + column;
    }
}
