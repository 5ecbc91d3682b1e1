package org.latentpanel.exec;

import java.io.Serializable;

/** A function that can travel to the partition that holds its argument. */
@FunctionalInterface
public interface Fn<A, B> extends Serializable {
    B apply(A value);

    /** A function of two arguments. */
    @FunctionalInterface
    interface Two<A, B, R> extends Serializable {
        R apply(A first, B second);
    }

    /** Adds a value to a running summary. */
    @FunctionalInterface
    interface Adder<S, T> extends Serializable {
        void add(S summary, T value);
    }
}
