package org.latentpanel.spark;

import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.Units;
import scala.Tuple2;

/** The Spark form of {@link Units}. */
record SparkUnits<T>(SparkEngine engine, JavaRDD<T> rdd, Runnable releaser) implements Units<T> {
    /** Up to this many summaries come to the driver, which merges them in order; more are merged on the way. */
    private static final int MOST_COLLECTED = 32;

    @Override
    public int partitions() {
        return rdd.getNumPartitions();
    }

    @Override
    public <R> Units<R> mapPartitions(Fn<Iterator<T>, Iterator<R>> function) {
        return engine.wrap(rdd.mapPartitions(function::apply));
    }

    @Override
    public <S extends Serializable> S reduce(Fn<Iterator<T>, S> summarise, Fn.Two<S, S, S> merge) {
        if (partitions() == 0) {
            return summarise.apply(Collections.emptyIterator());
        }
        JavaRDD<Parcel<S>> summaries = rdd.mapPartitions(
                elements -> List.of(new Parcel<>(summarise.apply(elements))).iterator());
        return partitions() <= MOST_COLLECTED
                ? summaries.collect().stream()
                        .map(Parcel::value)
                        .reduce(merge::apply)
                        .orElseThrow()
                : summaries
                        .treeReduce((first, second) -> new Parcel<>(merge.apply(first.value(), second.value())))
                        .value();
    }

    @Override
    public Units<T> cache() {
        return engine.persist(rdd);
    }

    @Override
    public void release() {
        releaser.run();
    }

    @Override
    public Units<T> shuffle(int count, Fn<T, Integer> target) {
        return engine.wrap(keyed(target)
                .partitionBy(new HashPartitioner(count))
                .map(pair -> pair._2().value()));
    }

    private <K> JavaPairRDD<K, Parcel<T>> keyed(Fn<T, K> key) {
        return rdd.mapToPair(element -> new Tuple2<>(key.apply(element), new Parcel<>(element)));
    }

    @Override
    public <U, R> Units<R> zip(Units<U> other, Fn.Two<T, U, R> combine) {
        return engine.wrap(rdd.zipPartitions(
                ((SparkUnits<U>) other).rdd,
                (Iterator<T> elements, Iterator<U> partners) ->
                        Iterators.map(elements, element -> combine.apply(element, partners.next()))));
    }

    /** Each partition is sorted, so that one rebuilt after a failure has the order that {@link #zip} relies on. */
    @Override
    public <U, R> Units<R> join(
            Fn<T, String> key, Units<U> other, Fn<U, String> otherKey, Fn.Two<T, List<U>, R> combine) {
        return engine.wrap(keyed(key)
                .cogroup(((SparkUnits<U>) other).keyed(otherKey), partitions())
                .mapPartitions(groups -> {
                    var sorted = Iterators.toList(groups);
                    sorted.sort(Comparator.comparing(Tuple2::_1));
                    return Iterators.flatMap(sorted.iterator(), group -> {
                        List<U> partners =
                                Iterators.toList(Iterators.map(group._2()._2().iterator(), Parcel::value));
                        return Iterators.map(
                                group._2()._1().iterator(), element -> combine.apply(element.value(), partners));
                    });
                }));
    }
}
