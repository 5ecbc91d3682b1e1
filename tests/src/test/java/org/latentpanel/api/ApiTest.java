package org.latentpanel.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.InputException;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Scratch;

class ApiTest {
    private static final Path DATA = Scratch.csv(
            Panels.edit(Panels.linear(30, 30, 0.05, 1), cells -> cells[0] = cells[0].equals("1") ? "=1+1" : cells[0]));
    private static final LatentPanel MODEL =
            LatentPanel.of("unit", "time").y("y").x("x1", "x2").groups(3).option("c-lambda", "0.4");
    private static final Output EXPECTED = Output.fit(DATA + Panels.COLUMNS + "--groups 3 --c-lambda 0.4");

    private static Dataset<Row> data() {
        return Outside.spark()
                .read()
                .option("header", true)
                .schema("unit string, time int, y double, x1 double, x2 double")
                .csv(DATA.toString());
    }

    private static double[] numbers(Dataset<Row> frame, String column) {
        return frame.select(column).collectAsList().stream()
                .mapToDouble(row -> row.getDouble(0))
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({"auto,csv", "spark,parquet"})
    void fitTransformSaveAndLoadLeaveTheSessionAsItWas(String engine, String format) {
        SparkSession spark = Outside.spark();
        Dataset<Row> data = data().cache();
        long rows = data.count();
        var settings = spark.conf().getAll();
        var cached = spark.sparkContext().getPersistentRDDs().keySet();

        PanelModel model = MODEL.option("engine", engine).fit(data);
        assertThat(numbers(model.coefficients(), "estimate")).containsExactly(EXPECTED.estimates(), within(1e-10));
        assertThat(model.summary()).isEqualTo(Scratch.read(EXPECTED.folder().resolve("summary.txt")));
        assertThat(model.selection().where("chosen").count()).isEqualTo(1);

        Path folder = Scratch.path("saved");
        model.save(folder.toString(), format, false);
        PanelModel loaded = PanelModel.load(spark, folder.toString());
        assertThat(loaded.summary()).isEqualTo(model.summary());
        assertThat(loaded.units().collectAsList())
                .containsExactlyInAnyOrderElementsOf(model.units().collectAsList());

        Dataset<Row> fitted = loaded.transform(data);
        assertThat(fitted.columns())
                .containsExactly(
                        "unit",
                        "time",
                        "y",
                        "x1",
                        "x2",
                        "group",
                        "fitted",
                        "residual",
                        "forecast",
                        "forecast_low",
                        "forecast_high");
        assertThat(fitted.join(model.units().select("unit", "group"), new String[] {"unit", "group"})
                        .where("abs(y - fitted - residual) < 1e-12")
                        .count())
                .isEqualTo(rows);
        assertThat(spark.conf().getAll()).isEqualTo(settings);
        assertThat(spark.sparkContext().getPersistentRDDs().keySet()).isEqualTo(cached);
        data.unpersist(true);
    }

    @ParameterizedTest
    @ValueSource(strings = {"local", "spark"})
    void badDataThrowAnInputException(String engine) {
        assertThatThrownBy(() -> MODEL.option("engine", engine).fit(data().union(data().limit(1))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("more than once");
    }

    @Test
    void mistakesAreNamed() {
        assertThatThrownBy(() -> MODEL.option("efects", "unit")).hasMessageContaining("Did you mean 'effects'?");
        PanelModel model = MODEL.fit(data());
        assertThatThrownBy(() -> model.table("factors")).hasMessageContaining("It has: coefficients");
        assertThatThrownBy(() -> model.transform(data().withColumn("Group", functions.lit(1))))
                .hasMessageContaining("Rename it");
        assertThatThrownBy(() -> model.save(EXPECTED.folder().toString())).hasMessageContaining("already exists");
    }

    /** The lines on the socket are those that Py4J's Python client sends for these calls. */
    @Test
    void theStringEntryPointWorksThroughAPy4jGateway() throws IOException {
        var gateway = new py4j.GatewayServer(data(), 0);
        gateway.start();
        try (var socket = new java.net.Socket(gateway.getAddress(), gateway.getListeningPort())) {
            assertThat(gateway.getAddress().isLoopbackAddress()).isTrue();
            var replies = new java.io.BufferedReader(
                    new java.io.InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
            var requests = new PrintStream(socket.getOutputStream(), true, StandardCharsets.UTF_8);
            requests.print("c\nz:org.latentpanel.api.LatentPanel\nrun\nrt\ns{\"unit\": \"unit\", \"time\": \"time\","
                    + " \"y\": \"y\", \"x\": [\"x1\", \"x2\"], \"groups\": 3}\ne\n");
            assertThat(replies.readLine()).isEqualTo("!yro0");
            requests.print("c\no0\nsummary\ne\n");
            assertThat(replies.readLine()).startsWith("!yslatentpanel linear model of y");
            requests.print("c\no0\nunits\ne\nc\no1\ncount\ne\n");
            assertThat(List.of(replies.readLine(), replies.readLine())).containsExactly("!yro1", "!yL30");
        } finally {
            gateway.shutdown();
        }
    }
}
