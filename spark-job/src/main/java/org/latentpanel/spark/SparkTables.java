package org.latentpanel.spark;

import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.data.source.Source;
import org.latentpanel.exec.Engine;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.read.Input;
import org.latentpanel.read.Numbers;
import org.latentpanel.read.ReadOptions;

/** Opens the tables that Spark's own readers serve. */
public final class SparkTables {
    /** What comes before the name of a table in Spark's catalog, where a path could stand. */
    public static final String CATALOG = "table:";

    private SparkTables() {}

    public static Source table(SparkSession spark, String path, Engine engine, Settings reading) {
        String name = path.substring(CATALOG.length());
        reading.refuse(List.of(ReadOptions.DELIMITER, ReadOptions.ENCODING, ReadOptions.SHEET), "for a catalog table");
        return new DatasetSource(described(name, () -> spark.table(name)), name, engine, Numbers.of(reading));
    }

    /** ORC. The files are those that we listed, and their folders are read by our rules, as for any other format. */
    public static Source file(SparkSession spark, Input input, Engine engine, Numbers numbers) {
        SparkSession reader = spark.newSession();
        reader.conf().set("spark.sql.caseSensitive", "true");
        String[] paths =
                input.files().stream().map(file -> literal(file.path())).toArray(String[]::new);
        Dataset<Row> data = described(
                input.path(),
                () -> reader.read()
                        .format(Option.word(input.format()))
                        .option("recursiveFileLookup", "true")
                        .load(paths));
        List<String> all = input.columns(List.of(data.columns()));
        for (String key : all.subList(data.columns().length, all.size())) {
            HashMap<String, String> values = new HashMap<>();
            input.files().forEach(file -> values.put(file.name(), file.keys().getOrDefault(key, "")));
            UDF1<String, String> value =
                    file -> ofLongestEnding(values, URI.create(file).getPath());
            data = data.withColumn(
                    key, functions.udf(value, DataTypes.StringType).apply(functions.input_file_name()));
        }
        return new DatasetSource(data, input.name(), engine, numbers);
    }

    private static String ofLongestEnding(Map<String, String> values, String path) {
        for (int at = path.indexOf('/'); at >= 0; at = path.indexOf('/', at + 1)) {
            String value = values.get(path.substring(at + 1));
            if (value != null) {
                return value;
            }
        }
        throw new IllegalStateException(path + " is no file of the table");
    }

    /** Spark's analysis errors are checked exceptions that Java's compiler does not see coming. */
    private static Dataset<Row> described(String name, java.util.concurrent.Callable<Dataset<Row>> opening) {
        try {
            return opening.call();
        } catch (Exception e) {
            throw new InputException(
                    "Spark cannot read " + name + ": " + Text.firstLine(String.valueOf(e.getMessage())));
        }
    }

    /** Spark reads a path as a glob. */
    static String literal(String path) {
        return path.replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0");
    }
}
