package org.latentpanel.statistics.errors;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.NetSeries;

/**
 * Whether GLS changes the slopes, and not only their precision: a {@link MeanShift} test of each unit's {@code b_OLS -
 * b_GLS}. If the regressors are strictly exogenous the two differ by chance alone (Hausman, 1978). They differ on
 * average if a regressor is measured with noise, if lags are missing, or if past errors move a regressor.
 *
 * @param shift of plain minus whitened, over the plain estimate's standard error
 * @param whitened the units' median whitened estimate of the slope that shifts most, and {@code plain} the other
 * @param nearUnitRoot whether whitening all but differences the data
 */
public record WhiteningEffect(MeanShift shift, double whitened, double plain, boolean nearUnitRoot) {
    private static final double OF_SLOPE = 0.2;
    private static final double OF_NOISE = 0.05;

    /**
     * Both regressions are fitted to the whitened fit's residuals, which gives the same difference. Beside period
     * effects the regressors are first taken net of their period means: the error of those effects, which all units
     * share, would otherwise pass for a shift.
     *
     * @param typed the model of the regression that the whitened one stands in for
     * @param sample of units without gross cells
     */
    public static WhiteningEffect of(ErrorModel errors, ErrorModel typed, List<Series> sample) {
        UnitDesign design = errors.design();
        int width = design.size() + design.common();
        var first = UnitDesign.of(design.regression(), width, design.errors());
        var second = UnitDesign.of(design.regression(), width, typed.design().errors());
        List<NetSeries> units = Lists.map(sample, errors::regression);
        double[][] means = periodMeans(units, design.periods(), width);
        List<double[]> differences = new ArrayList<>();
        List<double[]> before = new ArrayList<>();
        List<double[]> after = new ArrayList<>();
        for (int i = 0; i < units.size(); i++) {
            WhiteRegression whole = errors.whiten(units.get(i));
            if (!whole.hasResiduals()) {
                continue;
            }
            Function<NetSeries, NetSeries> rest = unit -> {
                NetSeries net = errors.shared().removeFrom(unit, design.size());
                double[] residuals = Vectors.residuals(net.y(), Arrays.copyOf(net.x(), design.size()), whole.own());
                return new NetSeries(
                        net.id(), net.periods(), residuals, without(net, means, design.periods()), net.nuisance());
            };
            WhiteRegression white = WhiteRegression.of(rest.apply(units.get(i)), first, whole.errors());
            NetSeries wide = typed.regression(sample.get(i));
            WhiteRegression other = WhiteRegression.of(rest.apply(wide), second, typed.errorsOf(wide));
            double[] variances =
                    new OwnEstimate(other.own(), other.root().transpose().outer(), 0).variances();
            Matrix gap = other.own().minus(white.own());
            Matrix own = whole.gram().maskUnidentified(whole.own());
            Matrix slopes = Matrix.of(
                    width,
                    1,
                    (j, unused) -> j < design.size()
                            ? own.get(j)
                            : errors.shared().estimate().get(j - design.size()));
            double variance = errors.variance(whole);
            differences.add(IntStream.range(0, width)
                    .mapToDouble(j -> gap.get(j) / Math.sqrt(variance * variances[j]))
                    .toArray());
            before.add(slopes.plus(0, Matrix.vector(variances)).data());
            after.add(slopes.plus(gap).plus(0, Matrix.vector(variances)).data());
        }
        MeanShift shift = MeanShift.of(differences, width);
        return new WhiteningEffect(
                shift,
                Vectors.median(MeanShift.column(before, shift.term())),
                Vectors.median(MeanShift.column(after, shift.term())),
                errors.persistence().isNearOne());
    }

    /** Of the first {@code width} regressors, which are net of the units' effects. */
    private static double[][] periodMeans(List<NetSeries> units, int[] periods, int width) {
        double[][] means = Vectors.zeros(periods.length == 0 ? 0 : width, periods.length);
        double[] weights = new double[periods.length];
        for (NetSeries unit : periods.length == 0 ? List.<NetSeries>of() : units) {
            for (int t = 0; t < unit.periods().length; t++) {
                int slot = Arrays.binarySearch(periods, unit.periods()[t]);
                double root = unit.nuisance()[0][t];
                weights[slot] += root * root;
                for (int j = 0; j < width; j++) {
                    means[j][slot] += root * unit.x()[j][t];
                }
            }
        }
        for (double[] column : means) {
            Arrays.setAll(column, slot -> weights[slot] > 0 ? column[slot] / weights[slot] : 0);
        }
        return means;
    }

    private static double[][] without(NetSeries unit, double[][] means, int[] periods) {
        double[][] x = unit.x().clone();
        for (int j = 0; j < means.length; j++) {
            x[j] = x[j].clone();
            for (int t = 0; t < x[j].length; t++) {
                x[j][t] -= unit.nuisance()[0][t] * means[j][Arrays.binarySearch(periods, unit.periods()[t])];
            }
        }
        return x;
    }

    /**
     * Whether the shift is clear, and large beside either the units' noise or their slope. Near a unit root the test
     * has little power, and a large shift is enough.
     */
    public boolean changesAnswer() {
        boolean large = Math.abs(plain - whitened) > OF_SLOPE * Math.abs(plain) && Math.abs(shift.mean()) > OF_NOISE;
        return shift.matters() || (large && (nearUnitRoot || shift.pValue() < MeanShift.RARE));
    }
}
