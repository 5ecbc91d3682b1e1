package org.latentpanel.statistics.errors;

import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Eigen;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;

/**
 * Our own split-sample test of slope heterogeneity: whether the units that pull a pooled slope one way in the first
 * half of their rows do so in the second. With s_i and r_i a unit's centred scores in the two halves, and {@code m_i =
 * s_i' (Σ ss' + rr')⁻¹ r_i}, the statistic is {@code Σ m_i / √(Σ m_i²)}. It is standard normal if all units have the
 * same slopes, whatever the errors' variances.
 *
 * @param statistic NaN if too few units can be compared
 * @param correlation of the scores, averaged over the slopes
 * @param scores the number of units times that of slopes
 */
public record Repeats(double statistic, double correlation, int scores) {
    /** The normal distribution's upper 5% point. */
    private static final double CRITICAL = 1.645;

    static final Repeats NONE = new Repeats(Double.NaN, Double.NaN, 0);

    private static final double SHORTENED = 0.1;
    private static final double ROUNDING = 1e-13;

    /** There is no test if few units identify some slope in both halves, as with a dummy that switches once. */
    static Repeats of(List<Halves.Pair> pairs) {
        List<Halves.Pair> compared = pairs.stream()
                .filter(pair -> pair.first().rank() > 0 && pair.second().rank() > 0)
                .toList();
        List<OwnEstimate> first = Lists.map(compared, Halves.Pair::first);
        List<OwnEstimate> second = Lists.map(compared, Halves.Pair::second);
        BiPredicate<OwnEstimate, Integer> varies = (half, j) -> half.precision().get(j, j) > 0;
        IntPredicate inBoth = j -> compared.stream()
                        .filter(pair -> varies.test(pair.first(), j) && varies.test(pair.second(), j))
                        .count()
                >= Math.max(
                        MeanShift.LEAST_UNITS,
                        pairs.stream()
                                        .filter(pair -> varies.test(pair.first(), j) || varies.test(pair.second(), j))
                                        .count()
                                / 10);
        if (compared.isEmpty()
                || !IntStream.range(0, first.get(0).slopes().rows()).allMatch(inBoth)) {
            return NONE;
        }
        Matrix metric = Cholesky.of(Lists.concat(first, second).stream()
                        .map(OwnEstimate::precision)
                        .reduce(Matrix::plus)
                        .orElseThrow())
                .factor();
        double[][] early = scores(first, metric);
        double[][] late = scores(second, metric);
        Cholesky scatter = Cholesky.of(Matrix.cross(early, early).plus(Matrix.cross(late, late)));
        double[][] weighed = Vectors.mix(scatter.inverse(), late);
        double[] products = new double[first.size()];
        for (int j = 0; j < early.length; j++) {
            for (int i = 0; i < products.length; i++) {
                products[i] += early[j][i] * weighed[j][i];
            }
        }
        double sum = Vectors.sum(products);
        return new Repeats(
                sum / Math.sqrt(Vectors.dot(products, products)),
                2 * sum / scatter.rank(),
                compared.size() * scatter.rank());
    }

    /**
     * The scores V_i⁻¹ (b_i - b) at the pooled b, a column a slope, each scaled to its own noise: V_i^(-1/2) (b_i - b).
     * The root is the symmetric one, in coordinates in which the pooled precision is I. The longest tenth are
     * shortened, so that no few units decide.
     */
    private static double[][] scores(List<OwnEstimate> units, Matrix metric) {
        Matrix pooled = OwnEstimate.pooled(units);
        Matrix back = Cholesky.of(metric.outer()).solve(metric).transpose();
        List<Matrix> each = Lists.map(
                units,
                unit -> Eigen.of(back.sandwich(unit.precision()))
                        .map(value -> value > ROUNDING ? Math.sqrt(value) : 0)
                        .times(metric.transpose().times(unit.slopes().minus(pooled))));
        double longest =
                Vectors.quantile(each.stream().mapToDouble(Matrix::norm).toArray(), 1 - SHORTENED);
        double[][] scores = Vectors.zeros(pooled.rows(), units.size());
        for (int i = 0; i < units.size(); i++) {
            double length = each.get(i).norm();
            for (int j = 0; j < scores.length; j++) {
                scores[j][i] = each.get(i).get(j) * (length > longest ? longest / length : 1);
            }
        }
        return Effects.demeaned(scores);
    }

    /** False also where the test cannot be made. */
    public boolean fails() {
        return statistic <= CRITICAL;
    }

    /** Whether it fails, and the correlation is also two standard errors below what a spread implies. */
    public boolean fallsShortOf(double implied) {
        return fails() && correlation < implied - 2 / Math.sqrt(scores);
    }
}
