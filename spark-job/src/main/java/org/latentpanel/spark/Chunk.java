package org.latentpanel.spark;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.util.KnownSizeEstimation;
import org.apache.spark.util.SizeEstimator;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.Sized;

/**
 * A few megabytes of a cached partition. It knows its size from a sample of its elements, which spares Spark walking
 * them.
 */
final class Chunk<T> implements Serializable, KryoSerializable, KnownSizeEstimation {
    private static final long serialVersionUID = 1L;
    private static final long SIZE = 4 << 20;

    /** An element is measured whenever those since the last one have about this many bytes. */
    private static final long MEASURED = 256 << 10;

    private ArrayList<T> elements = new ArrayList<>();
    private long size;

    private Chunk() {}

    static <T> Iterator<Chunk<T>> of(Iterator<T> source) {
        return Iterators.drain(() -> {
            var chunk = new Chunk<T>();
            for (long each = 0, next = 0; chunk.size < SIZE && source.hasNext(); chunk.size += each) {
                T element = source.next();
                if (chunk.size >= next) {
                    each = 8 + (element instanceof Sized known ? known.bytes() : SizeEstimator.estimate(element));
                    next = chunk.size + MEASURED;
                }
                chunk.elements.add(element);
            }
            return chunk.elements.isEmpty() ? List.of() : List.of(chunk);
        });
    }

    Iterator<T> iterator() {
        return elements.iterator();
    }

    @Override
    public long estimatedSize() {
        return size;
    }

    @Override
    public void write(Kryo kryo, Output output) {
        byte[] bytes = Bytes.of(this);
        output.writeInt(bytes.length);
        output.writeBytes(bytes);
    }

    @Override
    public void read(Kryo kryo, Input input) {
        Chunk<T> copy = Bytes.one(input.readBytes(input.readInt()));
        elements = copy.elements;
        size = copy.size;
    }
}
