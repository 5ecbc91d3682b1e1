package org.latentpanel.statistics.factors;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Moments;

/** Starting values for least squares beside factors, whose objective has local minima. */
final class SlopeStarts {
    private static final int RANDOM = 2;
    private static final int REWEIGHTINGS = 5;
    private static final int COMPONENTS = 12;

    private static final int MOST_SCANNED = 3;
    private static final List<Double> REACHES =
            List.of(-3.0, -2.2, -1.6, -1.2, -0.9, -0.6, -0.3, 0.0, 0.3, 0.6, 0.9, 1.2, 1.6, 2.2, 3.0);

    private SlopeStarts() {}

    /**
     * Pooled least squares, zero, least squares net of the variables' own principal components, any that the caller
     * knows, and random points around the first and third.
     */
    static List<Matrix> plain(Units<Series> units, int count, long seed, List<Matrix> known) {
        Moments pooled = QuasiLikelihood.moments(units, Projection.onto());
        int size = pooled.size();
        List<Matrix> starts = new ArrayList<>(List.of(pooled.minimiser()));
        if (count == 0) {
            return starts;
        }
        Matrix scales = Matrix.of(
                size,
                1,
                (j, unused) -> Math.sqrt(pooled.squares() / (pooled.gram().get(j, j) + Double.MIN_NORMAL)));
        Factors shared = Factors.of(
                units.flatMap(series -> IntStream.rangeClosed(0, size)
                        .mapToObj(j -> Vectors.scaled(series.values()[j], j == 0 ? 1 : scales.get(j - 1)))
                        .iterator()),
                count);
        starts.addAll(List.of(
                Matrix.zeros(size, 1),
                QuasiLikelihood.moments(units, shared.projection()).minimiser()));
        starts.addAll(known);
        var random = new SplittableRandom(seed);
        for (int start = 0; start < RANDOM; start++) {
            Matrix centre = starts.get(2 * start);
            starts.add(Matrix.of(
                    size, 1, (j, unused) -> centre.get(j) + scales.get(j) * random.nextGaussian() / Math.sqrt(size)));
        }
        return starts;
    }

    /**
     * Two estimates that are consistent and have no local minima: that of least nuclear norm (Moon and Weidner, 2018),
     * and pooled CCE (Pesaran, 2006).
     */
    static List<Matrix> convex(Units<Series> units) {
        double[][] sums = units.reduce(
                input -> {
                    double[][] total = new double[0][];
                    while (input.hasNext()) {
                        total = added(total, input.next().values());
                    }
                    return total;
                },
                SlopeStarts::added);
        return List.of(
                leastNuclearNorm(units),
                QuasiLikelihood.moments(units, Projection.onto(sums)).minimiser());
    }

    /**
     * The dips of the objective along each of a few slopes, around pooled least squares and as far as would treble its
     * residuals.
     */
    static List<Matrix> scanned(Units<Series> units, ToDoubleFunction<Matrix> objective) {
        Moments pooled = QuasiLikelihood.moments(units, Projection.onto());
        Matrix variances = Cholesky.of(pooled.gram()).inverse();
        List<Matrix> dips = new ArrayList<>();
        for (int j = 0; j < pooled.size() && pooled.size() <= MOST_SCANNED; j++) {
            Matrix step =
                    variances.column(j).times(Math.sqrt(pooled.minimum() / (variances.get(j, j) + Double.MIN_NORMAL)));
            List<Matrix> points = Lists.map(REACHES, reach -> pooled.minimiser().plus(reach, step));
            double[] values = points.stream().mapToDouble(objective).toArray();
            IntStream.range(0, values.length)
                    .filter(at -> values[at]
                            <= Math.min(values[Math.max(0, at - 1)], values[Math.min(values.length - 1, at + 1)]))
                    .forEach(at -> dips.add(points.get(at)));
        }
        return dips;
    }

    private static double[][] added(double[][] total, double[][] values) {
        double[][] sum =
                total.length > 0 || values.length == 0 ? total : Vectors.zeros(values.length, values[0].length);
        for (int j = 0; j < values.length; j++) {
            Vectors.addScaled(sum[j], 1, values[j]);
        }
        return sum;
    }

    /**
     * By least squares with the weights (E'E)^(-1/2) of the last residuals E. Only the leading components are told
     * apart; the rest weigh as the last of those does.
     */
    private static Matrix leastNuclearNorm(Units<Series> units) {
        Matrix slopes = QuasiLikelihood.moments(units, Projection.onto()).minimiser();
        for (int round = 0; round < REWEIGHTINGS; round++) {
            Matrix current = slopes;
            Factors leading = Factors.of(units.map(series -> series.residuals(current)), COMPONENTS);
            double[] values = leading.eigenvalues();
            long kept = Math.min(
                    leading.count(),
                    Arrays.stream(values)
                            .filter(value -> value > 1e-12 * values[0])
                            .count());
            slopes = Moments.sum(units, series -> {
                        double[][] weighted = new double[series.values().length][];
                        Arrays.setAll(weighted, j -> series.values()[j].clone());
                        for (int r = 0; r < kept; r++) {
                            double share = Math.pow(values[(int) kept - 1] / values[r], 0.25) - 1;
                            for (double[] column : weighted) {
                                Vectors.addScaled(
                                        column, share * Vectors.dot(column, leading.basis()[r]), leading.basis()[r]);
                            }
                        }
                        return Moments.ofProducts(Matrix.cross(weighted, weighted));
                    })
                    .minimiser();
        }
        return slopes;
    }
}
