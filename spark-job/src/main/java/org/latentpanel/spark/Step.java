package org.latentpanel.spark;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext$;
import org.apache.spark.rdd.RDD;
import org.latentpanel.exec.Fn;
import scala.Tuple2;
import scala.collection.JavaConverters;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;

/**
 * A function applied to each partition of an RDD. It stands in for {@code mapPartitions}, which has two costs that a
 * fit of many short jobs feels. Spark parses class files to clean each closure, and every task deserialises the
 * functions of the whole lineage, even of the part behind a cache. Here a function travels as bytes, and is opened only
 * if it runs.
 */
@SuppressWarnings("deprecation") // The replacement of JavaConverters is missing from Scala 2.12.
final class Step<A, B> extends RDD<B> {
    private static final long serialVersionUID = 1L;

    private static final int MOST_OPENED = 8;

    /** The functions of the latest steps, which an executor's tasks share as threads of the local engine do. */
    private static final Map<String, SoftReference<Fn.Two<?, ?, ?>>> OPENED = new LinkedHashMap<>();

    private final transient Fn.Two<Integer, Iterator<A>, Iterator<B>> function;
    private final String key = UUID.randomUUID().toString();
    private byte[] parcel = {};

    private Step(RDD<A> parent, Fn.Two<Integer, Iterator<A>, Iterator<B>> function) {
        super(parent, JavaSparkContext$.MODULE$.<B>fakeClassTag());
        this.function = function;
    }

    /** @param function takes the partition's number and its elements */
    static <A, B> JavaRDD<B> of(JavaRDD<A> parent, Fn.Two<Integer, Iterator<A>, Iterator<B>> function) {
        return new Step<>(parent.rdd(), function).toJavaRDD();
    }

    /** One element a partition: the elements of that partition of each RDD. */
    static <A, B> JavaRDD<Tuple2<Iterator<A>, Iterator<B>>> paired(JavaRDD<A> left, JavaRDD<B> right) {
        return left.rdd()
                .zipPartitions(
                        right.rdd(),
                        new Both<A, B>(),
                        right.classTag(),
                        JavaSparkContext$.MODULE$.<Tuple2<Iterator<A>, Iterator<B>>>fakeClassTag())
                .toJavaRDD();
    }

    private static final class Both<A, B>
            extends AbstractFunction2<
                    scala.collection.Iterator<A>,
                    scala.collection.Iterator<B>,
                    scala.collection.Iterator<Tuple2<Iterator<A>, Iterator<B>>>>
            implements Serializable {
        private static final long serialVersionUID = 1L;

        @Override
        public scala.collection.Iterator<Tuple2<Iterator<A>, Iterator<B>>> apply(
                scala.collection.Iterator<A> left, scala.collection.Iterator<B> right) {
            return toScala(List.of(new Tuple2<>(toJava(left), toJava(right))).iterator());
        }
    }

    /** Runs a job whose every partition holds one array. */
    static List<byte[]> collect(JavaRDD<byte[]> parcels) {
        return List.of((byte[][])
                parcels.context().runJob(parcels.rdd(), new Only(), ClassTag$.MODULE$.<byte[]>apply(byte[].class)));
    }

    private static final class Only extends AbstractFunction2<TaskContext, scala.collection.Iterator<byte[]>, byte[]>
            implements Serializable {
        private static final long serialVersionUID = 1L;

        @Override
        public byte[] apply(TaskContext task, scala.collection.Iterator<byte[]> parcels) {
            return parcels.next();
        }
    }

    private RDD<A> input() {
        return firstParent(JavaSparkContext$.MODULE$.<A>fakeClassTag());
    }

    @Override
    public Partition[] getPartitions() {
        return input().partitions();
    }

    @Override
    public scala.collection.Iterator<B> compute(Partition partition, TaskContext task) {
        return toScala(opened().apply(partition.index(), toJava(input().iterator(partition, task))));
    }

    @SuppressWarnings("unchecked") // A key is of one step.
    private Fn.Two<Integer, Iterator<A>, Iterator<B>> opened() {
        synchronized (OPENED) {
            SoftReference<Fn.Two<?, ?, ?>> kept = OPENED.get(key);
            Fn.Two<?, ?, ?> found = kept == null ? null : kept.get();
            if (found == null) {
                found = Bytes.<Fn.Two<?, ?, ?>>one(parcel);
                OPENED.put(key, new SoftReference<>(found));
                OPENED.keySet()
                        .retainAll(List.copyOf(OPENED.keySet())
                                .subList(Math.max(0, OPENED.size() - MOST_OPENED), OPENED.size()));
            }
            return (Fn.Two<Integer, Iterator<A>, Iterator<B>>) found;
        }
    }

    private static <T> Iterator<T> toJava(scala.collection.Iterator<T> source) {
        return JavaConverters.asJavaIterator(source);
    }

    private static <T> scala.collection.Iterator<T> toScala(Iterator<T> source) {
        return JavaConverters.asScalaIterator(source);
    }

    private synchronized void writeObject(ObjectOutputStream output) throws IOException {
        parcel = parcel.length > 0 ? parcel : Bytes.of(function);
        output.defaultWriteObject();
    }
}
