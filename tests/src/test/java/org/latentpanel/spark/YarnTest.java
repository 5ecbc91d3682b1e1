package org.latentpanel.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;
import org.latentpanel.testing.SparkHome;

/** spark-submit on YARN, with input and output on HDFS. All listen on loopback. It needs the Maven profile yarn. */
class YarnTest {
    private static final String QUICK = "-XX:TieredStopAtLevel=1";
    private static final Path DATA = Scratch.csv(Panels.linear(90, 20, 0.05, 1));
    private static final String MODEL = Panels.COLUMNS + "--groups 2..3 --partitions 2";
    private static final Path SETTINGS = Scratch.path("hadoop");

    private static MiniDFSCluster hdfs;
    private static MiniYARNCluster yarn;
    private static String yarnJar;

    @BeforeAll
    static void start() throws IOException {
        yarnJar = Arrays.stream(System.getProperty("java.class.path").split(":"))
                .filter(jar -> jar.contains("spark-yarn"))
                .findFirst()
                .orElse("");
        assumeTrue(!yarnJar.isEmpty(), "Run with -Pyarn");
        var configuration = new YarnConfiguration();
        configuration.set(
                MiniDFSCluster.HDFS_MINIDFS_BASEDIR, Scratch.path("hdfs").toString());
        hdfs = new MiniDFSCluster.Builder(configuration).numDataNodes(1).build();
        hdfs.getFileSystem().copyFromLocalFile(at(DATA.toString()), at("/panel.csv"));
        for (String service : List.of("resourcemanager", "nodemanager", "timeline-service")) {
            configuration.set("yarn." + service + ".hostname", "127.0.0.1");
            configuration.set("yarn." + service + ".bind-host", "127.0.0.1");
        }
        configuration.setBoolean(YarnConfiguration.NM_DISK_HEALTH_CHECK_ENABLE, false);
        configuration.setFloat(YarnConfiguration.NM_MAX_PER_DISK_UTILIZATION_PERCENTAGE, 100);
        configuration.setFloat("yarn.scheduler.capacity.maximum-am-resource-percent", 1);
        configuration.set("yarn.scheduler.capacity.root.queues", "default");
        configuration.set("yarn.scheduler.capacity.root.default.capacity", "100");
        yarn = new MiniYARNCluster("latentpanel", 1, 1, 1);
        yarn.init(configuration);
        yarn.start();
        await().atMost(Duration.ofMinutes(1))
                .until(() -> !yarn.getConfig().get(YarnConfiguration.RM_ADDRESS).endsWith(":0"));
        var client = new Configuration(false);
        List.of(
                        FileSystem.FS_DEFAULT_NAME_KEY,
                        YarnConfiguration.RM_ADDRESS,
                        YarnConfiguration.RM_SCHEDULER_ADDRESS,
                        YarnConfiguration.RM_WEBAPP_ADDRESS)
                .forEach(key -> client.set(key, yarn.getConfig().get(key)));
        try (OutputStream output =
                Files.newOutputStream(Files.createDirectory(SETTINGS).resolve("core-site.xml"))) {
            client.writeXml(output);
        }
        Files.copy(SETTINGS.resolve("core-site.xml"), SETTINGS.resolve("yarn-site.xml"));
    }

    @AfterAll
    static void stop() {
        if (yarn != null) {
            yarn.stop();
            hdfs.shutdown();
        }
    }

    private static org.apache.hadoop.fs.Path at(String path) {
        return new org.apache.hadoop.fs.Path(path);
    }

    private static Run submit(String mode, String command) {
        String settings = Stream.of(
                        "yarn.jars=local:" + SparkHome.BUILD + "/jars/*,local:" + yarnJar,
                        "yarn.maxAppAttempts=1",
                        "ui.enabled=false",
                        "yarn.appMasterEnv.SPARK_LOCAL_IP=127.0.0.1",
                        "executorEnv.SPARK_LOCAL_IP=127.0.0.1",
                        "yarn.appMasterEnv.JAVA_HOME=" + System.getProperty("java.home"),
                        "executorEnv.JAVA_HOME=" + System.getProperty("java.home"),
                        "executor.extraJavaOptions=" + QUICK,
                        "driver.extraJavaOptions=" + QUICK)
                .map(setting -> " --conf spark." + setting)
                .collect(Collectors.joining());
        ProcessBuilder builder = SparkHome.submit(
                QUICK,
                "--master yarn --deploy-mode " + mode + " --num-executors 1 --executor-memory 1g --driver-memory 512m"
                        + settings,
                command);
        builder.environment()
                .putAll(Map.of(
                        "LATENTPANEL_LOG",
                        "error",
                        "HADOOP_CONF_DIR",
                        SETTINGS.toString(),
                        "DRIVER_PATH",
                        yarnJar + ":" + SETTINGS));
        return Run.process(builder);
    }

    @ParameterizedTest
    @ValueSource(strings = {"client", "cluster"})
    void aFitOnHdfsGivesTheSameResult(String mode) throws IOException {
        submit(mode, "fit /panel.csv" + MODEL + " --engine spark --out /" + mode)
                .succeeded();
        Path copy = Scratch.path("result");
        hdfs.getFileSystem().copyToLocalFile(false, at("/" + mode), at(copy.toString()), true);
        new Output(copy, new Run(0, "", "")).assertAgreesWith(Output.fit(DATA + MODEL));
    }

    /** The first sums a 32 MB matrix over sixteen partitions, and the second draws a sample of long series. */
    @ParameterizedTest
    @CsvSource({"ecm-quotes,48,--lags 1 --rank 1 --groups 1", "linear-1,1500,--groups 3"})
    void theDocumentedDriverTakesTheMostPeriods(String design, int units, String options) throws IOException {
        Path data = Scratch.path("long.parquet");
        Run.of("simulate " + design + " --units " + units + " --periods 2000 --out " + data)
                .succeeded();
        hdfs.getFileSystem().copyFromLocalFile(at(data.toString()), at("/" + design));
        submit(
                        "cluster",
                        "fit /" + design + Simulated.options(design) + options
                                + " --engine spark --partitions 16 --out /long-" + design)
                .succeeded();
        assertThat(hdfs.getFileSystem()
                        .exists(at("/long-" + design + "/" + (units < 100 ? "factors" : "spread") + ".csv")))
                .isTrue();
    }

    /** In cluster mode spark-submit has one status for any failure, and prints YARN's diagnostics. */
    @ParameterizedTest
    @CsvSource({"client,2", "cluster,1"})
    void badInputFailsWithItsMessage(String mode, int status) {
        Run run = submit(mode, "fit /panel.csv" + MODEL.replace("x1,", "x9,"));
        assertThat(run.status()).as(run.err()).isEqualTo(status);
        assertThat(run.err()).contains("'x9', which is not a column");
    }
}
