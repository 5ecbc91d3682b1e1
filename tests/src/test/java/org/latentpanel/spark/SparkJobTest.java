package org.latentpanel.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentpanel.InputException;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.data.source.Source;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.fitting.Estimation;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.option.Settings;
import org.latentpanel.results.Summary;
import org.latentpanel.storage.LocalStorage;
import org.latentpanel.storage.Storage;
import org.latentpanel.testing.Opened;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;
import org.latentpanel.write.Checkpoint;

/** What a job on a long-lived session needs. */
class SparkJobTest {
    private static final Path DATA = Scratch.csv(Panels.linear(60, 12, 0, 1));

    @Test
    void aLongFitLeavesNothingCached() {
        int before = Outside.spark().sparkContext().getPersistentRDDs().size();
        String model =
                DATA + Panels.COLUMNS + "--groups 6 --c-lambda 0.8 --start zero --tolerance 1e-14 --max-iterations 40";
        Output fit = Output.fit(model + Outside.engine("spark"));
        assertThat(fit.table("selection").numbers("sweeps")).containsExactly(40);
        assertThat(fit.groups()).isEqualTo(Output.fit(model).groups());
        assertThat(Outside.spark().sparkContext().getPersistentRDDs().size()).isEqualTo(before);
    }

    @Test
    void aCatalogTableIsRead() {
        Outside.spark()
                .read()
                .option("header", true)
                .option("inferSchema", true)
                .csv(DATA.toString())
                .write()
                .saveAsTable("catalogued");
        Output.fit("table:catalogued" + Panels.COLUMNS + "--groups 1")
                .assertAgreesWith(Output.fit(DATA + Panels.COLUMNS + "--groups 1"));
        Run.of("fit table:absent" + Panels.COLUMNS).refused("Spark cannot read absent");
    }

    @Test
    void aFitResumesFromAnyPass() throws IOException {
        Path data = Simulated.file("common-trends-1 --units 30 --periods 20");
        Estimation estimation = Estimation.of(Settings.of(Map.of(
                "model", "common-trends", "unit", "unit", "time", "time", "y", "y", "x", "x1,x2", "groups", "2..3")));
        var storage = new LocalStorage();
        Source source = Opened.source(LocalEngine.sequential(), data);
        Estimation.Ready ready = estimation.read(source, unused -> source, Progress.SILENT);
        Path folder = Scratch.path("checkpoint");
        List<String> notices = new ArrayList<>();
        Supplier<String> fit = () -> Summary.of(ready.fit(
                        new Checkpoint(storage, folder.toString(), estimation.fingerprint(ready.panel()), notices::add))
                .result());
        String whole = fit.get();
        List<Storage.Entry> passes = storage.list(folder.toString());
        for (int kept : new int[] {passes.size() - 1, passes.size() / 2, 3}) {
            Files.delete(Path.of(passes.get(kept).path()));
            assertThat(fit.get()).isEqualTo(whole);
            assertThat(notices).last().asString().endsWith(Text.format(" %,d", kept));
        }
        Files.writeString(Path.of(passes.get(1).path()), "rubbish");
        assertThatThrownBy(fit::get).isInstanceOf(InputException.class).hasMessageContaining("is damaged");
    }

    @Test
    void largeSummariesAreMergedBeforeTheyReachTheDriver() throws Exception {
        var context = Outside.spark().sparkContext();
        var received = new AtomicLong();
        var listener = new SparkListener() {
            @Override
            public void onTaskEnd(SparkListenerTaskEnd task) {
                received.addAndGet(task.taskMetrics().resultSize());
            }
        };
        context.listenerBus().waitUntilEmpty();
        context.addSparkListener(listener);
        Matrix sum = new SparkEngine(Outside.spark())
                .distribute(IntStream.rangeClosed(1, 40).boxed().toList())
                .reduce(numbers -> Matrix.identity(400).times(numbers.next()), Matrix::plus);
        context.listenerBus().waitUntilEmpty();
        context.removeSparkListener(listener);
        assertThat(sum.trace()).isEqualTo(400 * 820);
        assertThat(received.get()).isLessThan(2L * Double.BYTES * 400 * 400);
    }

    @ParameterizedTest
    @CsvSource({"0,0", "2,2", "'',1"})
    void theKubernetesScriptEndsAsTheDriverDid(String podStatus, int expected) throws IOException {
        Path bin = Files.createDirectory(Scratch.path("bin"));
        for (String name : List.of("spark-submit", "kubectl")) {
            assertThat(Files.writeString(bin.resolve(name), "#!/bin/sh\nprintf '" + podStatus + "'")
                            .toFile()
                            .setExecutable(true))
                    .isTrue();
        }
        var builder =
                new ProcessBuilder(Run.ROOT.resolve("deploy/kubernetes.sh").toString());
        builder.environment().remove("SPARK_HOME");
        builder.environment()
                .putAll(Map.of(
                        "PATH",
                        bin + ":" + System.getenv("PATH"),
                        "API_SERVER",
                        "https://127.0.0.1",
                        "IMAGE",
                        "image"));
        assertThat(Run.process(builder).status()).isEqualTo(expected);
    }
}
