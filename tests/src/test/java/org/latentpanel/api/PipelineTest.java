package org.latentpanel.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.ServiceLoader;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;

/** The API in a notebook: spark.ml, progress, cancelling and the session's settings. */
class PipelineTest {
    /** Holds tasks until a test lets them go. They run in this process. */
    private static volatile CountDownLatch gate = new CountDownLatch(0);

    private static final Path DATA = Scratch.csv(Panels.linear(30, 30, 0, 1));
    private static final LatentPanel MODEL =
            LatentPanel.of("unit", "time").y("y").x("x1", "x2").groups(3);

    private static Dataset<Row> data(SparkSession spark) {
        return spark.read()
                .option("header", true)
                .schema("unit int, time int, y double, x1 double, x2 double")
                .csv(DATA.toString());
    }

    @Test
    void aPipelineIsFittedSavedAndLoaded() throws IOException {
        Dataset<Row> data = data(Outside.spark());
        var stage = new LatentGroups()
                .setUnitCol("unit")
                .setTimeCol("time")
                .setY("twice")
                .setX("x1", "x2")
                .setGroups("1")
                .setOptions("{effects: trend}");
        var pipeline = new Pipeline().setStages(new PipelineStage[] {
            new SQLTransformer().setStatement("select *, 2 * y as twice from __THIS__"), stage
        });
        String folder = Scratch.path("pipeline").toString();
        pipeline.save(folder + "/unfitted");
        PipelineModel fitted = Pipeline.load(folder + "/unfitted").fit(data, new ParamMap().put(stage.groups(), "3"));
        fitted.save(folder + "/fitted");
        PipelineModel.load(folder + "/fitted").write().overwrite().save(folder + "/fitted");
        PipelineModel loaded = PipelineModel.load(folder + "/fitted");
        var model = (LatentGroupsModel) loaded.stages()[1];
        assertThat(model.getOrDefault(model.x())).containsExactly("x1", "x2");
        assertThat(model.result().groups()).isEqualTo(3);
        assertThat(model.result().units().count()).isEqualTo(30);
        Dataset<Row> predicted = loaded.transform(data);
        assertThat(predicted.schema()).isEqualTo(loaded.transformSchema(data.schema()));
        assertThat(predicted.orderBy("unit", "time").collectAsList().stream()
                        .mapToDouble(row -> row.<Double>getAs("fitted"))
                        .toArray())
                .containsExactly(
                        Output.fit(DATA + " --unit unit --time time --y 2*y --x x1,x2 --groups 3 --effects trend")
                                .predict(DATA.toString())
                                .numbers("fitted"),
                        within(1e-9));
    }

    @Test
    void parametersColumnsAndRowsWithoutAPredictionAreHandledAsSparkDoes() {
        Dataset<Row> data = data(Outside.spark());
        LatentGroups stage = new LatentGroups()
                .setUnitCol("unit")
                .setTimeCol("time")
                .setY("y")
                .setX("lag(x1)", "x2")
                .setGroups("1");
        LatentGroupsModel model = stage.fit(data);
        assertThatThrownBy(() -> stage.transformSchema(data.drop("x2").schema()))
                .hasMessageContaining("'x2'");
        assertThatThrownBy(() -> model.transformSchema(data.drop("time").schema()))
                .hasMessageContaining("'time'");
        assertThatThrownBy(() -> model.transform(data, new ParamMap().put(model.y(), "x1")))
                .hasMessageContaining("fit again");
        assertThat(model.transform(
                                data.withColumnRenamed("unit", "firm"),
                                new ParamMap().put(model.unitCol(), "firm").put(model.coldStartStrategy(), "nan"))
                        .filter("isnan(fitted)")
                        .count())
                .isEqualTo(30);
        var validator = new CrossValidator()
                .setEstimator(stage.setColdStartStrategy("drop"))
                .setNumFolds(2)
                .setEstimatorParamMaps(new ParamMap[] {new ParamMap()})
                .setEvaluator(new RegressionEvaluator().setLabelCol("y").setPredictionCol("fitted"));
        assertThat(validator.fit(data).avgMetrics()[0]).isBetween(1.0, 2.0);
    }

