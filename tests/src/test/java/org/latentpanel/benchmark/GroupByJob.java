package org.latentpanel.benchmark;

import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.latentpanel.spark.Sessions;

/** The baseline: sums each unit's cross-products and keeps nothing. With a second path, writes the rows shuffled. */
public final class GroupByJob {
    private GroupByJob() {}

    public static void main(String[] arguments) {
        SparkSession spark = Sessions.start(Optional.of("local[2]"));
        Dataset<Row> rows = spark.read().parquet(arguments[0]);
        if (arguments.length > 1) {
            rows.repartition(8, functions.hash(rows.col("y")))
                    .sortWithinPartitions(functions.hash(rows.col("x1")))
                    .write()
                    .parquet(arguments[1]);
        } else {
            rows.groupBy("unit")
                    .agg(
                            functions.count("y"),
                            Stream.of("y", "x1", "x2", "y*y", "y*x1", "y*x2", "x1*x1", "x1*x2", "x2*x2")
                                    .map(term -> functions.sum(functions.expr(term)))
                                    .toArray(org.apache.spark.sql.Column[]::new))
                    .write()
                    .format("noop")
                    .mode("overwrite")
                    .save();
        }
        spark.stop();
    }
}
