package org.latentpanel.grouping.mixture;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.latentpanel.linalg.Matching;
import org.latentpanel.linalg.Matrix;

/**
 * Whether other starts give other groups.
 *
 * @param agreeing how many of the starts ended in the reported groups
 * @param moved the share of units that another end places differently
 */
public record Stability(int starts, int agreeing, double moved, boolean holds) {
    /** Groups count as the same if at most this share of the units moves. */
    public static final double FEW = 0.05;

    public static final Stability SINGLE = new Stability(1, 1, 0, true);

    /** How many units two partitions have in each pair of groups. */
    public static Matrix shared(int[] first, int[] second, int groups) {
        Matrix counts = Matrix.zeros(groups, groups);
        for (int i = 0; i < first.length; i++) {
            counts.add(first[i], second[i], 1);
        }
        return counts;
    }

    /** The least share of units on which two partitions differ, over all ways to match their groups. */
    public static double moved(int[] first, int[] second) {
        Matrix counts = shared(
                first,
                second,
                1
                        + IntStream.concat(Arrays.stream(first), Arrays.stream(second))
                                .max()
                                .orElse(0));
        int[] match = Matching.best(counts);
        return 1
                - IntStream.range(0, match.length)
                                .mapToDouble(k -> counts.get(k, match[k]))
                                .sum()
                        / first.length;
    }

    /** @param moved for each further start, the share of units that it places differently */
    public static Stability of(double[] moved) {
        double most = Arrays.stream(moved).max().orElse(0);
        return new Stability(
                moved.length + 1,
                1 + (int) Arrays.stream(moved).filter(share -> share <= FEW).count(),
                most,
                most <= 2 * FEW);
    }
}
