package org.latentpanel.results.prediction;

import java.io.Serializable;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.grouping.Grouping;
import org.latentpanel.grouping.classo.Assignment;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.results.SavedState;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.UnitLoss;

/** A fitted model as it applies to one unit, which need not have been in the sample. */
public record Predictor(Fn.Two<Series, SavedState, Assignment> rule, Residuals residuals) implements Serializable {
    /** Gives the residuals, as the one variable of a series on those rows that have one. */
    @FunctionalInterface
    public interface Residuals extends Serializable {
        Series of(Series series, int group, Matrix coefficients);
    }

    /**
     * @param loss by which the fit classified its units
     * @param regression of a unit in a group, from which the residuals come
     */
    public static Predictor ofLeastSquares(Fn<Series, UnitLoss> loss, Fn.Two<Series, Integer, NetSeries> regression) {
        return new Predictor((series, state) -> assign(loss.apply(series), state), (series, group, coefficients) -> {
            NetSeries net = regression.apply(series, group);
            double[] residuals = net.residuals(coefficients);
            return new Series(series.id(), net.periods(), new double[][] {residuals}, group)
                    .rows(0, residuals.length > net.nuisance().length ? residuals.length : 0);
        });
    }

    private static Assignment assign(UnitLoss loss, SavedState state) {
        Grouping grouping = state.grouping();
        return (grouping != null
                        ? grouping
                        : Grouping.bestFit(Lists.map(
                                state.coefficients(),
                                all -> all.block(0, 0, loss.moments().size(), 1))))
                .assign(loss);
    }
}
