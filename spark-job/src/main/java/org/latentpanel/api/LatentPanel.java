package org.latentpanel.api;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.latentpanel.InputException;
import org.latentpanel.data.source.MissingCodes;
import org.latentpanel.data.source.Source;
import org.latentpanel.fitting.Estimation;
import org.latentpanel.fitting.SlicedFit;
import org.latentpanel.job.FitJob;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.read.JobFile;
import org.latentpanel.read.ReadOptions;
import org.latentpanel.results.SliceTables;
import org.latentpanel.results.Tables;
import org.latentpanel.spark.Monitor;
import org.latentpanel.spark.Workspace;

/**
 * A model to fit to a DataFrame. Each method returns a new value and leaves this one as it is.
 *
 * <pre>{@code
 * PanelModel model = LatentPanel.of("country", "year").y("log(gdp)").x("log(capital)", "trade").fit(data);
 * }</pre>
 *
 * <p>Options have the names and values of the command line's flags. Bad data or options throw
 * {@link org.latentpanel.InputException}. A fit changes no setting of the session and leaves nothing cached.
 */
public final class LatentPanel {
    private static final List<Option<?>> OPTIONS = Stream.concat(
                    Estimation.options().stream(),
                    Stream.of(MissingCodes.MISSING, ReadOptions.DECIMAL, Workspace.ENGINE))
            .toList();

    private final Settings settings;

    private LatentPanel(Settings settings) {
        this.settings = settings;
    }

    /** Starts from the columns that name each row's unit and period. */
    public static LatentPanel of(String unit, String time) {
        return new LatentPanel(Settings.of(Map.of())).option("unit", unit).option("time", time);
    }

    /**
     * Fits with strings alone, for PySpark and sparklyr.
     *
     * @param options a JSON or YAML mapping, as in a job file: {@code {"unit": "id", "time": "t", "y": "y", "x":
     * ["x"]}}
     */
    public static PanelModel run(Dataset<Row> data, String options) {
        return parse(options).fit(data);
    }

    /** Starts from options in JSON or YAML, as {@link #run} takes them. */
    public static LatentPanel parse(String options) {
        return new LatentPanel(JobFile.parse(options.getBytes(StandardCharsets.UTF_8), "The options", OPTIONS));
    }

    Settings settings() {
        return settings;
    }

    /** Sets the model; the default is {@code linear}. */
    public LatentPanel model(String name) {
        return option("model", name);
    }

    /** Sets the outcome: a column, or a term such as {@code log(gdp/pop)}. */
    public LatentPanel y(String term) {
        return option("y", term);
    }

    /** Sets the regressors whose coefficients differ by group. */
    public LatentPanel x(String... terms) {
        return option("x", String.join(",", terms));
    }

    /** Fixes the number of groups. */
    public LatentPanel groups(int count) {
        return option("groups", Integer.toString(count));
    }

    /** Lets the criterion choose the number of groups in this range. */
    public LatentPanel groups(int least, int most) {
        return option("groups", least + ".." + most);
    }

    /** Sets any option by its flag without the dashes, such as {@code option("effects", "twoway")}. */
    public LatentPanel option(String name, String value) {
        Option<?> option = Option.named(name, OPTIONS);
        option.parser().apply(value);
        return new LatentPanel(settings.with(option, value));
    }

    /** Fits the model. Small data are fitted on the driver, unless the option {@code engine} is {@code spark}. */
    public PanelModel fit(Dataset<Row> data) {
        return fit(data, new FitMonitor());
    }

    /** The same, with a monitor through which another thread can follow or cancel it. */
    public PanelModel fit(Dataset<Row> data, FitMonitor monitor) {
        return inJob(
                data,
                settings,
                monitor.inner(),
                (job, source) -> job.fit(
                        source,
                        fit -> new PanelModel(
                                fit.result(),
                                ResultFrames.of(data.sparkSession(), Tables.of(fit.result()), fit.unitTables()))));
    }

    /** Fits the rows of each value of a column on their own. A slice that fails is reported, and the rest are kept. */
    public SlicedModel fitBy(Dataset<Row> data, String column) {
        return fitBy(data, column, new FitMonitor());
    }

    /** The same, with a monitor. */
    public SlicedModel fitBy(Dataset<Row> data, String column, FitMonitor monitor) {
        return inJob(data, settings.with(SlicedFit.BY, column), monitor.inner(), (job, source) -> {
            SlicedFit fit = job.fitSlices(source);
            return new SlicedModel(
                    fit.result(), ResultFrames.of(data.sparkSession(), SliceTables.of(fit.result()), fit.unitTables()));
        });
    }

    private static <R> R inJob(
            Dataset<Row> data, Settings settings, Monitor monitor, BiFunction<FitJob, Source, R> work) {
        return InputException.unwrapping(() -> {
            try (var workspace = new Workspace(settings, monitor, data.sparkSession())) {
                var job = new FitJob(Estimation.of(settings), workspace, unused -> {}, unused -> {});
                R result = work.apply(job, workspace.open(data, settings));
                monitor.report(() -> "Done");
                return result;
            } catch (Exception failure) {
                // Spark reports a cancelled job as a failed one.
                monitor.requireGoing();
                throw failure;
            }
        });
    }
}
