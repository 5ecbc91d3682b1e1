package org.latentpanel.spark;

import java.util.OptionalDouble;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Describes and tags the Spark jobs that this thread starts. Closing it restores the thread's own description. */
public final class JobLabels implements AutoCloseable {
    private static final String DESCRIPTION = "spark.job.description";

    private final SparkContext context;
    private final String tag = "latentpanel-" + UUID.randomUUID();
    private final StageCounter counter = new StageCounter(tag);
    private final @Nullable String earlier;

    public JobLabels(SparkSession session, String stage) {
        this(session.sparkContext(), stage);
    }

    JobLabels(SparkContext context, String stage) {
        this.context = context;
        earlier = context.getLocalProperty(DESCRIPTION);
        context.addJobTag(tag);
        context.addSparkListener(counter);
        describe(stage);
    }

    /** Does some work under one description. */
    public static <T> T during(SparkSession session, String stage, Supplier<T> work) {
        var labels = new JobLabels(session, stage);
        try (labels) {
            return work.get();
        }
    }

    void describe(String stage) {
        context.setJobDescription("latentpanel: " + stage);
    }

    OptionalDouble share() {
        return counter.share();
    }

    void cancel() {
        if (!context.isStopped()) {
            context.cancelJobsWithTag(tag);
        }
    }

    @Override
    public void close() {
        context.removeSparkListener(counter);
        context.removeJobTag(tag);
        context.setLocalProperty(DESCRIPTION, earlier);
    }
}