    @Test
    void theServiceLoaderFindsBothStages() {
        assertThat(ServiceLoader.load(Estimator.class).stream()
                        .anyMatch(found -> found.type() == LatentGroups.class && found.get() != null))
                .isTrue();
        assertThat(ServiceLoader.load(Transformer.class).stream()
                        .anyMatch(found -> found.type() == LatentGroupsModel.class && found.get() != null))
                .isTrue();
    }

    @Test
    void everyJobIsDescribedAndTheCallersDescriptionReturns() throws Exception {
        var context = Outside.spark().sparkContext();
        List<String> descriptions = new CopyOnWriteArrayList<>();
        var listener = new SparkListener() {
            @Override
            public void onJobStart(SparkListenerJobStart job) {
                descriptions.add(job.properties().getProperty("spark.job.description", ""));
            }
        };
        context.listenerBus().waitUntilEmpty();
        context.addSparkListener(listener);
        context.setJobDescription("mine");
        var monitor = new FitMonitor();
        MODEL.option("engine", "spark")
                .fit(data(Outside.spark()), monitor)
                .save(Scratch.path("saved").toString());
        context.listenerBus().waitUntilEmpty();
        context.removeSparkListener(listener);
        assertThat(context.getLocalProperty("spark.job.description")).isEqualTo("mine");
        context.setJobDescription(null);
        assertThat(descriptions)
                .allMatch(text -> text.startsWith("latentpanel: "))
                .contains("latentpanel: Reading the DataFrame", "latentpanel: Checking the fit");
        assertThat(monitor.stage()).isEqualTo("Done");
    }

    @ParameterizedTest
    @ValueSource(strings = {"local", "spark"})
    void aFitShowsItsShareAndCanBeCancelled(String engine) {
        SparkSession spark = Outside.spark();
        gate = new CountDownLatch(1);
        UserDefinedFunction held = functions.udf(
                (UDF1<Long, Boolean>) id -> id < 2 || gate.await(2, TimeUnit.MINUTES), DataTypes.BooleanType);
        Dataset<Row> endless = spark.range(0, 4, 1, 4)
                .selectExpr("id as unit", "id as time", "id as x1", "id as x2")
                .withColumn("y", held.apply(functions.col("unit")).cast("double"));
        var monitor = new FitMonitor();
        int cached = spark.sparkContext().getPersistentRDDs().size();
        Future<PanelModel> fit = CompletableFuture.supplyAsync(
                () -> MODEL.option("engine", engine).fit(endless, monitor), work -> new Thread(work).start());
        try {
            await().atMost(Duration.ofMinutes(1)).until(() -> monitor.share() == 0.5);
            assertThat(monitor.stage()).startsWith("Reading");
            monitor.cancel();
            assertThatThrownBy(fit::get).hasCauseInstanceOf(CancellationException.class);
        } finally {
            gate.countDown();
        }
        assertThat(spark.sparkContext().getPersistentRDDs().size()).isEqualTo(cached);
    }

    @Test
    void saveAndLoadUseTheSessionsFileSystems() {
        SparkSession spark = Outside.spark().newSession();
        Path folder = Scratch.path("mounted");
        spark.conf()
                .set("fs.viewfs.mounttable.ours.link./results", folder.toUri().toString());
        PanelModel model = MODEL.fit(data(spark));
        model.save("viewfs://ours/results/first");
        assertThat(folder.resolve("first/result.json")).exists();
        assertThat(PanelModel.load(spark, "viewfs://ours/results/first").units().count())
                .isEqualTo(30);
        Run.of("fit absentfs://bucket/panel.csv" + Panels.COLUMNS).refused("no connector", "hadoop-aws");
    }
}
