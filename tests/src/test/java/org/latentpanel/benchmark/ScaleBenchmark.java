package org.latentpanel.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.latentpanel.Text;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.results.TextTable;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;
import org.latentpanel.testing.SparkHome;

/**
 * A million units from Parquet, whole process against whole process. Arguments: the parts to run; by default all but
 * five, ten and forecasts.
 */
public final class ScaleBenchmark {
    private static final String HEAP = "-Xmx4g -XX:+UseParallelGC";
    private static final int ROUNDS = Integer.parseInt(System.getenv().getOrDefault("ROUNDS", "3"));

    /** A folder in which the panels are kept from one run to the next. */
    private static final String KEPT = System.getenv("PANELS");

    private static final String TEST_CLASSES =
            JobCounter.class.getProtectionDomain().getCodeSource().getLocation().getPath();

    private ScaleBenchmark() {}

    public static void main(String[] arguments) {
        List<String> parts = arguments.length > 0
                ? List.of(arguments)
                : List.of("linear", "twoway", "shuffled", "driver", "cointegrated", "common-trends");
        Path linear = simulate("linear-1", 1_000_000);
        for (String part : parts) {
            switch (part) {
                case "linear" -> compare(part, linear, Panels.COLUMNS);
                case "twoway" -> compare(part, linear, Panels.COLUMNS + "--effects twoway");
                case "five" -> compare("five million", simulate("linear-1", 5_000_000), Panels.COLUMNS);
                case "shuffled" -> {
                    Path shuffled = Scratch.path("shuffled.parquet");
                    groupBy(linear + " " + shuffled);
                    compare(part, shuffled, Panels.COLUMNS);
                }
                case "driver" -> {
                    String cluster = "--master local-cluster[2,1,4096] --executor-memory 4g --conf"
                            + " spark.executor.extraJavaOptions=-XX:+UseParallelGC";
                    double small = fit(
                            "100,000 units, 512 MB driver",
                            "-Xmx512m",
                            cluster,
                            simulate("linear-1", 100_000) + Panels.COLUMNS,
                            Double.NaN);
                    fit("1,000,000 units, 512 MB driver", "-Xmx512m", cluster, linear + Panels.COLUMNS, small);
                }
                case "forecasts" -> List.of(250_000, 500_000, 1_000_000).forEach(ScaleBenchmark::forecasts);
                case "ten" -> compare("ten million", simulate("linear-1", 10_000_000), Panels.COLUMNS);
                case "cointegrated" ->
                    compare(part, simulate("cointegrated-2", 1_000_000), Simulated.options("cointegrated-2"));
                default -> compare(part, simulate("common-trends-3", 1_000_000), Simulated.options("common-trends-3"));
            }
        }
    }

    /** A fit with --membership-by that holds out five periods, and forecasts them with three kinds of slopes. */
    private static void forecasts(int units) {
        fit(
                Text.format("%,d units, with traits and a holdout", units),
                HEAP,
                "--master local[2]",
                simulate("traits", units) + Simulated.options("traits") + "--holdout 5",
                Double.NaN);
    }

    private static Path simulate(String design, int units) {
        String name = design + "-" + units + ".parquet";
        Path data = KEPT == null ? Scratch.path(name) : Path.of(KEPT, name);
        if (!Files.exists(data)) {
            Stopwatch.launch("simulate " + design + " --units " + units + " --periods 40 --out " + data);
        }
        return data;
    }

    private static void groupBy(String arguments) {
        Run.process(Run.words("java @" + Run.ROOT.resolve("conf/jvm.options") + " " + HEAP
                        + " -Dlog4j2.configurationFile=" + Run.ROOT.resolve("conf/log4j2.properties") + " -cp "
                        + System.getProperty("java.class.path") + " " + GroupByJob.class.getName() + " " + arguments))
                .succeeded();
    }

    /** The two take turns, so that a change in the machine's load falls on both. */
    private static void compare(String name, Path data, String options) {
        double[] ratios = new double[ROUNDS];
        Arrays.setAll(ratios, round -> {
            double baseline = Stopwatch.seconds(() -> groupBy(data.toString()));
            Stopwatch.print("%s, GROUP BY: %.1f s", name, baseline);
            return fit(name + ", default search", HEAP, "--master local[2]", data + options, baseline) / baseline;
        });
        Stopwatch.print("%s, median ratio: %.2f", name, Vectors.median(ratios));
    }

    private static double fit(String name, String driver, String spark, String arguments, double reference) {
        Path out = Scratch.path("result");
        ProcessBuilder builder = SparkHome.submit(
                driver,
                spark + " --conf spark.extraListeners=" + JobCounter.class.getName(),
                "fit " + arguments + " --engine spark --out " + out);
        builder.environment().put("DRIVER_PATH", TEST_CLASSES + ":" + SparkHome.JAR);
        var run = new AtomicReference<Run>();
        double seconds = Stopwatch.seconds(() -> run.set(Run.process(builder).succeeded()));
        Stopwatch.print(
                "%s: %.1f s, ratio %s, K = %d, %s",
                name,
                seconds,
                TextTable.fixed(seconds / reference, 2),
                new Output(out, run.get()).json().get("groups").asInt(),
                run.get().out().split(JobCounter.MARK)[1].strip());
        return seconds;
    }
}
