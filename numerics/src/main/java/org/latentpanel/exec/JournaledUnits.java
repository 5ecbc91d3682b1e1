package org.latentpanel.exec;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;

/** The driver's course depends on its summaries alone, so replaying them brings a rerun to where the last one died. */
record JournaledUnits<T>(Units<T> inner, Journal journal) implements Units<T> {
    private static <U> Units<U> unwrap(Units<U> units) {
        return units instanceof JournaledUnits<U> watched ? watched.inner : units;
    }

    @Override
    public Engine engine() {
        return inner.engine();
    }

    @Override
    public int partitions() {
        return inner.partitions();
    }

    @Override
    public <R> Units<R> mapPartitions(Fn<Iterator<T>, Iterator<R>> function) {
        return journal.watch(inner.mapPartitions(function));
    }

    @Override
    public <R> Units<R> mapNumbered(Fn.Two<Integer, Iterator<T>, Iterator<R>> function) {
        return journal.watch(inner.mapNumbered(function));
    }

    @Override
    public <S extends Serializable> S reduce(Fn<Iterator<T>, S> summarise, Fn.Two<S, S, S> merge) {
        return journal.next(() -> inner.reduce(summarise, merge));
    }

    @Override
    public Units<T> cache() {
        return journal.watch(inner.cache());
    }

    @Override
    public void release() {
        inner.release();
    }

    @Override
    public Units<T> shuffle(int count, Fn<T, Integer> target) {
        return journal.watch(inner.shuffle(count, target));
    }

    @Override
    public <U, R> Units<R> zip(Units<U> other, Fn.Two<T, U, R> combine) {
        return journal.watch(inner.zip(unwrap(other), combine));
    }

    @Override
    public <U, R> Units<R> join(
            Fn<T, String> key, Units<U> other, Fn<U, String> otherKey, Fn.Two<T, List<U>, R> combine) {
        return journal.watch(inner.join(key, unwrap(other), otherKey, combine));
    }

    @Override
    public <R> Units<R> view(Fn<Iterator<T>, Iterator<R>> function) {
        return journal.watch(inner.view(function));
    }
}
