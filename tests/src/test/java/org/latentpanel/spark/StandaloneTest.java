package org.latentpanel.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.latentpanel.Lists;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.SparkHome;

/** The launcher on a standalone master with one worker, both on loopback. */
class StandaloneTest {
    private static final List<Process> STARTED = new ArrayList<>();
    private static String master;

    private static void start(String... command) throws IOException {
        var builder = new ProcessBuilder(Lists.concat(
                List.of(
                        System.getProperty("java.home") + "/bin/java",
                        "@" + Run.ROOT.resolve("conf/jvm.options"),
                        "-XX:TieredStopAtLevel=1",
                        "-Dspark.master.rest.enabled=false",
                        "-cp",
                        SparkHome.BUILD + "/jars/*"),
                List.of(command),
                List.of("--host", "127.0.0.1", "--webui-port", "0")));
        builder.environment().putAll(SparkHome.environment(""));
        STARTED.add(builder.redirectErrorStream(true)
                .redirectOutput(Scratch.path("log").toFile())
                .start());
    }

    @BeforeAll
    static void start() throws IOException {
        int port;
        try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        master = "spark://127.0.0.1:" + port;
        start("org.apache.spark.deploy.master.Master", "--port", "" + port);
        await().atMost(Duration.ofMinutes(1))
                .ignoreExceptions()
                .untilAsserted(() -> new Socket(InetAddress.getLoopbackAddress(), port).close());
        start(
                "org.apache.spark.deploy.worker.Worker",
                master,
                "--cores",
                "2",
                "--memory",
                "2g",
                "--work-dir",
                Scratch.path("work").toString());
    }

    @AfterAll
    static void stop() {
        for (Process process : STARTED) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }

    private static Output fit(String options, String arguments) {
        Path out = Scratch.path("result");
        var builder = new ProcessBuilder(Run.words(
                Run.ROOT.resolve("latentpanel") + " fit " + arguments + " --master " + master + " --out " + out));
        builder.environment()
                .putAll(Map.of(
                        "SPARK_LOCAL_IP",
                        "127.0.0.1",
                        "LATENTPANEL_JAVA_OPTS",
                        "-Dspark.ui.enabled=false -Dspark.driver.host=127.0.0.1 " + options));
        return new Output(out, Run.process(builder).succeeded());
    }

    @Test
    void theLauncherShipsItsJarAndKryoNeedsNoRegistration() {
        String model = Scratch.csv(Panels.linear(60, 20, 0.05, 1)) + Panels.COLUMNS
                + "--groups 3 --partitions 2 --keep-numbers "
                + Output.fit(Scratch.csv(Panels.linear(60, 20, 0, 2)) + Panels.COLUMNS)
                        .folder();
        Output fit = fit(
                "-XX:TieredStopAtLevel=1 -Dspark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1"
                        + " -Dspark.serializer=org.apache.spark.serializer.KryoSerializer"
                        + " -Dspark.kryo.registrationRequired=true",
                model);
        fit.assertAgreesWith(Output.fit(model));
        assertThat(fit.run().err()).containsPattern("\\[ +\\d+ s] ");
    }
}
