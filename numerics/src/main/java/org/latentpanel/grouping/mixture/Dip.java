package org.latentpanel.grouping.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.FixedPoint;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * Our own measure of the gap between two neighbouring groups: {@code 2 (ln L - ln L_unimodal)}. For the latter the
 * other groups stay as they are, and the pair is replaced by the best unimodal law on the line through its centres: a
 * mixture of uniforms that each have one end at the mode (Stephens, 2017).
 *
 * @param first the index in the mixture of one group, and {@code second} of the other
 */
public record Dip(int first, int second, double depth) {
    /** A dip this deep is a gap. Smooth spreads reach it in a few percent of draws. */
    public static final double GAP = 5;

    /** The points of the line from one centre to the other. */
    private static final int STEPS = 10;

    /** The line runs on beyond each centre by 1.5 times their distance, or by this many of the group's deviations. */
    private static final double DEVIATIONS = 3.5;

    /** A group that is this much wider than the distance holds the other within it. */
    private static final double ENGULFING = 3;

    /** The peaks to try, in steps from the first centre, the likeliest first. */
    private static final int[] PEAKS = {0, 10, 5, 2, 8, 1, 9, 3, 7, 4, 6, -1, 11};

    private static final double LEAST_GAIN = 0.005;
    private static final double PATIENCE = 50;
    private static final int MOST_CYCLES = 100;

    public boolean isGap() {
        return depth > GAP;
    }

    /** For each pair of neighbours on the centres' minimum spanning tree, in the metric of a typical unit's V + Ω. */
    static List<Dip> of(List<Evidence> sample, SlopeMixture mixture) {
        int size = mixture.size();
        Matrix scale = Matrix.zeros(size, size);
        double[] typical = Evidence.medianVariances(sample);
        for (int j = 0; j < size; j++) {
            scale.set(j, j, typical[j]);
        }
        Lists.of(mixture.groups(), mixture::root)
                .forEach(root -> scale.accumulate(1.0 / mixture.groups(), root.outer()));
        Matrix metric = Cholesky.of(scale).inverse();
        List<Dip> dips = new ArrayList<>();
        Set<Integer> joined = new TreeSet<>(List.of(0));
        while (joined.size() < mixture.groups()) {
            int[] nearest = joined.stream()
                    .flatMap(k -> IntStream.range(0, mixture.groups())
                            .filter(l -> !joined.contains(l))
                            .mapToObj(l -> new int[] {k, l}))
                    .min(Comparator.comparingDouble(pair -> metric.quadratic(direction(mixture, pair[0], pair[1]))))
                    .orElseThrow();
            joined.add(nearest[1]);
            dips.add(new Dip(nearest[0], nearest[1], depth(sample, mixture, nearest[0], nearest[1])));
        }
        return dips;
    }

    private static Matrix direction(SlopeMixture mixture, int from, int to) {
        return Matrix.vector(mixture.centre(to)).minus(Matrix.vector(mixture.centre(from)));
    }

    /** A group's Ω, split into its standard deviation along the line, in units of the distance, and the rest. */
    private record Split(double along, Matrix across) {
        static Split of(Matrix root, Matrix direction) {
            Matrix full = root.outer().plus(1e-9 * direction.dot(direction), Matrix.identity(root.rows()));
            double variance = 1 / direction.dot(Cholesky.of(full).solve(direction));
            return new Split(Math.sqrt(variance), full.plus(-variance, direction.outer()));
        }

        /** @param blur the standard deviation that is put back along the line */
        Precision precision(Matrix direction, double blur) {
            return new Precision(Cholesky.of(across.plus(blur * blur + 1e-9, direction.outer()))
                    .factor());
        }
    }

