package org.latentpanel.spark;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.latentpanel.Lists;
import org.latentpanel.exec.Engine;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.Pace;
import org.latentpanel.exec.Units;
import scala.Tuple2;

/** Partitions on Spark. Closing it releases what it cached and leaves the session running. */
public final class SparkEngine implements Engine {
    private final JavaSparkContext context;
    private final Pace pace;
    private final List<JavaRDD<?>> cached = new ArrayList<>();
    private final Set<String> largeSummaries = new HashSet<>();

    public SparkEngine(SparkSession session) {
        this(session.sparkContext(), Pace.NONE);
    }

    /** @param pace is asked before each job, and may stop it */
    SparkEngine(SparkContext spark, Pace pace) {
        context = JavaSparkContext.fromSparkContext(spark);
        this.pace = pace;
    }

    @Override
    public <T> Units<T> distribute(List<T> elements) {
        List<byte[]> parcels = Lists.map(elements, Bytes::of);
        return wrap(context.parallelize(parcels, Math.max(1, parcels.size()))).map(Bytes::one);
    }

    <T> Units<T> wrap(JavaRDD<T> rdd) {
        return new SparkUnits<T, T>(this, rdd, (partition, input) -> input, () -> {});
    }

    /** Where Kryo would refuse to spill a chunk, the elements are held as bytes, and read again on each pass. */
    <T> Units<T> persist(Units<T> units) {
        if (context.getConf().getBoolean("spark.kryo.registrationRequired", false)) {
            return persist(
                    units.mapPartitions(input -> Iterators.map(Bytes.parcels(input, element -> 0), Tuple2::_2)),
                    parcel -> Bytes.<T>read(parcel).iterator());
        }
        return persist(units.mapPartitions(Chunk::of), Chunk::iterator);
    }

    private <S, T> Units<T> persist(Units<S> form, Fn<S, Iterator<T>> opening) {
        JavaRDD<S> stored = SparkUnits.rddOf(form).persist(StorageLevel.MEMORY_AND_DISK());
        cached.add(stored);
        return new SparkUnits<S, T>(this, stored, (partition, input) -> Iterators.flatMap(input, opening), () -> {
            cached.remove(stored);
            stored.unpersist(false);
        });
    }

    void beginJob() {
        pace.begin(0);
    }

    /** The places in the code whose summaries were too large to bring to the driver one by one. */
    Set<String> largeSummaries() {
        return largeSummaries;
    }

    @Override
    public int parallelism() {
        return context.defaultParallelism();
    }

    @Override
    public void close() {
        if (!context.sc().isStopped()) {
            cached.forEach(rdd -> rdd.unpersist(false));
        }
        cached.clear();
    }
}
