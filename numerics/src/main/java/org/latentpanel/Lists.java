package org.latentpanel;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Lists made by a function. */
public final class Lists {
    private Lists() {}

    /** The values at 0, 1, ..., size - 1. */
    public static <T> List<T> of(int size, IntFunction<T> element) {
        List<T> all = new ArrayList<>(Math.max(0, size));
        for (int i = 0; i < size; i++) {
            all.add(element.apply(i));
        }
        return Collections.unmodifiableList(all);
    }

    public static <A, B> List<B> map(Collection<A> source, Function<A, B> function) {
        List<B> all = new ArrayList<>(source.size());
        for (A element : source) {
            all.add(function.apply(element));
        }
        return Collections.unmodifiableList(all);
    }

    /** A view of the first elements, or of all if there are fewer. */
    public static <T> List<T> first(List<T> all, int most) {
        return all.subList(0, Math.min(most, all.size()));
    }

    @SafeVarargs
    public static <T> List<T> concat(List<? extends T>... parts) {
        List<T> all = new ArrayList<>();
        for (List<? extends T> part : parts) {
            all.addAll(part);
        }
        return List.copyOf(all);
    }

    /** A view that applies the function whenever an element is read. */
    public static <A, B> List<B> lazy(List<A> source, Function<A, B> function) {
        return new AbstractList<>() {
            @Override
            public B get(int index) {
                return function.apply(source.get(index));
            }

            @Override
            public int size() {
                return source.size();
            }
        };
    }
}
