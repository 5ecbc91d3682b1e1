package org.latentpanel.exec;

import java.util.List;

/** A cache whose elements lie in {@link Pack}s. Releasing any view of it releases the cache. */
public record Packed<S>(Units<Pack<S>> packs) {
    /** @param packing puts an element's parts in the pack, and then names it */
    public static <T, S> Packed<S> of(Units<T> units, Fn.Adder<Pack<S>, T> packing) {
        return new Packed<>(units.<Pack<S>>mapPartitions(elements -> Pack.of(elements, packing))
                .cache());
    }

    public <T> Units<T> view(Fn<Pack.Reader<S>, T> reading) {
        return packs.view(
                input -> Iterators.flatMap(input, pack -> pack.read(reading).iterator()));
    }

    /** The same in blocks of some thousands. */
    public <T> Units<List<T>> blocks(Fn<Pack.Reader<S>, T> reading) {
        return packs.view(input -> Iterators.map(input, pack -> pack.read(reading)));
    }
}
