package org.latentpanel.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.SparkHome;

/** The shaded jar under spark-submit, with executors in processes of their own, on HDFS. All listen on loopback. */
class ClusterTest {
    private static final String QUICK = "-XX:TieredStopAtLevel=1";
    private static final String SPARK =
            "--master local-cluster[2,1,1024] --conf spark.executor.extraJavaOptions=" + QUICK;
    private static final Path DATA = Scratch.csv(Panels.linear(12_000, 12, 0.05, 1));
    private static final String MODEL = Panels.COLUMNS + "--groups 3 --c-lambda 0.4 --assign nearest --partitions 4";

    private static MiniDFSCluster hdfs;
    private static FileSystem files;
    private static String root;
    private static Output expected;

    @BeforeAll
    static void start() throws IOException {
        var configuration = new Configuration();
        configuration.set(
                MiniDFSCluster.HDFS_MINIDFS_BASEDIR, Scratch.path("hdfs").toString());
        hdfs = new MiniDFSCluster.Builder(configuration).numDataNodes(1).build();
        files = hdfs.getFileSystem();
        root = "hdfs://127.0.0.1:" + hdfs.getNameNodePort();
        files.copyFromLocalFile(at(DATA.toString()), at("/panel.csv"));
        expected = Output.fit(DATA + MODEL);
    }

    @AfterAll
    static void stop() {
        hdfs.shutdown();
    }

    private static org.apache.hadoop.fs.Path at(String path) {
        return new org.apache.hadoop.fs.Path(path);
    }

    private static Output download(String folder) throws IOException {
        Path copy = Scratch.path("result");
        files.copyToLocalFile(false, at(folder), at(copy.toString()), true);
        return new Output(copy, new Run(0, "", ""));
    }

    private static Process launch(String command, Path log) throws IOException {
        return SparkHome.submit(QUICK, SPARK, command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    private static void awaitFile(Process driver, String glob, Path log) {
        await().atMost(Duration.ofMinutes(3)).pollInterval(Duration.ofMillis(5)).until(() -> {
            assertThat(driver.isAlive()).as(() -> Scratch.read(log)).isTrue();
            var found = files.globStatus(at(glob));
            return found != null && found.length > 0;
        });
    }

    private static void kill(Process driver) throws InterruptedException {
        List<ProcessHandle> executors = driver.descendants().toList();
        driver.destroyForcibly().waitFor();
        executors.forEach(ProcessHandle::destroyForcibly);
    }

    @Test
    void aJobFileOnHdfsGivesTheSameResultThoughAnExecutorIsKilled() throws Exception {
        String job = "data: %1$s/panel.csv\nout: %1$s/first\ncheckpoint: %1$s/first-progress\n".formatted(root);
        files.copyFromLocalFile(at(Scratch.file("job.yaml", job).toString()), at("/job.yaml"));
        Path log = Scratch.path("log");
        Process driver = launch("fit --config " + root + "/job.yaml" + MODEL, log);
        try {
            awaitFile(driver, "/first-progress/pass-000012", log);
            assertThat(driver.descendants().findFirst().orElseThrow().destroyForcibly())
                    .isTrue();
            assertThat(files.exists(at("/first"))).isFalse();
            assertThat(driver.waitFor(4, TimeUnit.MINUTES)).isTrue();
        } finally {
            kill(driver);
        }
        assertThat(driver.exitValue()).as(Scratch.read(log)).isZero();
        download("/first").assertAgreesWith(expected);
        assertThat(files.listStatus(at("/first-progress"))).isEmpty();
    }

    @Test
    void aDriverKilledWhileWritingLeavesTheEarlierResultAndItsRerunResumes() throws Exception {
        Output earlier = Output.fit(DATA + Panels.COLUMNS + "--groups 1");
        files.copyFromLocalFile(at(earlier.folder().toString()), at("/results/second"));
        String command = "fit " + root + "/panel.csv" + MODEL + " --overwrite --out " + root
                + "/results/second --checkpoint " + root + "/second-progress";
        Path log = Scratch.path("log");
        Process driver = launch(command, log);
        try {
            awaitFile(driver, "/results/.second*/content/result.json", log);
        } finally {
            kill(driver);
        }
        download("/results/second").assertAgreesWith(earlier);

        Run.of(command + " --seed 2").refused("other data or options");
        Run.of(command.replace(
                        root + "/panel.csv",
                        Scratch.csv(Panels.linear(50, 12, 0, 2)).toString()))
                .refused("other data or options");
        assertThat(Run.process(SparkHome.submit(QUICK, SPARK, command))
                        .succeeded()
                        .err())
                .contains("Resumed from the checkpoint");
        download("/results/second").assertAgreesWith(expected);
        assertThat(files.listStatus(at("/results"))).hasSize(1);
    }

    @Test
    void theJarHoldsNoClassOutsideItsOwnPackages() throws IOException {
        try (var jar = new java.util.jar.JarFile(SparkHome.JAR.toFile())) {
            assertThat(jar.stream().map(java.util.jar.JarEntry::getName).filter(name -> name.endsWith(".class")))
                    .isNotEmpty()
                    .allMatch(name -> name.startsWith("org/latentpanel/"));
        }
    }
}
