package org.latentpanel.api;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.latentpanel.report.SlicesReport;
import org.latentpanel.results.SliceTables;
import org.latentpanel.results.SlicedResult;
import org.latentpanel.spark.Sessions;
import org.latentpanel.write.ResultJson;

/** A fit for each value of a column. Its tables are those of a {@link PanelModel} with a first column {@code slice}. */
public final class SlicedModel {
    private final SlicedResult result;
    private final ResultFrames frames;

    SlicedModel(SlicedResult result, ResultFrames frames) {
        this.result = result;
        this.frames = frames;
    }

    /** Opens a folder that {@link #save} or {@code latentpanel fit --by} wrote. */
    public static SlicedModel load(SparkSession spark, String path) {
        SlicedResult result = ResultJson.readSliced(Sessions.storage(spark), path);
        return new SlicedModel(result, ResultFrames.read(spark, path, SliceTables.of(result), result.unitTables()));
    }

    /** The statistics across slices, with the warnings, which name the slices that failed. */
    public String summary() {
        return SliceTables.withWarnings(result);
    }

    /** What to know before using the estimates. */
    public List<String> warnings() {
        return List.copyOf(result.warnings());
    }

    /** The page report.html. */
    public String report() {
        return SlicesReport.of(result);
    }

    /** The names that {@link #table} takes. */
    public List<String> tableNames() {
        return frames.names();
    }

    /**
     * A table by the name of its file, such as {@code slices}, {@code across} or {@code coefficients}. After a fit on
     * Spark, each use of a table with rows for each unit fits the slices again, so save it or cache it.
     */
    public Dataset<Row> table(String name) {
        return frames.table(name);
    }

    /** Writes the output folder, as {@link PanelModel#save(String, String, boolean)} does. */
    public void save(String path, String format, boolean overwrite) {
        frames.save(path, overwrite, folder -> folder.write(result, frames.unitTables(), ResultFrames.format(format)));
    }

    /** The same as {@link #summary}. */
    @Override
    public String toString() {
        return summary();
    }
}
