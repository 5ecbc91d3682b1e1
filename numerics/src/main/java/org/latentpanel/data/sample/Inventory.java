package org.latentpanel.data.sample;

import java.io.Serializable;
import java.util.Iterator;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;

/** The distinct periods of some batches by their hash, their readers' remarks, and their number of rows. */
record Inventory(TreeMap<Long, String> periods, TreeSet<String> remarks, AtomicLong rows) implements Serializable {
    private static final int MOST_REMARKS = 20;

    static Inventory of(Iterator<RowBatch> batches) {
        var inventory = new Inventory(new TreeMap<>(), new TreeSet<>(), new AtomicLong());
        batches.forEachRemaining(batch -> inventory.merge(new Inventory(
                new TreeMap<>(batch.periods()), new TreeSet<>(batch.remarks()), new AtomicLong(batch.times().length))));
        return inventory;
    }

    Inventory merge(Inventory other) {
        periods.putAll(other.periods);
        RowPacker.requireFewPeriods(periods.size());
        remarks.addAll(other.remarks);
        rows.addAndGet(other.rows.get());
        while (remarks.size() > MOST_REMARKS) {
            remarks.pollLast();
        }
        return this;
    }
}
