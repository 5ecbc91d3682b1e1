package org.latentpanel.grouping.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;
import org.latentpanel.Lists;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Distributions;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.errors.MeanShift;

/**
 * Whether slopes go with precision: Spearman's correlation of the units' estimates b_i with their variances V_i. If
 * they do, a centre, which is a precision-weighted mean, is not its units' average slope. The check is our own.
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

    /**
     * Whether a single centre differs from the units' unweighted mean, clearly and by more than its own standard error.
     * The two are compared unit by unit (Hausman, 1978). Skewed errors do this too: a large one moves the unit's
     * estimate, and lowers its weight.
     */
    static boolean tiltsCentre(List<Evidence> sample, SlopeMixture mixture) {
        int size = mixture.size();
        var posterior = new UnitPosterior(mixture);
        Matrix information = Matrix.zeros(size, size);
        List<Matrix> pulls = new ArrayList<>();
        for (Evidence unit : sample) {
            posterior.weigh(unit);
            double weight = posterior.probability[0] * posterior.weight[0];
            information.accumulate(weight, new Matrix(size, size, posterior.precision(0).cells));
            pulls.add(Matrix.vector(posterior.pull).times(weight));
        }
        List<Matrix> influences = Lists.map(pulls, Cholesky.of(information)::solve);
        List<double[]> own = Lists.map(sample, unit -> unit.estimate().identified());
        return IntStream.range(0, size).filter(mixture::mayDiffer).anyMatch(j -> {
            double[] known = MeanShift.column(own, j);
            if (known.length < LEAST_UNITS) {
                return false;
            }
            double mean = Vectors.sum(known) / known.length;
            double centre = mixture.centre(0)[j];
            double apart = 0;
            double alone = 0;
            for (int i = 0; i < sample.size(); i++) {
                double influence = influences.get(i).get(j);
                centre += influence;
                alone += influence * influence;
                apart += Math.pow(
                        influence - (Double.isNaN(own.get(i)[j]) ? 0 : (own.get(i)[j] - mean) / known.length), 2);
            }
            double square = (mean - centre) * (mean - centre);
            return square > alone
                    && size * Distributions.upperF(square / apart, 1, known.length - 1.0) < MeanShift.RARE;
        });
    }

    public boolean matters() {
        return pValue < MeanShift.RARE && Math.abs(correlation) > LARGE;
    }
}
