package org.latentpanel.results.prediction;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.results.SavedState;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.UnitLoss;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.factors.Factors;

/** Factors in a saved result, and prediction beside them. A new unit need not have all periods. */
public final class SavedFactors {
    private static final String PERIODS = "factorPeriods";
    private static final String CLASSIFYING = "classifyingFactors";
    private static final String FINAL = "factors";

    private SavedFactors() {}

    public static Parameters of(Panel panel, Within within, Factors classifying, Factors last) {
        return of(panel, new SavedState.Transformations(within, within), classifying, last);
    }

    public static Parameters of(Panel panel, SavedState.Transformations within, Factors classifying, Factors last) {
        int[] periods = panel.periods();
        return Parameters.of(within.classifying(), within.byGroup())
                .forThesePeriods()
                .with(PERIODS, Matrix.of(periods.length, 1, (t, unused) -> periods[t]))
                .with(
                        CLASSIFYING,
                        Matrix.of(
                                classifying.count(),
                                periods.length,
                                (j, t) -> classifying.basis()[j][t]))
                .with(FINAL, Matrix.of(last.count(), periods.length, (j, t) -> last.basis()[j][t]));
    }

    /**
     * @param design a unit's outcome and regressors, net of the effects
     * @param power of T in the divisor of a unit's loss
     */
    public static Predictor predictor(SavedState state, Fn<Series, Series> design, int power) {
        return Predictor.ofLeastSquares(
                series -> UnitLoss.of(
                        net(state, CLASSIFYING, design.apply(series)).projected(), power),
                (series, group) -> net(state, FINAL, design.apply(series)).projected());
    }

    private static NetSeries net(SavedState state, String name, Series series) {
        Matrix factors = state.matrix(name);
        int[] slots = series.slots(Arrays.stream(state.matrix(PERIODS).data())
                .mapToInt(period -> (int) period)
                .toArray());
        double[][] columns = IntStream.range(0, factors.rows())
                .mapToObj(j -> Arrays.stream(slots)
                        .mapToDouble(slot -> factors.get(j, slot))
                        .toArray())
                .toArray(double[][]::new);
        double[][] own = state.within().classifying().effects().columns(series.periods());
        return new NetSeries(
                series.id(),
                series.periods(),
                series.outcome(),
                series.regressors(),
                Projection.onto(Vectors.concat(own, columns)).basis());
    }

    /** A unit's regression beside the factors by which units were classified, which are not yet removed. */
    public static Fn<Series, NetSeries> classifying(SavedState state, Fn<Series, Series> design) {
        return series -> net(state, CLASSIFYING, design.apply(series));
    }
}
