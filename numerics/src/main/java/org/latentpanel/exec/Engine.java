package org.latentpanel.exec;

import java.util.List;

/** Where partitions live. Closing an engine releases all that was cached through it. */
public interface Engine extends AutoCloseable {
    /** A collection with one partition for each element. */
    <T> Units<T> distribute(List<T> elements);

    /** How many partitions can be worked on at once. */
    int parallelism();

    @Override
    void close();
}
