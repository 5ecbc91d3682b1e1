package org.latentpanel.spark;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.latentpanel.Lists;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.Units;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.Table;
import org.latentpanel.results.UnitTable;

/** Output tables as DataFrames, and back. An empty cell is null. */
public final class Frames {
    private Frames() {}

    private static StructType schema(List<Column> columns) {
        return new StructType(columns.stream()
                .map(column -> DataTypes.createStructField(
                        column.name(),
                        switch (column.kind()) {
                            case TEXT -> DataTypes.StringType;
                            case INTEGER -> DataTypes.LongType;
                            case NUMBER -> DataTypes.DoubleType;
                            case FLAG -> DataTypes.BooleanType;
                        },
                        true))
                .toArray(StructField[]::new));
    }

    private static Row row(List<Column> columns, Line line) {
        Serializable[] cells = new Serializable[columns.size()];
        line.visit(columns, new Line.Visitor() {
            @Override
            public void text(int column, String value) {
                cells[column] = value;
            }

            @Override
            public void number(int column, Column.Kind kind, double value) {
                if (Double.isFinite(value)) {
                    cells[column] = switch (kind) {
                        case INTEGER -> Long.valueOf((long) value);
                        case FLAG -> Boolean.valueOf(value != 0);
                        default -> Double.valueOf(value);
                    };
                }
            }
        });
        return RowFactory.create((Object[]) cells);
    }

    public static Dataset<Row> of(SparkSession spark, Table table) {
        return spark.createDataFrame(
                Lists.map(table.lines(), line -> row(table.columns(), line)), schema(table.columns()));
    }

    /** A table on Spark stays there, and is computed when it is used. */
    public static Dataset<Row> of(SparkSession spark, UnitTable table) {
        List<Column> columns = table.columns();
        if (table.lines() instanceof SparkUnits<?, Line> lines) {
            return spark.createDataFrame(lines.rdd().map(line -> row(columns, line)), schema(columns));
        }
        // Rows of a local DataFrame would be part of every query's plan.
        var engine = new SparkEngine(spark);
        Units<Line> lines = engine.distribute(Iterators.toList(
                        Iterators.chunks(table.lines().collect().iterator(), 10_000)))
                .flatMap(List::iterator);
        return of(spark, new UnitTable(table.name(), columns, lines, table.size()));
    }

    public static UnitTable lines(Dataset<Row> frame, UnitTable.Heading heading) {
        List<Column> columns = heading.columns();
        JavaRDD<Line> lines = frame.toJavaRDD()
                .map(row -> new Line(
                        IntStream.range(0, columns.size())
                                .filter(j -> columns.get(j).kind() == Column.Kind.TEXT)
                                .mapToObj(j -> Objects.requireNonNullElse(row.getString(j), ""))
                                .toList(),
                        IntStream.range(0, columns.size())
                                .filter(j -> columns.get(j).kind() != Column.Kind.TEXT)
                                .mapToDouble(j -> row.isNullAt(j)
                                        ? Double.NaN
                                        : columns.get(j).kind() == Column.Kind.FLAG
                                                ? (row.getBoolean(j) ? 1 : 0)
                                                : row.<Number>getAs(j).doubleValue())
                                .toArray()));
        return new UnitTable(
                heading.name(), columns, new SparkEngine(frame.sparkSession()).wrap(lines), heading.size());
    }

    /** A table of an output folder. In a CSV file, the apostrophe before a formula-like name is taken off again. */
    public static Dataset<Row> read(SparkSession spark, String path, List<Column> columns) {
        if (path.endsWith(".parquet")) {
            return spark.read().parquet(SparkTables.literal(path));
        }
        Dataset<Row> frame = spark.read()
                .schema(schema(columns))
                .options(Map.of("header", "true", "multiLine", "true", "escape", "\"", "mode", "FAILFAST"))
                .csv(SparkTables.literal(path));
        for (Column column : columns) {
            if (column.kind() == Column.Kind.TEXT) {
                frame = frame.withColumn(
                        column.name(),
                        functions.regexp_replace(DatasetSource.column(frame, column.name()), "^'(?='*[-=+@\t\r])", ""));
            }
        }
        return frame;
    }
}
