package org.latentpanel.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;

/**
 * Results that were saved in any format must open whole in every later release. Each folder under format-N
 * has a result without its report, some rows of data, and what was predicted for them. Never write these again.
 */
class SavedFormatTest {
    private static final Path FIXTURES = Run.ROOT.resolve("tests/src/test/resources");

    static Stream<String> results() {
        return Stream.of("format-1", "format-2", "format-3")
                .flatMap(format -> Stream.of(FIXTURES.resolve(format).toFile().list())
                        .filter(name -> !name.equals("slices"))
                        .sorted()
                        .map(name -> format + "/" + name));
    }

    @ParameterizedTest
    @MethodSource("results")
    void aResultOpensAndPredictsAsItDid(String name) {
        Path folder = FIXTURES.resolve(name);
        var saved = new Output(folder.resolve("result"), new Run(0, "", ""));
        Csv predicted = saved.predict(folder.resolve("data.csv").toString());
        Csv expected = Csv.read(folder.resolve("predicted.csv"));
        assertThat(predicted.texts("group")).isEqualTo(expected.texts("group"));
        assertThat(predicted.numbers("fitted")).containsExactly(expected.numbers("fitted"), within(1e-9));

        for (String column : expected.header().stream()
                .filter(one -> one.startsWith("forecast"))
                .toList()) {
            assertThat(predicted.numbers(column)).containsExactly(expected.numbers(column), within(1e-9));
        }
        PanelModel model = PanelModel.load(Outside.spark(), saved.folder().toString());
        assertThat(model.coefficients().select("estimate").collectAsList().stream()
                        .mapToDouble(row -> row.getDouble(0))
                        .toArray())
                .containsExactly(saved.estimates());
        assertWhole(saved, model.tableNames(), model::table);
    }

    @Test
    void aResultFromBeforeForecastsMakesThemToo() {
        Path folder = FIXTURES.resolve("format-2/default");
        Csv rows = Csv.read(folder.resolve("data.csv"));
        int outcome = rows.header().indexOf("y");
        Path data = Scratch.csv(Panels.edit(
                Scratch.read(folder.resolve("data.csv")).lines().toList(),
                cells -> cells[outcome] = cells[1].equals("9") ? "" : cells[outcome]));
        double[] forecasts = new Output(folder.resolve("result"), new Run(0, "", ""))
                .predict(data.toString())
                .where("time", "9")
                .numbers("forecast");
        assertThat(forecasts)
                .isNotEmpty()
                .containsExactly(
                        Csv.read(folder.resolve("predicted.csv"))
                                .where("time", "9")
                                .numbers("fitted"),
                        within(1.0));
    }

    @Test
    void aResultOfSlicesOpens() {
        var saved = new Output(FIXTURES.resolve("format-1/slices/result"), new Run(0, "", ""));
        SlicedModel model = SlicedModel.load(Outside.spark(), saved.folder().toString());
        assertWhole(saved, model.tableNames(), model::table);
    }

    private static void assertWhole(Output saved, List<String> names, Function<String, Dataset<Row>> tables) {
        List<String> files = Stream.of(saved.folder().toFile().list())
                .filter(file -> file.endsWith(".csv"))
                .map(file -> file.replace(".csv", ""))
                .toList();
        assertThat(names).containsAll(files);
        for (String file : files) {
            assertThat(tables.apply(file).columns())
                    .containsAll(saved.table(file).header());
            assertThat(tables.apply(file).collectAsList())
                    .as(file)
                    .hasSameSizeAs(saved.table(file).rows());
        }
    }
}
