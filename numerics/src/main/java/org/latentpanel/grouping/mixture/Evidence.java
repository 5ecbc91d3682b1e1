package org.latentpanel.grouping.mixture;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.exec.Pack;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.errors.ErrorModel;
import org.latentpanel.statistics.errors.MeanShift;
import org.latentpanel.statistics.errors.OwnEstimate;
import org.latentpanel.statistics.errors.WhiteRegression;

/**
 * A unit's own estimate b_i ({@code own}) and its precision V_i⁻¹ ({@code gram = root' root}), which are all that the
 * mixture sees of it: {@code b_i ~ t(β_i, V_i)} on {@code freedom} degrees. V_i⁻¹ may be singular, so a unit counts for
 * what it identifies.
 *
 * @param strayDensity its log density in the outlier component, {@link Strays}, less the constant of its t density
 * @param weight of its log likelihood; zero if the unit is classified but kept out of the fit (it does not "steer")
 * @param cluster for the standard errors; NaN if the unit is its own
 * @param corrections the same from the regressions that correct for bias, on half panels or with leads and lags
 * @param plain beside period effects, the unit's least squares net of them; otherwise without cells
 * @param traits those that predict membership, standardised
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
        double[] plain,
        double[] traits)
        implements Serializable {
    static final double[] NO_CELLS = new double[0];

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
        double deviation = Math.sqrt(errors.variance(whole));
        for (int a = 0; a < size; a++) {
            own[a] = unit.own().get(a) * scale[a];
            for (int b = a; b < size; b++) {
                root[a * size + b] /= deviation * scale[b];
            }
        }
        return new Evidence(
                own,
                gram(root, size),
                root,
                unit.rank(),
                errors.freedom(whole),
                Double.NEGATIVE_INFINITY,
                1,
                Double.NaN,
                List.of(),
                NO_CELLS,
                NO_CELLS);
    }

    private static double[] gram(double[] root, int size) {
        double[] gram = new double[size * size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                double sum = 0;
                for (int a = 0; a <= j; a++) {
                    sum += root[a * size + i] * root[a * size + j];
                }
                gram[i * size + j] = sum;
                gram[j * size + i] = sum;
            }
        }
        return gram;
    }

    Evidence with(double density, double share, double among, List<Evidence> others, double[] leastSquares) {
        return new Evidence(own, gram, root, rank, freedom, density, share, among, others, leastSquares, traits);
    }

    Evidence withTraits(double[] values) {
        return values.length == 0
                ? this
                : new Evidence(
                        own, gram, root, rank, freedom, strayDensity, weight, cluster, corrections, plain, values);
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

    public <S> void putIn(Pack<S> pack) {
        pack.put(own)
                .put(root)
                .put(rank)
                .put(freedom)
                .put(strayDensity)
                .put(weight)
                .put(cluster)
                .put(plain)
                .put(traits);
        for (Evidence other : corrections) {
            other.putIn(pack);
        }
    }

    /**
     * @param size the number of slopes, {@code corrections} of further regressions, {@code plain} of least-squares
     *     estimates, and {@code count} of traits
     */
    static <S> Evidence read(Pack.Reader<S> numbers, int size, int corrections, int plain, int count) {
        double[] own = numbers.next(size);
        double[] root = numbers.next(size * size);
        int rank = (int) numbers.next();
        double freedom = numbers.next();
        double strayDensity = numbers.next();
        double weight = numbers.next();
        double cluster = numbers.next();
        double[] leastSquares = plain == 0 ? NO_CELLS : numbers.next(plain);
        double[] traits = count == 0 ? NO_CELLS : numbers.next(count);
        Evidence[] others = new Evidence[corrections];
        for (int at = 0; at < corrections; at++) {
            others[at] = read(numbers, size, 0, 0, 0);
        }
        return new Evidence(
                own,
                gram(root, size),
                root,
                rank,
                freedom,
                strayDensity,
                weight,
                cluster,
                List.of(others),
                leastSquares,
                traits);
    }
}
