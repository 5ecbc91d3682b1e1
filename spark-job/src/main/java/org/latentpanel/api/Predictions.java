package org.latentpanel.api;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.source.Columns;
import org.latentpanel.fitting.PanelColumns;
import org.latentpanel.fitting.Prediction;
import org.latentpanel.option.Settings;
import org.latentpanel.read.Numbers;
import org.latentpanel.results.FitResult;
import org.latentpanel.spark.DatasetSource;
import org.latentpanel.spark.Frames;
import org.latentpanel.spark.SparkEngine;

/** Adds a result's predictions to the rows of a DataFrame. */
final class Predictions {
    private static final List<String> ADDED = List.of("group", "fitted", "residual");

    private static final List<String> KEYS = List.of("latentpanel_key_1", "latentpanel_key_2");

    /** Leaves a hash that a double holds exactly. */
    private static final int DROPPED_BITS = 12;

    private Predictions() {}

    /** That of the rows with their predictions. */
    static StructType schema(StructType rows) {
        requireRoom(rows.fieldNames());
        StructType all = rows.add(ADDED.get(0), DataTypes.LongType);
        for (String name :
                Lists.concat(ADDED.subList(1, ADDED.size()), Prediction.forecastNames(List.of(rows.fieldNames())))) {
            all = all.add(name, DataTypes.DoubleType);
        }
        return all;
    }

    static Columns columns(StructType rows) {
        return new Columns("the DataFrame", List.of(rows.fieldNames()));
    }

    private static void requireRoom(String[] columns) {
        Arrays.stream(columns)
                .filter(name -> ADDED.contains(name.toLowerCase(Locale.ROOT)))
                .findFirst()
                .ifPresent(name -> {
                    throw new InputException(
                            "The DataFrame has a column " + Text.quote(name) + " already. Rename it first.");
                });
    }

    /** @param units the result's table of units */
    static Dataset<Row> added(Dataset<Row> data, FitResult result, Settings renamed, Supplier<Dataset<Row>> units) {
        requireRoom(data.columns());
        Columns columns = columns(data.schema());
        Settings fitted = Settings.over(renamed, Settings.of(result.options()));
        List<String> naming = Lists.concat(
                columns.resolveAll(fitted.get(PanelColumns.UNIT), "--unit"),
                List.of(columns.resolve(fitted.find(PanelColumns.TIME).orElse("time"), "--time")));
        Dataset<Row> keyed = evaluatedOnce(keyed(data, Lists.map(naming, columns.names()::indexOf)))
                .toDF(Lists.concat(columns.names(), KEYS).toArray(String[]::new));
        var engine = new SparkEngine(data.sparkSession());
        Settings layout = Settings.over(renamed, Settings.of(fitted.resolved(List.of(PanelColumns.DATE_FORMAT))));
        Prediction prediction = Prediction.of(
                result,
                new DatasetSource(keyed, columns.table(), engine, Numbers.of(fitted)),
                layout,
                () -> new DatasetSource(units.get(), "the saved units", engine, Numbers.of(layout)),
                KEYS);
        Dataset<Row> found = Frames.of(data.sparkSession(), prediction.table())
                .drop("unit", "time", "margin")
                .toDF(Lists.concat(ADDED, KEYS, Prediction.forecastNames(columns.names()))
                        .toArray(String[]::new));
        return keyed.join(found, KEYS.toArray(String[]::new), "left").drop(KEYS.toArray(String[]::new));
    }

    /**
     * Predictions find their rows by 104 bits of hash, since the fit knows units and periods only as text. Other
     * columns count too, where they can be hashed: rows that --where leaves out may share a unit and period with
     * others.
     */
    private static Dataset<Row> keyed(Dataset<Row> data, List<Integer> naming) {
        Dataset<Row> keyed = DatasetSource.numbered(data);
        List<Column> parts = IntStream.range(0, data.columns().length)
                .filter(j -> naming.contains(j)
                        || data.schema().fields()[j].dataType() instanceof NumericType
                        || data.schema().fields()[j].dataType() instanceof StringType)
                .mapToObj(j -> functions.col(DatasetSource.place(j)))
                .toList();
        for (String key : KEYS) {
            Column hash = functions.xxhash64(
                    Lists.concat(List.of(functions.lit(key)), parts).toArray(Column[]::new));
            keyed = keyed.withColumn(
                    key, functions.shiftright(hash, DROPPED_BITS).cast("double"));
        }
        return keyed;
    }

    /** Every later job reads the files of this one shuffle, so a sample or a random column stays what it was. */
    private static Dataset<Row> evaluatedOnce(Dataset<Row> keyed) {
        return keyed.sparkSession()
                .createDataFrame(keyed.repartition(functions.col(KEYS.get(0))).javaRDD(), keyed.schema());
    }
}
