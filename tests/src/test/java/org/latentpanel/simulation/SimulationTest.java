package org.latentpanel.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

class SimulationTest {
    static Stream<String> designs() {
        return Designs.ALL.stream().map(design -> design.outline().name());
    }

    @ParameterizedTest
    @MethodSource("designs")
    void aSeedGivesOnePanelOnAnyPartitioning(String design) {
        String size = design + " --units 20 --periods 8 --seed ";
        Path whole = Simulated.file(size + 5);
        assertThat(Simulated.file(size + "5 --partitions 7")).hasSameTextualContentAs(whole);
        assertThat(Scratch.read(Simulated.file(size + 6))).isNotEqualTo(Scratch.read(whole));
        assertThat(Csv.read(whole).header()).startsWith("unit", "time").endsWith("true_group");
        assertThat(Csv.read(whole).rows()).hasSize(160);
    }

    @Test
    void sparkWritesTheSamePanelAsParquet() {
        Path folder = Scratch.path("panel.parquet");
        String design = "common-trends-3 --units 30 --periods 10";
        Run.of("simulate " + design + " --partitions 3 --out " + folder + Outside.engine("spark"))
                .succeeded();
        Dataset<Row> rows = Outside.spark().read().parquet(folder.toString()).orderBy("unit", "time");
        assertThat(rows.collectAsList().stream()
                        .mapToDouble(row -> row.getDouble(2))
                        .toArray())
                .containsExactly(Csv.read(Simulated.file(design)).numbers("y"));
    }

    @Test
    void replicationsAreTheSameAsSparkTasks() {
        String run = "linear-1 --units 40 --periods 15 --replications 6 --groups 2..3";
        assertThat(Simulated.monteCarlo(run + Outside.engine("spark")).numbers("value"))
                .containsExactly(Simulated.monteCarlo(run).numbers("value"));
    }

    /** The published figures, with three Monte Carlo errors of room. */
    @ParameterizedTest
    @CsvSource({
        "linear-1,100,20,0.0576,0.0450",
        "cointegrated-2,50,40,0.00483,0.0215",
        "cointegrated-3,50,40,0.00535,0.0215",
        "common-trends-3,50,40,0.0015,0.0145"
    })
    @Tag("long")
    void smallVersionsOfTheValidation(String design, int units, int periods, double misclassified, double rmse) {
        Csv results =
                Simulated.monteCarlo(design + " --units " + units + " --periods " + periods + " --replications 60");
        assertThat(Simulated.value(results, "K", "3")).isGreaterThan(0.9);
        assertThat(Simulated.value(results, "misclassified", ""))
                .isLessThan(misclassified + 3 * Simulated.error(results, "misclassified", ""));
        assertThat(Simulated.value(results, "rmse", "x1"))
                .isLessThan(rmse + 3 * Simulated.error(results, "rmse", "x1"));
        assertThat(Simulated.value(results, "coverage", "x1"))
                .isGreaterThan(0.95 - 3 * Simulated.error(results, "coverage", "x1"));
    }
}
