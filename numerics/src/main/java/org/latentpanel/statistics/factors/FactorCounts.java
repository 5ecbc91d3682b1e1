package org.latentpanel.statistics.factors;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The number of factors from the eigenvalues μ_r of a panel's cross-product: by the PC and IC criteria of Bai and Ng
 * (2002), by Onatski (2010), and by Ahn and Horenstein (2013), whose ER maximises μ_r/μ_{r+1}.
 */
public final class FactorCounts {
    private static final int EDGE_POINTS = 5;
    private static final int MOST_ROUNDS = 20;

    private FactorCounts() {}

    /** By method. Onatski's is left out if fewer than five eigenvalues lie beyond {@code most}. */
    public static Map<String, Integer> of(Factors factors, long units, int most) {
        double[] values = factors.eigenvalues();
        int periods = values.length;
        int rank = (int) Math.min(units, periods);
        double share = 1.0 / units + 1.0 / periods;
        double[] penalties = {share * Math.log(1 / share), Factors.baiNgPenalty(units, periods)};
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (int j = 0; j < 2; j++) {
            double penalty = penalties[j];
            counts.put(
                    "Bai-Ng PC" + (j + 1),
                    highest(most, r -> -factors.residualSquares(r) - r * penalty * factors.residualSquares(most)));
            counts.put("Bai-Ng IC" + (j + 1), factors.choose(most, penalty));
        }
        if (most + EDGE_POINTS < rank) {
            counts.put("Onatski", edgeDistribution(values, most));
        }
        // Ahn and Horenstein's mock eigenvalue lets the count be zero.
        IntToDoubleFunction value = r -> r == 0 ? factors.residualSquares(0) / Math.log(rank) : values[r - 1];
        IntToDoubleFunction growth = r -> Math.log1p(value.applyAsDouble(r) / factors.residualSquares(r));
        counts.put("Ahn-Horenstein ER", highest(most, r -> value.applyAsDouble(r) / value.applyAsDouble(r + 1)));
        counts.put("Ahn-Horenstein GR", highest(most, r -> growth.applyAsDouble(r) / growth.applyAsDouble(r + 1)));
        return counts;
    }

    private static int highest(int most, IntToDoubleFunction score) {
        return IntStream.rangeClosed(0, most)
                .reduce((best, r) -> score.applyAsDouble(r) > score.applyAsDouble(best) ? r : best)
                .orElseThrow();
    }

    /** Onatski (2010): the last gap wider than twice the slope of the noise eigenvalues against their rank^(2/3). */
    private static int edgeDistribution(double[] values, int most) {
        int count = most;
        for (int round = 0, before = -1; round < MOST_ROUNDS && count != before; round++) {
            before = count;
            var edge = new org.apache.commons.math3.stat.regression.SimpleRegression();
            IntStream.range(count, count + EDGE_POINTS).forEach(j -> edge.addData(Math.pow(j, 2.0 / 3), values[j]));
            count = IntStream.rangeClosed(1, most)
                    .filter(r -> values[r - 1] - values[r] >= 2 * Math.abs(edge.getSlope()))
                    .max()
                    .orElse(0);
        }
        return count;
    }
}
