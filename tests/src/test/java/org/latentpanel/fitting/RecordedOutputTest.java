package org.latentpanel.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;

/**
 * Under the flags of docs/upgrading.md, each model's output on a small panel holds all that the first release wrote.
 * Never write it again.
 */
class RecordedOutputTest {
    private static final Path RECORDED = Run.ROOT.resolve("tests/src/test/resources/recorded");

    /** Each model's own test compares the engines, so the minute that Spark takes here needs -Dengine=spark. */
    static Stream<String[]> cases() {
        return Scratch.read(RECORDED.resolve("cases.txt"))
                .lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.split("\\|"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void theOutputIsTheRecordedOne(String name, String panel, String options) throws IOException {
        Path data = RECORDED.resolve(panel + ".csv");
        Output fit = Output.fit(data + " --unit unit --time time " + options + earlier(options)
                + Outside.engine(System.getProperty("engine", "local")));
        assertThat(withoutWarnings(fit.folder())).containsSubsequence(withoutWarnings(RECORDED.resolve(name)));
        try (Stream<Path> files = Files.list(RECORDED.resolve(name))) {
            for (Path file :
                    files.filter(one -> one.toString().endsWith(".csv")).toList()) {
                String table = file.getFileName().toString().replace(".csv", "");
                assertSame(
                        table,
                        table.equals("predicted") ? fit.predict(data.toString()) : fit.table(table),
                        Csv.read(file));
            }
        }
    }

    private static void assertSame(String table, Csv found, Csv recorded) {
        assertThat(found.header()).as(table).startsWith(recorded.header().toArray(String[]::new));
        assertThat(found.rows()).as(table).hasSameSizeAs(recorded.rows());
        for (int row = 0; row < recorded.rows().size(); row++) {
            for (int column = 0; column < recorded.header().size(); column++) {
                String expected = recorded.rows().get(row)[column];
                String actual = found.rows().get(row)[column];
                String place = table + ", row " + row + ", " + recorded.header().get(column);
                if (expected.matches("-?\\d+\\.\\d+(E-?\\d+)?")) {
                    double value = Double.parseDouble(expected);
                    assertThat(Double.parseDouble(actual))
                            .as(place)
                            .isCloseTo(value, within(1e-8 * Math.max(1, Math.abs(value))));
                } else {
                    assertThat(actual).as(place).isEqualTo(expected);
                }
            }
        }
    }

    private static String earlier(String options) {
        return (options.contains("--refine") ? "" : " --refine none")
                + switch (options.split(" ")[1]) {
                    case "common-trends" -> " --effects none --bias-correction cup";
                    case "ecm" -> " --effects none --lags 1";
                    case "interactive" -> " --effects none --penalty-scale outcome";
                    case "time-varying" -> " --knots paper";
                    default -> "";
                };
    }

    /** Their advice follows what the product offers. */
    private static List<String> withoutWarnings(Path folder) {
        return Scratch.read(folder.resolve("summary.txt"))
                .split("\nWarning ")[0]
                .lines()
                .toList();
    }
}
