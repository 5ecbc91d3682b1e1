package org.latentpanel.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.sql.SparkSession;

/** What tests use from outside the project. A test is skipped, visibly, when its part is absent. */
public final class Outside {
    private static final Map<String, Boolean> LIBRARIES = new ConcurrentHashMap<>();

    private Outside() {}

    /** A file of the reference data, which may not be redistributed. */
    public static Path reference(String name) {
        Path file = Path.of(System.getenv()
                        .getOrDefault(
                                "LATENTPANEL_REFERENCE",
                                Run.ROOT.resolve("../shared").toString()))
                .resolve(name);
        assumeTrue(Files.exists(file), "Reference file " + name + " is absent");
        return file;
    }

    /** The numbers that an R script passes to {@code show}. */
    public static double[] r(String library, String script) {
        assumeTrue(
                LIBRARIES.computeIfAbsent(
                        library,
                        name -> Run.process("sh", "-c", "Rscript -e 'library(" + name + ")'")
                                        .status()
                                == 0),
                "R with " + library + " is absent");
        Path file = Scratch.file(
                "check.R",
                "suppressMessages(library(" + library + "))\nshow <- function(x) cat(sprintf('%.17g', x), '')\n"
                        + script);
        return Arrays.stream(Run.process("Rscript", file.toString())
                        .succeeded()
                        .out()
                        .strip()
                        .split("\\s+"))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    /** One session for all tests in this process. It uses Kryo, as many clusters do. */
    public static SparkSession spark() {
        return SparkSession.builder()
                .master("local[2]")
                .config("spark.ui.enabled", "false")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .config("spark.sql.warehouse.dir", WAREHOUSE)
                .getOrCreate();
    }

    private static final String WAREHOUSE = Scratch.path("warehouse").toString();

    /** The flag for an engine, with the shared session running if it is Spark. */
    public static String engine(String name) {
        if (name.equals("spark")) {
            spark();
        }
        return " --engine " + name;
    }
}
