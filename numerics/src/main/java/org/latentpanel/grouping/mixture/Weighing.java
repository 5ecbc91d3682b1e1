package org.latentpanel.grouping.mixture;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Digest;
import org.latentpanel.statistics.errors.ErrorModel;
import org.latentpanel.statistics.errors.WhiteRegression;

/**
 * Reduces a unit's rows to its {@link Evidence}, which is all that the mixture uses: the estimate {@code b_i =
 * (X'X)⁻¹X'y}, in whitened variables, and its precision {@code V_i⁻¹ = X'X/σ_i²}, as the {@code ErrorModel} adjusts it.
 *
 * @param scale what each regressor is divided by, so that the mixture does not depend on their units
 * @param corrections the error model of each regression that corrects for bias
 */
public record Weighing(
        ErrorModel errors,
        double[] scale,
        Strays strays,
        List<ErrorModel> corrections,
        double meanWeight,
        TraitScale traits)
        implements Serializable {
    /** @param sample the GLS regressions of units that pass {@link #canSteer} */
    public static Weighing of(
            ErrorModel errors, List<WhiteRegression> sample, List<ErrorModel> corrections, double meanWeight) {
        double[] scale = new double[errors.design().size()];
        Arrays.setAll(scale, j -> {
            double typical = Vectors.median(sample.stream()
                    .mapToDouble(unit -> Math.pow(unit.root().column(j).norm(), 2) / errors.variance(unit))
                    .filter(value -> value > 0)
                    .toArray());
            return typical > 0 ? Math.sqrt(typical) : 1;
        });
        return new Weighing(
                errors,
                scale,
                Strays.of(Lists.map(sample, unit -> Evidence.of(unit, unit, errors, scale))),
                corrections,
                meanWeight,
                TraitScale.NONE);
    }

    public Weighing with(TraitScale others) {
        return new Weighing(errors, scale, strays, corrections, meanWeight, others);
    }

    public Weighing uncorrected() {
        var plain = new ErrorModel(
                errors.design().uncorrected(),
                errors.persistence(),
                errors.variances(),
                errors.inflation(),
                errors.shared());
        return new Weighing(plain, scale, strays, List.of(), meanWeight, traits);
    }

    /** Whether a unit may enter the likelihood. One that fits without error would pin a centre to itself. */
    public static boolean canSteer(WhiteRegression unit) {
        return unit.rank() > 0 && !unit.isExact();
    }

    /** For a unit of the sample, without the corrections. */
    public Evidence of(WhiteRegression unit) {
        Evidence plain = Evidence.of(unit, unit, errors, scale);
        return plain.with(strays.logDensity(plain), 1, Double.NaN, List.of(), Evidence.NO_CELLS);
    }

    public Evidence of(Series series) {
        WhiteRegression unit = errors.whiten(series);
        Evidence plain = Evidence.of(unit, unit, errors, scale);
        double weight = canSteer(unit) && !series.hasGrossCells() ? weight(series) : 0;
        double cluster = series.clusters(series.periods()).map(own -> own[0]).orElse(Double.NaN);
        return plain.with(
                        strays.logDensity(plain),
                        weight,
                        cluster,
                        corrections.isEmpty()
                                ? List.of()
                                : Lists.map(
                                        corrections, other -> Evidence.of(other.whiten(series), unit, errors, scale)),
                        errors.design().periods().length > 0
                                ? errors.leastSquares(series).data()
                                : Evidence.NO_CELLS)
                .withTraits(traits.apply(series));
    }

    /** The evidence that was added to these digests, in blocks. */
    public Units<List<Evidence>> evidenceIn(Digest digest) {
        int size = scale.length;
        int others = corrections.size();
        int plain = errors.design().periods().length > 0 ? size : 0;
        int count = traits.count();
        return digest.added(numbers -> Evidence.read(numbers, size, others, plain, count));
    }

    /** The user's weights say how much a unit counts in a centre, whatever its precision. */
    double weight(Series series) {
        return Weights.mean(series) / meanWeight;
    }

    public Matrix toDataUnits(double[] slopes) {
        double[] values = new double[scale.length];
        for (int j = 0; j < values.length; j++) {
            values[j] = slopes[j] / scale[j];
        }
        return Matrix.vector(values);
    }

    public double[] fromDataUnits(Matrix slopes) {
        return Matrix.of(scale.length, 1, (j, unused) -> slopes.get(j) * scale[j])
                .data();
    }
}
