package org.latentpanel.api;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.results.Table;
import org.latentpanel.results.UnitTable;
import org.latentpanel.spark.Frames;
import org.latentpanel.spark.JobLabels;
import org.latentpanel.spark.Sessions;
import org.latentpanel.write.ResultFolder;
import org.latentpanel.write.TableWriter;

/** A result's tables by name. */
record ResultFrames(
        SparkSession spark, List<Table> small, Map<String, Dataset<Row>> large, List<UnitTable.Heading> headings) {
    private static final long MOST_ON_DRIVER = 100_000;

    static ResultFrames of(SparkSession spark, List<Table> small, List<UnitTable> large) {
        return new ResultFrames(
                spark,
                small,
                large.stream().collect(Collectors.toMap(UnitTable::name, table -> Frames.of(spark, table))),
                Lists.map(large, UnitTable::heading));
    }

    static ResultFrames read(SparkSession spark, String path, List<Table> small, List<UnitTable.Heading> headings) {
        Map<String, Dataset<Row>> large = new HashMap<>();
        for (UnitTable.Heading heading : headings) {
            String file = ResultFolder.table(Sessions.storage(spark), path, heading.name())
                    .orElseThrow(() -> new InputException(
                            path + " has lost its table " + Text.quote(heading.name()) + ". Copy the whole folder."));
            large.put(heading.name(), Frames.read(spark, file, heading.columns()));
        }
        return new ResultFrames(spark, small, large, headings);
    }

    /** With its large tables read now: to the driver, or if they are very large to the executors' disks. */
    ResultFrames detached() {
        return new ResultFrames(
                spark,
                small,
                headings.stream().collect(Collectors.toMap(UnitTable.Heading::name, heading -> {
                    Dataset<Row> table = table(heading.name());
                    return heading.size() <= MOST_ON_DRIVER
                            ? spark.createDataFrame(table.collectAsList(), table.schema())
                            : table.localCheckpoint(true);
                })),
                headings);
    }

    List<String> names() {
        return Stream.concat(small.stream().map(Table::name), headings.stream().map(UnitTable.Heading::name))
                .toList();
    }

    Dataset<Row> table(String name) {
        return small.stream()
                .filter(table -> table.name().equals(name))
                .findFirst()
                .map(table -> Frames.of(spark, table))
                .or(() -> Optional.ofNullable(large.get(name)))
                .orElseThrow(() -> new InputException("The result has no table " + Text.quote(name) + ". It has: "
                        + String.join(", ", names()) + "."));
    }

    List<UnitTable> unitTables() {
        return Lists.map(headings, heading -> Frames.lines(table(heading.name()), heading));
    }

    static TableWriter.Format format(String name) {
        return TableWriter.FORMAT.parser().apply(name);
    }

    void save(String path, boolean overwrite, Consumer<ResultFolder> write) {
        var labels = new JobLabels(spark, "Writing " + path);
        try (labels) {
            write.accept(ResultFolder.at(Sessions.storage(spark), path, overwrite));
        }
    }
}