    private static double depth(List<Evidence> sample, SlopeMixture mixture, int first, int second) {
        Matrix direction = direction(mixture, first, second);
        List<Split> ends = List.of(Split.of(mixture.root(first), direction), Split.of(mixture.root(second), direction));
        if (!(Math.max(ends.get(0).along, ends.get(1).along) < ENGULFING)) {
            return 0;
        }
        IntUnaryOperator beyond = end -> (int) Math.ceil(STEPS * Math.max(1.5, DEVIATIONS * ends.get(end).along));
        int origin = beyond.applyAsInt(0);
        int points = origin + STEPS + beyond.applyAsInt(1) + 1;
        // Each point is blurred over its step, or very precise units would fall between the points. The peak is not.
        List<Precision> blurred = Lists.map(ends, end -> end.precision(direction, 0.5 / STEPS));
        List<Precision> sharp = Lists.map(ends, end -> end.precision(direction, 0));
        List<double[]> places = Lists.of(
                points,
                at -> Matrix.vector(mixture.centre(first))
                        .plus((double) (at - origin) / STEPS, direction)
                        .data());
        double share = mixture.shares()[first] + mixture.shares()[second];
        var posterior = new UnitPosterior(mixture);

        double[] rest = new double[sample.size()];
        // Where the two groups spread differently across the line, a point may have the nearer one's spread, or either.
        boolean unlike = mixture.size() > 1 && mixture.spread().kind() == Spread.Kind.OWN;
        List<double[][]> lines = Lists.of(unlike ? 2 : 1, end -> Vectors.zeros(points, rest.length));
        List<double[][]> peaks = Lists.of(lines.size(), end -> Vectors.zeros(PEAKS.length, rest.length));
        for (int i = 0; i < rest.length; i++) {
            Evidence unit = sample.get(i);
            double fitted = posterior.weigh(unit);
            rest[i] = Math.max(1e-300, 1 - posterior.probability[first] - posterior.probability[second]);
            for (int end = 0; end < lines.size(); end++) {
                Precision wide = blurred.get(end);
                Precision narrow = sharp.get(end);
                wide.moveTo(unit);
                narrow.moveTo(unit);
                for (int at = 0; at < points; at++) {
                    lines.get(end)[at][i] = share * relativeDensity(unit, wide, places.get(at), fitted);
                }
                for (int peak = 0; peak < PEAKS.length; peak++) {
                    peaks.get(end)[peak][i] =
                            share * relativeDensity(unit, narrow, places.get(origin + PEAKS[peak]), fitted);
                }
            }
        }
        double[][] nearer = new double[points][];
        Arrays.setAll(nearer, at -> lines.get(unlike && 2 * (at - origin) >= STEPS ? 1 : 0)[at]);
        double least = Double.POSITIVE_INFINITY;
        for (int peak = 0; peak < PEAKS.length && least > 0; peak++) {
            double[][] laws = uniforms(nearer, origin + PEAKS[peak]);
            for (int end = 0; end < lines.size(); end++) {
                laws = Vectors.concat(laws, peaks.get(end)[peak]);
                laws = unlike ? Vectors.concat(laws, uniforms(lines.get(end), origin + PEAKS[peak])) : laws;
            }
            least = Math.min(least, loss(laws, rest, least));
        }
        return Math.max(0, 2 * least);
    }

    /** The unit's t density around a place, over its density in the fitted mixture, whose log is given. */
    private static double relativeDensity(Evidence unit, Precision precision, double[] place, double fitted) {
        double distance = precision.pull(unit, place, 0, new double[place.length]);
        double log = precision.logFactor - (unit.freedom() + unit.rank()) / 2 * Math.log1p(distance / unit.freedom());
        return Math.exp(Math.min(200, log - fitted));
    }

    /** The units' densities under each uniform from the peak to a point of the line. */
    private static double[][] uniforms(double[][] line, int peak) {
        double[][] uniforms = new double[line.length][];
        for (int way = -1; way <= 1; way += 2) {
            double[] sum = new double[line[0].length];
            for (int at = peak; at >= 0 && at < line.length; at += way) {
                Vectors.addScaled(sum, 1, line[at]);
                uniforms[at] = Vectors.scaled(sum, 1.0 / (Math.abs(at - peak) + 1));
            }
        }
        return uniforms;
    }

    /**
     * The least of {@code -Σ_i ln(rest_i + Σ_m w_m f_mi)} over weights that sum to one, by EM on their roots. The
     * densities are relative to the fitted mixture's. A peak that cannot reach the rival is given up early.
     */
    private static double loss(double[][] densities, double[] rest, double rival) {
        Function<Matrix, FixedPoint.Move> step = roots -> {
            double total = roots.dot(roots);
            double[] mixed = rest.clone();
            for (int m = 0; m < densities.length; m++) {
                Vectors.addScaled(mixed, roots.get(m) * roots.get(m) / total, densities[m]);
            }
            double loss = -Arrays.stream(mixed).map(Math::log).sum();
            Arrays.setAll(mixed, i -> 1 / mixed[i]);
            Matrix gains = Matrix.cross(densities, mixed);
            Matrix next =
                    Matrix.of(densities.length, 1, (m, unused) -> Math.abs(roots.get(m)) * Math.sqrt(gains.get(m)));
            return new FixedPoint.Move(loss, next.times(1 / next.norm()));
        };
        return FixedPoint.descend(
                        step,
                        Matrix.of(densities.length, 1, (m, unused) -> 1 / Math.sqrt(densities.length)),
                        loss -> Math.max(LEAST_GAIN, (loss - rival) / PATIENCE),
                        MOST_CYCLES)
                .objective();
    }
}
