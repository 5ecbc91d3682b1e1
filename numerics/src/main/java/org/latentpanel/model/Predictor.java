package org.latentpanel.model;

import java.io.Serializable;
import java.util.List;
import org.latentpanel.classo.UnitLoss;
import org.latentpanel.exec.Fn;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.panel.NetSeries;
import org.latentpanel.panel.Series;

/** A fitted model as it applies to one unit, which need not have been in the sample. */
public interface Predictor extends Serializable {
    /** The loss by which the fit classified its units. */
    UnitLoss loss(Series series);

    /** The residuals, as the one variable of a series on those rows that have one. */
    Series residuals(Series series, int group);

    /** For models that classify by a regression and take their residuals from another. */
    static Predictor of(
            Fn<Series, UnitLoss> loss, Fn.Two<Series, Integer, NetSeries> regression, List<Matrix> coefficients) {
        return new Predictor() {
            private static final long serialVersionUID = 1L;

            @Override
            public UnitLoss loss(Series series) {
                return loss.apply(series);
            }

            @Override
            public Series residuals(Series series, int group) {
                NetSeries net = regression.apply(series, group);
                double[] residuals = Vectors.residuals(net.y(), net.x(), coefficients.get(group));
                return new Series(series.id(), net.periods(), new double[][] {residuals}, group)
                        .rows(0, residuals.length > net.nuisance().length ? residuals.length : 0);
            }
        };
    }
}
