package org.latentpanel.statistics.inference;

import java.io.Serializable;
import java.util.Iterator;
import java.util.Map;
import java.util.TreeMap;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Vectors;

/** Sums vectors by cluster within the partitions, since there may be as many clusters as units. */
public final class ClusterSums {
    /** A vector that belongs to a cluster. */
    public record Part(double cluster, double[] values) implements Serializable {}

    private ClusterSums() {}

    /** One part for each cluster. */
    public static Units<Part> of(Units<Part> parts) {
        int count = parts.partitions();
        return parts.mapPartitions(ClusterSums::merged)
                .shuffle(count, part -> Math.floorMod(Double.hashCode(part.cluster), count))
                .mapPartitions(ClusterSums::merged);
    }

    private static Iterator<Part> merged(Iterator<Part> parts) {
        Map<Double, Part> sums = new TreeMap<>();
        parts.forEachRemaining(part -> Vectors.addScaled(
                sums.computeIfAbsent(part.cluster, cluster -> new Part(cluster, new double[part.values.length])).values,
                1,
                part.values));
        return sums.values().iterator();
    }
}
