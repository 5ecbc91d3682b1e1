package org.latentpanel.classo;

import java.util.Comparator;
import java.util.stream.IntStream;
import java.io.Serializable;
/** The groups that a candidate forms, as the sums of {@link Block#sumByGroup}. Some may be empty. */
record Partition(double[] sums, int size) implements Serializable {
    int groups() {
        return sums.length / (1 + Moments.width(size));
    }

    long units(int group) {
        return Math.round(sums[group * (1 + Moments.width(size))]);
    }

    Moments moments(int group) {
        return Moments.read(sums, group * (1 + Moments.width(size)) + 1, size);
    }

    private IntStream occupied() {
        return IntStream.range(0, groups()).filter(group -> units(group) > 0);
    }

    int found() {
        return (int) occupied().count();
    }

    long smallest() {
        return occupied().mapToLong(this::units).min().orElse(0);
    }

    long largest() {
        return occupied().mapToLong(this::units).max().orElse(0);
    }

    /** The sum of squared residuals of the post-Lasso fit. */
    double residualSquares() {
        return occupied().mapToDouble(group -> moments(group).minimum()).sum();
    }

    /** The groups that have units, by falling size and then by first coefficient. */
    int[] order() {
        return occupied()
                .boxed()
                .sorted(Comparator.<Integer>comparingLong(group -> -units(group))
                        .thenComparingDouble(group -> moments(group).minimiser().get(0)))
                .mapToInt(Integer::intValue)
                .toArray();
    }
}
