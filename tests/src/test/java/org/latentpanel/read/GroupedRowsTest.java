package org.latentpanel.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.exec.Hashing;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;

/** Parquet whose units lie together is assembled without a shuffle, and must give what a shuffle gives. */
class GroupedRowsTest {
    private static final String FIT = Panels.COLUMNS + "--groups 1";
    private static final List<String> LINES = Panels.linear(1_500, 40, 0.1, 1);

    /** A folder with the rows in order, cut into files of so many, each with several row groups. */
    private static Path parquet(List<String> lines, int rowsPerFile) {
        Path folder = Scratch.path("panel.parquet");
        Outside.spark()
                .read()
                .option("header", true)
                .schema("unit STRING, time INT, y DOUBLE, x1 DOUBLE, x2 DOUBLE")
                .csv(Scratch.csv(lines).toString())
                .coalesce(1)
                .write()
                .option("maxRecordsPerFile", rowsPerFile)
                .option("parquet.block.size", 8_192)
                .parquet(folder.toString());
        return folder;
    }

    /** The bytes that Spark shuffles during a fit, which must agree with that of the same rows as text. */
    private static long shuffledInFitOf(List<String> lines, int rowsPerFile) throws TimeoutException {
        Path data = parquet(lines, rowsPerFile);
        Output expected = Output.fit(Scratch.csv(lines) + FIT);
        Output local = Output.fit(data + FIT + " --engine local");
        local.assertAgreesWith(expected);
        assertThat(local.json().get("sample")).isEqualTo(expected.json().get("sample"));
        var bytes = new AtomicLong();
        var listener = new SparkListener() {
            @Override
            public void onStageCompleted(SparkListenerStageCompleted event) {
                bytes.addAndGet(
                        event.stageInfo().taskMetrics().shuffleWriteMetrics().bytesWritten());
            }
        };
        SparkContext context = Outside.spark().sparkContext();
        context.listenerBus().waitUntilEmpty();
        context.addSparkListener(listener);
        try {
            Output.fit(data + FIT + " --engine spark").assertAgreesWith(expected);
            context.listenerBus().waitUntilEmpty();
        } finally {
            context.removeSparkListener(listener);
        }
        return bytes.get();
    }

    @ParameterizedTest
    @ValueSource(ints = {20_000, 997})
    void unitsThatStraddlePiecesStayWhereTheyAre(int rowsPerFile) throws TimeoutException {
        assertThat(shuffledInFitOf(LINES, rowsPerFile)).isLessThan(4L * LINES.size());
    }

    @Test
    void unitsInNoOrderStayWhereTheyAreToo() throws TimeoutException {
        List<String> lines = Panels.edit(LINES, cells -> cells[0] = Long.toString(Hashing.of(0, cells[0])));
        assertThat(shuffledInFitOf(lines, 997)).isPositive().isLessThan(4L * LINES.size());
    }

    @Test
    void aUnitMaySpanSeveralFiles() throws TimeoutException {
        List<String> lines = new ArrayList<>(LINES);
        lines.addAll(Panels.edit(Panels.linear(1, 3_000, 0, 2), cells -> cells[0] = "long")
                .subList(1, 3_001));
        lines.addAll(Panels.edit(Panels.linear(1, 40, 0, 3), cells -> cells[0] = "last")
                .subList(1, 41));
        assertThat(shuffledInFitOf(lines, 997)).isLessThan(10L * lines.size());
    }

    @Test
    void oneStrayRowTakesAShuffle() throws TimeoutException {
        List<String> lines = new ArrayList<>(LINES);
        lines.add(9_000, lines.remove(200));
        assertThat(shuffledInFitOf(lines, 5_000)).isGreaterThan(20L * lines.size());
    }

    @Test
    void rowsInNoOrderTakeAShuffle() throws TimeoutException {
        assertThat(shuffledInFitOf(Panels.shuffled(LINES, 3), 5_000)).isGreaterThan(20L * LINES.size());
    }

    /** From and to the start, the middle and the end of a file. */
    @ParameterizedTest
    @CsvSource({"200, 9000", "5001, 10001", "5000, 5001", "1, 10000", "4999, 9999"})
    void aRepeatedRowIsCaughtAnywhere(int row, int place) {
        List<String> lines = new ArrayList<>(LINES);
        lines.add(place, lines.get(row));
        String[] cells = LINES.get(row).split(",");
        Run run = Run.of("fit " + parquet(lines, 5_000) + FIT + " --engine local");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("Unit '" + cells[0] + "' has period " + cells[1] + " more than once");
    }
}
