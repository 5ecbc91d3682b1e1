package org.latentpanel.exec;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;

/**
 * A lazy, partitioned collection, usually with one element a unit. Functions run in the partitions and may run again
 * after a failure, so they must give the same answer each time. The driver receives summaries only.
 */
public interface Units<T> {

    Engine engine();

    int partitions();

    <R> Units<R> mapPartitions(Fn<Iterator<T>, Iterator<R>> function);

    /** The same for a function that is also given the partition's number. */
    <R> Units<R> mapNumbered(Fn.Two<Integer, Iterator<T>, Iterator<R>> function);

    /** Summarises each partition and merges the summaries; {@code merge} may reuse its first argument. */
    <S extends Serializable> S reduce(Fn<Iterator<T>, S> summarise, Fn.Two<S, S, S> merge);

    /** Keeps the elements after their first use, until {@link #release} or the engine's close. */
    Units<T> cache();

    void release();

    /** The same as {@link #mapPartitions} on a cache, but its {@link #release} releases this one. */
    default <R> Units<R> view(Fn<Iterator<T>, Iterator<R>> function) {
        return mapPartitions(function);
    }

    /** Moves each element to the partition that {@code target} names; the order within one is unspecified. */
    Units<T> shuffle(int count, Fn<T, Integer> target);

    /** Pairs the elements of two collections that were mapped one to one from the same source. */
    <U, R> Units<R> zip(Units<U> other, Fn.Two<T, U, R> combine);

    /** Gives each element those of {@code other} that have its key. */
    <U, R> Units<R> join(Fn<T, String> key, Units<U> other, Fn<U, String> otherKey, Fn.Two<T, List<U>, R> combine);

    default <R> Units<R> map(Fn<T, R> function) {
        return mapPartitions(elements -> Iterators.map(elements, function));
    }

    default <R> Units<R> flatMap(Fn<T, Iterator<R>> function) {
        return mapPartitions(elements -> Iterators.flatMap(elements, function));
    }

    default Units<T> filter(Fn<T, Boolean> keep) {
        return mapPartitions(elements -> Iterators.filter(elements, keep));
    }

    /** Sums numbers and matrices over the elements. */
    default <K extends Enum<K>> Totals<K> total(Fn.Adder<Totals<K>, T> adder) {
        return reduce(
                elements -> {
                    var totals = new Totals<K>();
                    elements.forEachRemaining(element -> adder.add(totals, element));
                    return totals;
                },
                Totals::merge);
    }

    /** How many elements there are. This fills a cache. */
    default long count() {
        return reduce(
                elements -> {
                    long count = 0;
                    for (; elements.hasNext(); elements.next()) {
                        count++;
                    }
                    return count;
                },
                Long::sum);
    }

    /** The first {@code count} elements in the order of a key, on the driver. */
    default <K extends Comparable<K>> List<T> least(int count, Fn<T, K> key) {
        return reduce(elements -> Iterators.least(elements, count, key), (first, second) -> {
            first.addAll(second);
            return Iterators.least(first.iterator(), count, key);
        });
    }

    /**
     * The same for a key that is a hash, of which only those small enough to have a chance are brought together.
     *
     * @param total how many elements there are
     */
    default List<T> draw(int count, long total, Fn<T, Long> hash) {
        long bound = Hashing.bound(count, total);
        List<T> drawn = filter(element -> hash.apply(element) <= bound).least(count, hash);
        return drawn.size() >= Math.min(count, total) || bound == Long.MAX_VALUE ? drawn : least(count, hash);
    }

    /** All elements, on the driver. For collections that the caller knows to be small. */
    default List<T> collect() {
        return reduce(Iterators::toList, (first, second) -> {
            first.addAll(second);
            return first;
        });
    }
}
