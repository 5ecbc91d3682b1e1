package org.latentpanel.structure;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.Pack;
import org.latentpanel.exec.Packing;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.noise.ErrorModel;
import org.latentpanel.noise.MeanShift;
import org.latentpanel.noise.OwnEstimate;
import org.latentpanel.noise.WhiteRegression;

/**
 * What one unit says of its slopes: {@code own} is t-distributed around them, with the inverse scale {@code gram =
 * root' root}. That may be singular, so a unit counts for what it identifies.
 *
 * @param strayDensity its log density if it belongs to no group, less the constant of its t density
 * @param weight of its log likelihood; zero if it does not steer
 * @param cluster NaN if it is one of its own
 * @param corrections the same from the design's other regressions
 * @param plain beside period effects, the unit's least squares net of them; otherwise without cells
 */
public record Evidence(
        double[] own,
        double[] gram,
        double[] root,
        int rank,
        double freedom,
        double strayDensity,
        double weight,
        double cluster,
        List<Evidence> corrections,
        double[] plain)
        implements Serializable {
    static final double[] NO_CELLS = new double[0];

    private static final int BLOCK = 1_024;

    /**
     * The density of the outlier component is left at zero; {@link Weighing} fills it in.
     *
     * @param whole the regression whose variance is the unit's, where {@code unit} is one of the corrections
     * @param scale what each regressor is divided by
     */
    static Evidence of(WhiteRegression unit, WhiteRegression whole, ErrorModel errors, double[] scale) {
        int size = scale.length;
        double[] root = errors.inflation().applyTo(unit).data();
        double[] own = new double[size];
        double[] gram = new double[size * size];
        double deviation = Math.sqrt(errors.variance(whole));
        for (int a = 0; a < size; a++) {
            own[a] = unit.own().get(a) * scale[a];
            for (int b = a; b < size; b++) {
                root[a * size + b] /= deviation * scale[b];
            }
            for (int i = a; i < size; i++) {
                for (int j = a; j < size; j++) {
                    gram[i * size + j] += root[a * size + i] * root[a * size + j];
                }
            }
        }
        return new Evidence(
                own,
                gram,
                root,
                unit.rank(),
                errors.freedom(whole),
                Double.NEGATIVE_INFINITY,
                1,
                Double.NaN,
                List.of(),
                NO_CELLS);
    }

    Evidence with(double density, double share, double among, List<Evidence> others, double[] leastSquares) {
        return new Evidence(own, gram, root, rank, freedom, density, share, among, others, leastSquares);
    }

    boolean steers() {
        return weight > 0;
    }

    public OwnEstimate estimate() {
        return new OwnEstimate(Matrix.vector(own), new Matrix(own.length, own.length, gram), freedom);
    }

    /** For each slope, the median variance among the units that identify it; one if none does. */
    static double[] medianVariances(List<Evidence> sample) {
        List<double[]> variances = Lists.map(sample, unit -> unit.estimate().variances());
        return IntStream.range(0, sample.get(0).own.length)
                .mapToDouble(j -> Vectors.median(MeanShift.column(variances, j)))
                .map(median -> median > 0 ? median : 1)
                .toArray();
    }

    /** The trace of the inverse scale. */
    double information() {
        return new Matrix(own.length, own.length, gram).trace();
    }

    /** The units in blocks, cached. */
    public static Units<List<Evidence>> blocks(Units<Evidence> units, long count) {
        return units.cache(count, new Packed()).view(input -> Iterators.chunks(input, BLOCK));
    }

    /** The shared part is the number of slopes. */
    private static final class Packed implements Packing<Evidence, Integer> {
        private static final long serialVersionUID = 1L;

        @Override
        public void pack(Evidence unit, Pack<Integer> pack) {
            put(unit, pack);
            pack.name("", unit.own.length);
        }

        private static void put(Evidence unit, Pack<Integer> pack) {
            pack.put(unit.corrections.size())
                    .put(unit.own)
                    .put(unit.gram)
                    .put(unit.root)
                    .put(unit.rank, unit.freedom, unit.strayDensity, unit.weight, unit.cluster);
            unit.corrections.forEach(other -> put(other, pack));
            pack.put(unit.plain.length).put(unit.plain);
        }

        @Override
        public Evidence unpack(String name, Integer size, Pack.Reader numbers) {
            int corrections = (int) numbers.next();
            return new Evidence(
                    numbers.next(size),
                    numbers.next(size * size),
                    numbers.next(size * size),
                    (int) numbers.next(),
                    numbers.next(),
                    numbers.next(),
                    numbers.next(),
                    numbers.next(),
                    corrections == 0 ? List.of() : Lists.of(corrections, unused -> unpack(name, size, numbers)),
                    numbers.next((int) numbers.next()));
        }
    }
}
