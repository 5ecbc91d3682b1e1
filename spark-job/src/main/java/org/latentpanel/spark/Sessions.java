package org.latentpanel.spark;

import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import org.latentpanel.InputException;
import org.latentpanel.storage.HadoopStorage;
import org.latentpanel.storage.Storage;

/** Starts Spark for a command. */
public final class Sessions {
    private Sessions() {}

    public static boolean isSubmitted() {
        return System.getProperty("spark.master") != null;
    }

    /** Whether a session was running before the command, in which case the command must leave it running. */
    public static boolean isRunning() {
        return SparkSession.getDefaultSession().isDefined()
                && !SparkSession.getDefaultSession().get().sparkContext().isStopped();
    }

    /** A session on the {@link #context}. */
    public static SparkSession start(Optional<String> master) {
        return isRunning() ? SparkSession.getDefaultSession().get() : on(context(master));
    }

    static SparkSession on(SparkContext context) {
        return SparkSession.builder().config(context.getConf()).getOrCreate();
    }

    /**
     * What spark-submit configured, or else this machine's cores, listening on loopback alone. Our own readers need no
     * more, and so do not wait for Spark SQL to load.
     */
    static SparkContext context(Optional<String> master) {
        HadoopStorage.requireSupportedJava();
        var conf = new SparkConf();
        master.ifPresent(conf::setMaster);
        conf.setIfMissing("spark.master", "local[*]").setIfMissing("spark.app.name", "latentpanel");
        if (conf.get("spark.master").startsWith("local")) {
            conf.setIfMissing("spark.driver.host", "127.0.0.1")
                    .setIfMissing("spark.driver.bindAddress", "127.0.0.1")
                    .setIfMissing("spark.ui.enabled", "false");
        }
        if (!isSubmitted() && conf.get("spark.master").matches("yarn|k8s:.*")) {
            throw new InputException("--master " + conf.get("spark.master")
                    + " needs the cluster's own spark-submit. Use deploy/submit.sh.");
        }
        if (!isSubmitted() && !conf.get("spark.master").matches("local(\\[.*)?")) {
            ownJar().ifPresent(jar ->
                    conf.set("spark.jars", conf.contains("spark.jars") ? conf.get("spark.jars") + "," + jar : jar));
        }
        conf.setIfMissing("spark.ui.showConsoleProgress", "false");
        if (Sessions.class.getClassLoader().getResource("org/apache/hadoop/hive/conf/HiveConf.class") != null) {
            // As Spark's shells do, so that the cluster's tables are found.
            conf.setIfMissing("spark.sql.catalogImplementation", "hive");
        }
        return SparkContext.getOrCreate(conf);
    }

    /** Hadoop's settings with spark-submit's, for a file that is needed before the session. */
    public static Configuration hadoopConfiguration() {
        var configuration = new Configuration();
        String prefix = "spark.hadoop.";
        System.getProperties().stringPropertyNames().stream()
                .filter(name -> name.startsWith(prefix))
                .forEach(name -> configuration.set(name.substring(prefix.length()), System.getProperty(name)));
        return configuration;
    }

    /** With the settings of spark.conf.set too, as Spark's own readers have them. */
    public static Storage storage(SparkSession session) {
        return HadoopStorage.of(session.sessionState().newHadoopConf());
    }

    /** The jar that holds this code; empty if it runs from loose classes. */
    private static Optional<String> ownJar() {
        return Optional.ofNullable(Sessions.class.getProtectionDomain().getCodeSource())
                .map(source -> source.getLocation().toString())
                .filter(place -> place.endsWith(".jar"));
    }
}
