package org.latentpanel.exec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Lazy iterator plumbing for partitions. */
public final class Iterators {
    private Iterators() {}

    public static <A, B> Iterator<B> map(Iterator<A> source, Fn<A, B> function) {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return source.hasNext();
            }

            @Override
            public B next() {
                return function.apply(source.next());
            }
        };
    }

    public static <A, B> Iterator<B> flatMap(Iterator<A> source, Fn<A, Iterator<B>> function) {
        return new Iterator<>() {
            private Iterator<B> current = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                while (!current.hasNext() && source.hasNext()) {
                    current = function.apply(source.next());
                }
                return current.hasNext();
            }

            @Override
            public B next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return current.next();
            }
        };
    }

    public static <T> Iterator<T> filter(Iterator<T> source, Fn<T, Boolean> keep) {
        return new Iterator<>() {
            private @Nullable T next;

            @Override
            public boolean hasNext() {
                while (next == null && source.hasNext()) {
                    T element = source.next();
                    next = keep.apply(element) ? element : null;
                }
                return next != null;
            }

            @Override
            public T next() {
                T element = hasNext() ? next : null;
                if (element == null) {
                    throw new NoSuchElementException();
                }
                next = null;
                return element;
            }
        };
    }

    /** The elements of the lists that {@code source} gives, up to its first empty one. */
    public static <T> Iterator<T> drain(Supplier<List<T>> source) {
        return new Iterator<>() {
            private Iterator<T> current = Collections.emptyIterator();
            private boolean ended;

            @Override
            public boolean hasNext() {
                if (!ended && !current.hasNext()) {
                    current = source.get().iterator();
                    ended = !current.hasNext();
                }
                return !ended;
            }

            @Override
            public T next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return current.next();
            }
        };
    }

    /** Consecutive elements in lists of at most {@code size}. */
    public static <T> Iterator<List<T>> chunks(Iterator<T> source, int size) {
        return drain(() -> {
            List<T> chunk = new ArrayList<>();
            while (chunk.size() < size && source.hasNext()) {
                chunk.add(source.next());
            }
            return chunk.isEmpty() ? List.of() : List.of(chunk);
        });
    }

    public static <T> ArrayList<T> toList(Iterator<T> source) {
        var list = new ArrayList<T>();
        source.forEachRemaining(list::add);
        return list;
    }

    static <T, K extends Comparable<K>> ArrayList<T> least(Iterator<T> source, int count, Fn<T, K> key) {
        Comparator<Map.Entry<K, T>> order = Map.Entry.comparingByKey();
        var kept = new PriorityQueue<>(order.reversed());
        source.forEachRemaining(element -> {
            K rank = key.apply(element);
            if (kept.size() < count || rank.compareTo(kept.element().getKey()) < 0) {
                kept.add(Map.entry(rank, element));
                if (kept.size() > count) {
                    kept.remove();
                }
            }
        });
        return kept.stream().sorted(order).map(Map.Entry::getValue).collect(Collectors.toCollection(ArrayList::new));
    }
}
