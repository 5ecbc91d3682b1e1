package org.latentpanel.structure;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;
import org.latentpanel.Lists;
import org.latentpanel.inference.Distributions;
import org.latentpanel.noise.MeanShift;

/**
 * Whether slopes go with precision: Spearman's correlation of the units' estimates b_i with their variances V_i. If
 * they do, a centre, in which precise units weigh most, is not its units' average slope.
 *
 * @param term the slope whose correlation is clearest
 * @param pValue its p-value times the number of slopes; NaN if the units are too few
 */
public record Leaning(int term, double correlation, double pValue) {
    private static final double LARGE = 0.1;
    private static final int LEAST_UNITS = 6;

    static Leaning of(List<Evidence> sample, SlopeMixture mixture) {
        List<double[]> variances = Lists.map(sample, unit -> unit.estimate().variances());
        int size = sample.get(0).own().length;
        var clearest = new Leaning(0, Double.NaN, Double.NaN);
        for (int j = 0; j < size; j++) {
            int term = j;
            int[] known = IntStream.range(0, sample.size())
                    .filter(i -> variances.get(i)[term] > 0)
                    .toArray();
            if (known.length >= LEAST_UNITS && (mixture.groups() > 1 || mixture.mayDiffer(j))) {
                // Variances that differ by rounding alone are ties.
                double correlation = new SpearmansCorrelation()
                        .correlation(
                                Arrays.stream(known)
                                        .mapToDouble(i -> sample.get(i).own()[term])
                                        .toArray(),
                                Arrays.stream(known)
                                        .mapToDouble(i -> (float) variances.get(i)[term])
                                        .toArray());
                double squared = correlation * correlation;
                double probability =
                        size * Distributions.upperF((known.length - 2) * squared / (1 - squared), 1, known.length - 2);
                if (probability < clearest.pValue || Double.isNaN(clearest.pValue)) {
                    clearest = new Leaning(j, correlation, Math.min(1, probability));
                }
            }
        }
        return clearest;
    }

    public boolean matters() {
        return pValue < MeanShift.RARE && Math.abs(correlation) > LARGE;
    }
}
