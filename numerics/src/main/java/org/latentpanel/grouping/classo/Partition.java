package org.latentpanel.grouping.classo;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.Refit;

/**
 * The groups that a candidate forms. Some may be empty.
 *
 * @param sums for each group, its number of units, then the sums of their moments and extras
 */
public record Partition(double[] sums, int groups, int size) implements Serializable {
    public long units(int group) {
        return Math.round(sums[group * sums.length / groups]);
    }

    public Moments moments(int group) {
        return Moments.read(sums, group * sums.length / groups + 1, size);
    }

    private List<Moments> allMoments(int group) {
        int width = sums.length / groups;
        return Lists.of(
                width / Moments.width(size),
                part -> Moments.read(sums, group * width + 1 + part * Moments.width(size), size));
    }

    private IntStream occupied() {
        return IntStream.range(0, groups()).filter(group -> units(group) > 0);
    }

    public int found() {
        return (int) occupied().count();
    }

    public long smallest() {
        return occupied().mapToLong(this::units).min().orElse(0);
    }

    public long largest() {
        return occupied().mapToLong(this::units).max().orElse(0);
    }

    /** The sum of squared residuals of the post-Lasso fit. */
    public double residualSquares(Refit refit) {
        return occupied()
                .mapToDouble(group -> refit.residualSquares(allMoments(group)))
                .sum();
    }

    /** Whether two of the centres lie far closer together than their groups' own estimates do. */
    public boolean hasCollapsed(List<double[]> centres) {
        return occupied()
                .anyMatch(first -> occupied()
                        .anyMatch(second -> Matrix.vector(centres.get(first))
                                        .minus(Matrix.vector(centres.get(second)))
                                        .norm()
                                < 0.1
                                        * moments(first)
                                                .minimiser()
                                                .minus(moments(second).minimiser())
                                                .norm()));
    }

    /** The groups that have units, by falling size and then by first coefficient. */
    public int[] order() {
        return occupied()
                .boxed()
                .sorted(Comparator.<Integer>comparingLong(group -> -units(group))
                        .thenComparingDouble(group -> moments(group).minimiser().get(0)))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    public Partition plus(Partition other) {
        return new Partition(Matrix.vector(sums).plus(Matrix.vector(other.sums)).data(), groups, size);
    }
}
