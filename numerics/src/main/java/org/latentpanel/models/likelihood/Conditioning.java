package org.latentpanel.models.likelihood;

/**
 * Chamberlain's (1980) conditional logit for one unit. Given its number of ones k, the unit's effect drops out. With
 * p_t the rows' probabilities at any effect and S their sum as independent draws, the conditional likelihood is the
 * ordinary one over P(S = k), and a row's conditional probability is {@code p_t P(S without t = k - 1) / P(S = k)}.
 *
 * <p>At the profiled effect S has the mean k, so P(S = k) is never small, and nothing underflows that matters.
 */
final class Conditioning {
    private Conditioning() {}

    /** P(S = k). */
    static double chance(double[] probabilities, int ones) {
        double[] counts = new double[ones + 1];
        counts[0] = 1;
        for (int t = 0; t < probabilities.length; t++) {
            add(counts, probabilities[t], Math.min(ones, t + 1));
        }
        return counts[ones];
    }

    /** The distribution of the count, after one more draw. */
    private static void add(double[] counts, double probability, int most) {
        for (int j = most; j > 0; j--) {
            counts[j] += probability * (counts[j - 1] - counts[j]);
        }
        counts[0] *= 1 - probability;
    }

    /** Each row's probability of a one, given k of them. */
    static double[] given(double[] probabilities, int ones) {
        int length = probabilities.length;
        double[][] before = new double[length + 1][];
        before[0] = new double[ones + 1];
        before[0][0] = 1;
        for (int t = 0; t < length; t++) {
            before[t + 1] = before[t].clone();
            add(before[t + 1], probabilities[t], Math.min(ones, t + 1));
        }
        double[] after = before[0].clone();
        double[] conditional = new double[length];
        for (int t = length - 1; t >= 0; t--) {
            double others = 0;
            for (int j = 0; j < ones; j++) {
                others += before[t][j] * after[ones - 1 - j];
            }
            conditional[t] = Math.min(1, probabilities[t] * others / before[length][ones]);
            add(after, probabilities[t], Math.min(ones, length - t));
        }
        return conditional;
    }
}
