package org.latentpanel.api;

import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.latentpanel.InputException;
import org.latentpanel.option.Settings;
import org.latentpanel.report.Report;
import org.latentpanel.results.FitResult;
import org.latentpanel.results.Summary;
import org.latentpanel.results.Tables;
import org.latentpanel.spark.JobLabels;
import org.latentpanel.spark.Sessions;
import org.latentpanel.write.ResultJson;

/** A fitted model. Its tables have the columns of the command line's output files. */
public final class PanelModel {

    private final FitResult result;
    private final ResultFrames frames;

    PanelModel(FitResult result, ResultFrames frames) {
        this.result = result;
        this.frames = frames;
    }

    /** Opens a folder that {@link #save} or {@code latentpanel fit --out} wrote. Its large tables are read on use. */
    public static PanelModel load(SparkSession spark, String path) {
        FitResult result = ResultJson.read(Sessions.storage(spark), path);
        return new PanelModel(result, ResultFrames.read(spark, path, Tables.of(result), result.unitTables()));
    }

    /** The text of summary.txt: the whole summary, and the warnings. */
    public String summary() {
        return Summary.withWarnings(result);
    }

    /** The page report.html. */
    public String report() {
        return JobLabels.during(
                frames.spark(),
                "Drawing the report",
                () -> Report.of(result, frames.unitTables().get(0)));
    }

    /** The number of groups. */
    public int groups() {
        return result.groups();
    }

    /** What to know before using the estimates. */
    public List<String> warnings() {
        return List.copyOf(result.warnings());
    }

    /** A row for each group and term. */
    public Dataset<Row> coefficients() {
        return table("coefficients");
    }

    /** A row for each unit. After a fit on Spark it is computed on each use, so cache it if you use it often. */
    public Dataset<Row> units() {
        return table("units");
    }

    /** A row for each candidate of the search. */
    public Dataset<Row> selection() {
        return table("selection");
    }

    /** The names that {@link #table} takes. */
    public List<String> tableNames() {
        return frames.names();
    }

    /** Any output table by the name of its file, such as {@code factors}. */
    public Dataset<Row> table(String name) {
        return frames.table(name);
    }

    /**
     * The rows with the columns {@code group}, {@code fitted} and {@code residual} added, in any order. Units may be
     * new. A row with regressors and no outcome gets {@code forecast}, {@code forecast_low} and {@code forecast_high}.
     * A row that lacks a value or a lag gets nulls. The input is evaluated once.
     */
    public Dataset<Row> transform(Dataset<Row> data) {
        return transform(data, Settings.of(Map.of()));
    }

    FitResult fitted() {
        return result;
    }

    PanelModel detached() {
        return new PanelModel(result, frames.detached());
    }

    /** @param naming the columns of unit and time, where they differ from the fit's */
    Dataset<Row> transform(Dataset<Row> data, Settings naming) {
        return JobLabels.during(
                data.sparkSession(),
                "Predicting",
                () -> InputException.unwrapping(() -> Predictions.added(data, result, naming, this::units)));
    }

    /** Writes the output folder of the command line, with its report, to a path that does not exist yet. */
    public void save(String path) {
        save(path, "csv", false);
    }

    /**
     * Writes the output folder.
     *
     * @param format of the tables with rows for each unit: {@code csv} or {@code parquet}
     * @param overwrite whether to replace an earlier result
     */
    public void save(String path, String format, boolean overwrite) {
        frames.save(path, overwrite, folder -> folder.write(result, frames.unitTables(), ResultFrames.format(format)));
    }

    /** The same as {@link #summary}, so that a notebook shows it. */
    @Override
    public String toString() {
        return summary();
    }
}
