package org.latentpanel.spark;

import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.latentpanel.exec.CallSite;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.Units;
import scala.Tuple2;

/**
 * The Spark form of {@link Units}. Functions are composed here, so that a chain of them is one {@link Step}.
 *
 * @param pending what is still to be applied to each numbered partition of {@code base}
 */
record SparkUnits<B, T>(
        SparkEngine engine, JavaRDD<B> base, Fn.Two<Integer, Iterator<B>, Iterator<T>> pending, Runnable releaser)
        implements Units<T> {
    /** The bytes of summaries that the driver takes in one pass. Larger ones are merged on the executors. */
    private static final long MOST_COLLECTED = 16 << 20;

    private static final int FAN_IN = 32;

    @Override
    public int partitions() {
        return base.getNumPartitions();
    }

    JavaRDD<T> rdd() {
        return Step.of(base, pending);
    }

    private <R> SparkUnits<B, R> then(Fn.Two<Integer, Iterator<T>, Iterator<R>> function, Runnable release) {
        Fn.Two<Integer, Iterator<B>, Iterator<T>> before = pending;
        return new SparkUnits<>(
                engine, base, (partition, input) -> function.apply(partition, before.apply(partition, input)), release);
    }

    private <R> SparkUnits<B, R> then(Fn<Iterator<T>, Iterator<R>> function) {
        return then((partition, input) -> function.apply(input), () -> {});
    }

    static <T> JavaRDD<T> rddOf(Units<T> units) {
        return ((SparkUnits<?, T>) units).rdd();
    }

    @Override
    public <R> Units<R> mapPartitions(Fn<Iterator<T>, Iterator<R>> function) {
        return then(function);
    }

    @Override
    public <R> Units<R> mapNumbered(Fn.Two<Integer, Iterator<T>, Iterator<R>> function) {
        return then(function, () -> {});
    }

    /**
     * A summary's size shows only once it is made, so the first large one at each place in the code costs a second
     * pass.
     */
    @Override
    public <S extends Serializable> S reduce(Fn<Iterator<T>, S> summarise, Fn.Two<S, S, S> merge) {
        if (partitions() == 0) {
            return summarise.apply(Collections.emptyIterator());
        }
        engine.beginJob();
        SparkUnits<B, byte[]> each =
                then(elements -> List.of(Bytes.of(summarise.apply(elements))).iterator());
        if (engine.largeSummaries().isEmpty()
                || !engine.largeSummaries().contains(CallSite.outside(SparkUnits.class))) {
            long most = partitions() == 1 ? Long.MAX_VALUE : MOST_COLLECTED / partitions();
            List<byte[]> all = Step.collect(rddOf(each.map(summary -> summary.length > most ? new byte[0] : summary)));
            if (all.stream().allMatch(summary -> summary.length > 0)) {
                return all.stream().<S>map(Bytes::one).reduce(merge::apply).orElseThrow();
            }
            engine.largeSummaries().add(CallSite.outside(SparkUnits.class));
        }
        engine.beginJob();
        JavaRDD<byte[]> summaries = each.rdd();
        for (int count = partitions(); count > 1; ) {
            count = (count + FAN_IN - 1) / FAN_IN;
            summaries = merged(summaries, count, merge);
        }
        return Bytes.one(Step.collect(summaries).get(0));
    }

    private static <S> JavaRDD<byte[]> merged(JavaRDD<byte[]> summaries, int count, Fn.Two<S, S, S> merge) {
        return summaries
                .mapToPair(summary -> new Tuple2<>(TaskContext.getPartitionId() / FAN_IN, summary))
                .partitionBy(new HashPartitioner(count))
                .mapPartitions(pairs -> {
                    S sum = Bytes.one(pairs.next()._2());
                    while (pairs.hasNext()) {
                        sum = merge.apply(sum, Bytes.one(pairs.next()._2()));
                    }
                    return List.of(Bytes.of(sum)).iterator();
                });
    }

    @Override
    public Units<T> cache() {
        return engine.persist(this);
    }

    @Override
    public void release() {
        releaser.run();
    }

    @Override
    public Units<T> shuffle(int count, Fn<T, Integer> target) {
        JavaPairRDD<Integer, byte[]> parcels = JavaPairRDD.fromJavaRDD(
                then(elements -> Bytes.parcels(elements, target)).rdd());
        return engine.wrap(JavaPairRDD.toRDD(parcels.partitionBy(new HashPartitioner(count)))
                        .toJavaRDD())
                .flatMap(pair -> Bytes.<T>read(pair._2()).iterator());
    }

    @Override
    public <U, R> Units<R> zip(Units<U> other, Fn.Two<T, U, R> combine) {
        return zipPartitions(
                this,
                other,
                (elements, partners) -> Iterators.map(elements, element -> combine.apply(element, partners.next())));
    }

    private <U, R> Units<R> zipPartitions(
            Units<T> left, Units<U> right, Fn.Two<Iterator<T>, Iterator<U>, Iterator<R>> function) {
        return engine.wrap(Step.paired(rddOf(left), rddOf(right)))
                .flatMap(both -> function.apply(both._1(), both._2()));
    }

    /** Each partition is sorted, so that one rebuilt after a failure has the order that {@link #zip} relies on. */
    @Override
    public <U, R> Units<R> join(
            Fn<T, String> key, Units<U> other, Fn<U, String> otherKey, Fn.Two<T, List<U>, R> combine) {
        int count = partitions();
        Units<T> left =
                shuffle(count, element -> Math.floorMod(key.apply(element).hashCode(), count));
        Units<U> right = other.shuffle(
                count, element -> Math.floorMod(otherKey.apply(element).hashCode(), count));
        return zipPartitions(left, right, (elements, partners) -> {
            Map<String, List<U>> index =
                    Iterators.toList(partners).stream().collect(Collectors.groupingBy(otherKey::apply));
            return Iterators.toList(elements).stream()
                    .sorted(Comparator.comparing(key::apply))
                    .map(element -> combine.apply(element, index.getOrDefault(key.apply(element), List.of())))
                    .iterator();
        });
    }

    @Override
    public <R> Units<R> view(Fn<Iterator<T>, Iterator<R>> function) {
        return then((partition, input) -> function.apply(input), releaser);
    }
}
