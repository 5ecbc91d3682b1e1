package org.latentpanel.spark;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Progress;
import org.latentpanel.data.source.RemarkedSource;
import org.latentpanel.data.source.Source;
import org.latentpanel.exec.Engine;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.read.Input;
import org.latentpanel.read.Numbers;
import org.latentpanel.read.Sources;
import org.latentpanel.storage.HadoopStorage;
import org.latentpanel.storage.LocalStorage;
import org.latentpanel.storage.Storage;
import org.latentpanel.write.ResultFolder;

/** A command's engine and files. Spark and Hadoop start only when something needs them. */
public final class Workspace implements AutoCloseable {
    /** Where the units are worked on. */
    public enum Kind {
        AUTO,
        LOCAL,
        SPARK
    }

    public static final Option<Kind> ENGINE = Option.choice(
            "engine",
            Kind.class,
            "auto",
            "local (threads in this process), spark, or auto: Spark for large data or when --master is given.");
    public static final Option<String> MASTER =
            Option.text("master", "URL", "The Spark master. Default: spark-submit's, or local[*].");
    public static final List<Option<?>> OPTIONS = List.of(ENGINE, MASTER);

    private final Settings settings;
    private @Nullable SparkSession session;
    private @Nullable SparkContext context;
    private @Nullable Engine engine;
    private final Monitor monitor;
    private @Nullable JobLabels labels;
    private boolean ownsContext;

    public Workspace(Settings settings, Monitor monitor) {
        this.settings = settings;
        this.monitor = monitor;
        if (settings.get(ENGINE) == Kind.LOCAL) {
            settings.refuse(List.of(MASTER), "with --engine local");
        }
    }

    /** On a user's session, which stays as it is. */
    public Workspace(Settings settings, Monitor monitor, SparkSession session) {
        this(settings, monitor);
        this.session = session;
    }

    private SparkContext context() {
        if (context == null) {
            session = session == null && Sessions.isRunning() ? Sessions.start(Optional.empty()) : session;
            ownsContext = session == null;
            context = session == null ? Sessions.context(settings.find(MASTER)) : session.sparkContext();
            labels = new JobLabels(context, monitor.stage());
            monitor.follow(labels);
        }
        return context;
    }

    private SparkSession spark() {
        SparkContext running = context();
        session = session == null ? Sessions.on(running) : session;
        return session;
    }

    public Progress progress() {
        return monitor;
    }

    /** Under spark-submit Spark always starts, because YARN fails an application that has none. */
    public Storage storage(String path) {
        if (session != null
                || context != null
                || Sessions.isSubmitted()
                || settings.isGiven(MASTER)
                || settings.get(ENGINE) == Kind.SPARK) {
            SparkContext running = context();
            return ownsContext ? HadoopStorage.of(running.hadoopConfiguration()) : Sessions.storage(spark());
        }
        return storageBeforeSpark(path);
    }

    public static Storage storageBeforeSpark(String path) {
        return Sessions.isSubmitted() || Storage.hasScheme(path)
                ? HadoopStorage.of(Sessions.hadoopConfiguration())
                : new LocalStorage();
    }

    /** The command's engine, which the first call chooses by whether the work is small. */
    public Engine engine(boolean small) {
        if (engine == null) {
            Kind kind = settings.get(ENGINE);
            boolean large = settings.isGiven(MASTER) || !small;
            engine = kind == Kind.SPARK || (kind == Kind.AUTO && large)
                    ? new SparkEngine(context(), monitor)
                    : new LocalEngine(Runtime.getRuntime().availableProcessors(), monitor);
        }
        return engine;
    }

    /** @param hint the name of a column that the table should have */
    public Source open(String path, String hint, Settings reading) {
        if (path.startsWith(SparkTables.CATALOG)) {
            return SparkTables.table(spark(), path, engine(false), reading);
        }
        monitor.report(() -> "Opening " + Storage.name(path));
        Storage storage = storage(path);
        Input input = Input.locate(storage, path);
        Engine chosen = engine(Input.fitsInProcess(input.size()));
        return RemarkedSource.of(
                Sources.open(chosen, storage, input, hint, reading)
                        .orElseGet(() -> SparkTables.file(spark(), input, chosen, Numbers.of(reading))),
                input.remarks());
    }

    public Source open(Dataset<Row> data, Settings reading) {
        spark();
        return new DatasetSource(data, "the DataFrame", engine(DatasetSource.isSmall(data)), Numbers.of(reading));
    }

    /** A table of unit and group, or the one in the output folder of a fit. */
    public Source openGroups(String path, String unit) {
        Settings none = Settings.of(Map.of());
        return path.startsWith(SparkTables.CATALOG)
                ? open(path, unit, none)
                : ResultFolder.table(storage(path), path, "units")
                        .map(table -> open(table, "unit", none))
                        .orElseGet(() -> open(path, unit, none));
    }

    @Override
    public void close() {
        if (engine != null) {
            engine.close();
        }
        if (labels != null) {
            monitor.follow(null);
            labels.cancel();
            labels.close();
        }
        if (context != null && ownsContext) {
            context.stop();
        }
    }
}
