package org.latentpanel.models.groupedeffects;

import java.util.Arrays;
import java.util.List;
import org.latentpanel.linalg.Vectors;

/**
 * The scale of each period's errors, beside a scale for each unit: u_it = σ_i s_t e_it. The two are fitted in turn, and
 * each variance is drawn towards the typical one as if by a few more rows.
 */
final class PeriodScales {
    private static final int ROUNDS = 6;
    private static final double PRIOR_ROWS = 4;

    private PeriodScales() {}

    /**
     * Ones if there are no units.
     *
     * @param slots each unit's places among the periods
     * @param levelled whether each unit has an effect, which is then its mean with the weights 1/s_t²
     */
    static double[] of(List<double[]> residuals, List<int[]> slots, int periods, boolean levelled) {
        double[] variances = new double[periods];
        Arrays.fill(variances, 1);
        double typical = Vectors.median(residuals.stream()
                .mapToDouble(own -> Vectors.dot(own, own) / own.length)
                .toArray());
        for (int round = 0; round < ROUNDS && typical > 0; round++) {
            double[] sums = new double[periods];
            double[] counts = new double[periods];
            for (int i = 0; i < residuals.size(); i++) {
                int[] slot = slots.get(i);
                double[] weights =
                        Arrays.stream(slot).mapToDouble(at -> 1 / variances[at]).toArray();
                double total = Vectors.sum(weights);
                double mean = levelled ? Vectors.dot(weights, residuals.get(i)) / total : 0;
                double[] squares = Arrays.stream(residuals.get(i))
                        .map(value -> (value - mean) * (value - mean))
                        .toArray();
                double own = (Vectors.dot(weights, squares) + PRIOR_ROWS * typical)
                        / (slot.length - (levelled ? 1 : 0) + PRIOR_ROWS);
                for (int t = 0; t < slot.length; t++) {
                    // The error of the unit's mean is put back, as in the EM algorithm.
                    sums[slot[t]] += squares[t] / own + (levelled ? 1 / total : 0);
                    counts[slot[t]]++;
                }
            }
            Arrays.setAll(variances, t -> (sums[t] + PRIOR_ROWS) / (counts[t] + PRIOR_ROWS));
        }
        return Arrays.stream(variances).map(Math::sqrt).toArray();
    }
}
