package org.latentpanel.statistics.errors;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.linalg.Vectors;

/**
 * Our own split-sample checks. They compare each unit's estimate from the first half of its rows with that from the
 * second, leaving out a tenth between them so that the two are nearly independent. With {@code d_i = (b₂ - b₁)/√(V₁ +
 * V₂)}, the mean of d_i tests whether the slopes move over time, and a variance above one shows noise that the error
 * model misses. True differences between units show in both halves, which {@link Repeats} tests.
 *
 * @param early the units' median estimate in the first half, and {@code late} in the second, of the slope that moves
 *     most
 * @param noise for each slope, the variance of d_i where that clearly exceeds one, and otherwise one
 */
public record Halves(MeanShift drift, double early, double late, double[] noise, Repeats repeats) {
    /** A squared d_i counts for at most this much, so that one wild unit does not enlarge all variances. */
    private static final double MOST_SQUARE = 16;

    private static final double STANDARD_ERRORS = 2.5;

    /** One unit's estimates from its two halves. */
    public record Pair(OwnEstimate first, OwnEstimate second) {
        private double[] difference() {
            double[] variances = first.variances();
            Vectors.addScaled(variances, 1, second.variances());
            Arrays.setAll(
                    variances, j -> (second.slopes().get(j) - first.slopes().get(j)) / Math.sqrt(variances[j]));
            return variances;
        }
    }

    /** The first or the second half of a unit's rows. */
    public static Series part(Series series, boolean first) {
        int rows = series.length();
        int each = (rows - rows / 10) / 2;
        return first ? series.rows(0, each) : series.rows(rows - each, rows);
    }

    /** @param sample of units without outlying cells, and {@code fits} their regressions on all rows */
    public static Halves of(ErrorModel errors, List<Series> sample, List<WhiteRegression> fits) {
        List<Pair> pairs = new ArrayList<>();
        for (int i = 0; i < sample.size(); i++) {
            Series series = sample.get(i);
            WhiteRegression whole = fits.get(i);
            if (whole.hasResiduals() && whole.rank() > 0) {
                pairs.add(new Pair(
                        errors.estimate(errors.whiten(series, true, whole), whole),
                        errors.estimate(errors.whiten(series, false, whole), whole)));
            }
        }
        return of(pairs, errors.design().size());
    }

    public static Halves of(List<Pair> pairs, int size) {
        List<double[]> differences = Lists.map(pairs, Pair::difference);
        MeanShift drift = MeanShift.of(differences, size);
        List<Pair> compared = IntStream.range(0, pairs.size())
                .filter(i -> Double.isFinite(differences.get(i)[drift.term()]))
                .mapToObj(pairs::get)
                .toList();
        ToDoubleFunction<Function<Pair, OwnEstimate>> median = half -> Vectors.median(compared.stream()
                .mapToDouble(pair -> half.apply(pair).slopes().get(drift.term()))
                .toArray());
        return new Halves(
                drift,
                median.applyAsDouble(Pair::first),
                median.applyAsDouble(Pair::second),
                IntStream.range(0, size)
                        .mapToDouble(j -> noise(pairs, differences, j))
                        .toArray(),
                Repeats.of(pairs));
    }

    /** A t variable has the variance ν/(ν - 2), which is taken out. */
    private static double noise(List<Pair> pairs, List<double[]> differences, int term) {
        double mean = MeanShift.of(MeanShift.column(differences, term), term, 1).mean();
        double[] squares = IntStream.range(0, pairs.size())
                .mapToDouble(i -> Math.pow(differences.get(i)[term] - mean, 2)
                        * Math.max(0, 1 - 2 / pairs.get(i).first().freedom()))
                .filter(Double::isFinite)
                .map(square -> Math.min(MOST_SQUARE, square))
                .toArray();
        double ratio = Vectors.sum(squares) / squares.length;
        return ratio > 1 + STANDARD_ERRORS * Math.sqrt(2.0 / squares.length) ? ratio : 1;
    }

    public double mostNoise() {
        return Arrays.stream(noise).max().orElse(1);
    }
}
