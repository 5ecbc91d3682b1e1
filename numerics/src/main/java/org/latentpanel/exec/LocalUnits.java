package org.latentpanel.exec;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The in-process form of {@link Units}. Summaries merge in partition order, so threads do not change a result. */
record LocalUnits<T>(LocalEngine engine, int partitions, IntFunction<Iterator<T>> source) implements Units<T> {
    @Override
    public <R> Units<R> mapPartitions(Fn<Iterator<T>, Iterator<R>> function) {
        return new LocalUnits<>(engine, partitions, partition -> function.apply(source.apply(partition)));
    }

    @Override
    public <R> Units<R> mapNumbered(Fn.Two<Integer, Iterator<T>, Iterator<R>> function) {
        return new LocalUnits<>(engine, partitions, partition -> function.apply(partition, source.apply(partition)));
    }

    @Override
    public <S extends Serializable> S reduce(Fn<Iterator<T>, S> summarise, Fn.Two<S, S, S> merge) {
        List<S> summaries = engine.run(partitions, partition -> summarise.apply(source.apply(partition)));
        S result = summaries.get(0);
        for (int i = 1; i < summaries.size(); i++) {
            result = merge.apply(result, summaries.get(i));
        }
        return result;
    }

    @Override
    public Units<T> cache() {
        return of(engine, engine.run(partitions, partition -> Iterators.toList(source.apply(partition))));
    }

    @Override
    public void release() {}

    @Override
    public Units<T> shuffle(int count, Fn<T, Integer> target) {
        List<List<T>> buckets =
                Stream.<List<T>>generate(ArrayList::new).limit(count).toList();
        collect().forEach(element -> buckets.get(target.apply(element)).add(element));
        return of(engine, buckets);
    }

    @Override
    public <U, R> Units<R> zip(Units<U> other, Fn.Two<T, U, R> combine) {
        return new LocalUnits<>(engine, partitions, partition -> {
            Iterator<U> partners = ((LocalUnits<U>) other).source.apply(partition);
            return Iterators.map(source.apply(partition), element -> combine.apply(element, partners.next()));
        });
    }

    @Override
    public <U, R> Units<R> join(
            Fn<T, String> key, Units<U> other, Fn<U, String> otherKey, Fn.Two<T, List<U>, R> combine) {
        Map<String, List<U>> index = other.collect().stream().collect(Collectors.groupingBy(otherKey::apply));
        return map(element -> combine.apply(element, index.getOrDefault(key.apply(element), List.of())));
    }

    private static <T> Units<T> of(LocalEngine engine, List<? extends List<T>> parts) {
        return new LocalUnits<>(
                engine, parts.size(), partition -> parts.get(partition).iterator());
    }
}
