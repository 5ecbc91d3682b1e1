package org.latentpanel.data.sample;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Hashing;

/**
 * Draws a sample of the units during a pass, before their number is known. The sample is the units whose names have the
 * least hashes. Each partition keeps a few times its share of them, and the driver later takes what it needs.
 */
final class Lottery implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A partition keeps this many times its share, so that it may hold so much more than the others. */
    private static final int SLACK = 3;

    private static final int LEAST_KEPT = 64;

    private final long seed;
    private final int size;
    private final double share;
    private final TreeMap<Long, Series> kept = new TreeMap<>();
    private long cells;

    /** Every unit with a lower hash is kept. */
    private long limit = Long.MAX_VALUE;

    Lottery(long seed, int size, int partitions) {
        this.seed = seed;
        this.size = size;
        share = Math.min(1, (double) SLACK / partitions);
    }

    void add(Series series) {
        long hash = Hashing.of(seed, series.id());
        if (hash >= limit) {
            return;
        }
        kept.put(hash, series);
        cells += (long) series.length() * series.values().length;
        while (kept.size() > LEAST_KEPT + share * Panel.affordable(size, (double) cells / kept.size())) {
            Map.Entry<Long, Series> last = kept.pollLastEntry();
            cells -= (long) last.getValue().length() * last.getValue().values().length;
            limit = last.getKey();
        }
    }

    long bytes() {
        return 8 * cells + 200L * kept.size();
    }

    long limit() {
        return limit;
    }

    /** The units that it kept with a hash below the bound. */
    List<Series> below(long bound) {
        return List.copyOf(kept.headMap(bound).values());
    }
}
