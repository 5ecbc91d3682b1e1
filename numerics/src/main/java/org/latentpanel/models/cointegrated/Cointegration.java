package org.latentpanel.models.cointegrated;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.UnitLoss;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.Endogeneity;
import org.latentpanel.statistics.inference.Equation;
import org.latentpanel.statistics.inference.LeadsAndLags;
import org.latentpanel.statistics.inference.LongRun;

/**
 * One unit's cointegrating regression {@code y_t = β'x_t + γ'z_t + effects + u_t}, static or with leads and lags of Δx
 * (Huang, 2018, chapter 1). A series holds y, then {@code size} I(1) regressors x, then the stationary covariates z.
 */
record Cointegration(int size, int leadsLags, Within within) implements Serializable {
    Effects effects() {
        return within.effects();
    }

    /** y and x net of the effects and the covariates. */
    NetSeries plain(Series series) {
        Projection nuisance = Projection.onto(
                Vectors.concat(within.nuisance(series), series.variables(1 + size, series.values().length)));
        return NetSeries.of(series, size, nuisance);
    }

    /** Also net of Δx and its leads and lags (Huang, 2018, equation 10), on the rows that have them all. */
    NetSeries dynamic(Series series) {
        return plain(LeadsAndLags.appended(series, size, leadsLags));
    }

    /** The rows that have Δx: their static regression, and Δx net of its drift and of the same nuisance terms. */
    record Differenced(NetSeries net, double[][] changes) {
        boolean isEmpty() {
            return net.y().length <= net.nuisance().length;
        }

        double[] errors(Matrix coefficients) {
            return net.residuals(coefficients);
        }

        Endogeneity endogeneity(double[] errors, LongRun longRun, double rho) {
            return new Endogeneity(errors, changes, net.periods(), longRun, rho);
        }
    }

    Differenced differenced(Series series) {
        int width = series.values().length;
        Series rows = LeadsAndLags.appended(series, size, 0);
        NetSeries net = plain(rows.withValues(rows.variables(0, width)));
        return new Differenced(
                net, new Projection(net.nuisance()).residuals(Effects.demeaned(rows.variables(width, width + size))));
    }

    /** The unit's own slopes on the stationary covariates, given its group's on x; NaN where not identified. */
    Matrix covariateSlopes(Series net, Matrix coefficients) {
        Moments moments = Moments.of(net.residuals(coefficients), net.variables(1 + size, net.values().length));
        return Cholesky.of(moments.gram()).maskUnidentified(moments.minimiser());
    }

    NetSeries classifying(Series net, boolean dynamic) {
        return dynamic ? dynamic(net) : plain(net);
    }

    /** H = X'M₂X/T², and the penalty's matrix X'X/T² (equation 7). */
    UnitLoss loss(Series net, boolean dynamic) {
        double[][] x = net.variables(1, 1 + size);
        return UnitLoss.of(classifying(net, dynamic), 2).withSpread(Matrix.cross(x, x));
    }

    /**
     * Dynamic GLS. Units are classified beside the current change of x alone, which spares their rows. The whole window
     * of leads and lags then corrects the centres.
     */
    UnitDesign design() {
        boolean shares = UnitDesign.canShare(within);
        Within removed = shares ? within.ownPart() : within;
        Fn<Series, Series> whole =
                series -> within.effects() == Effects.CCE ? withOwnShocks(series) : removed.apply(series);
        Fn.Two<Series, Integer, NetSeries> regression = (net, window) -> {
            double[][] nuisance = Vectors.concat(removed.nuisance(net), net.variables(1 + size, net.values().length));
            return LeadsAndLags.added(
                            new NetSeries(net.id(), net.periods(), net.outcome(), net.variables(1, 1 + size), nuisance),
                            window)
                    .inCategory(shares ? net.tags().category() : 0);
        };
        List<UnitDesign.Correction> wide =
                List.of(new UnitDesign.Correction(1, 1, series -> regression.apply(whole.apply(series), leadsLags)));
        return new UnitDesign(
                series -> regression.apply(removed.apply(series), 0),
                size,
                0,
                shares ? within.cells() : new int[0],
                UnitDesign.Errors.AUTOREGRESSIVE,
                wide,
                shares ? UnitDesign.Role.ESTIMATES : UnitDesign.Role.GROUPS_ONLY);
    }

    /**
     * With each regressor net of the period means by a regression in changes, so that Δx is the unit's own shock, which
     * is what its errors go with. The residual of a regression in levels would have other changes. The means stay among
     * the nuisance terms, so the slopes are the same.
     */
    private Series withOwnShocks(Series series) {
        double[][] means = within.nuisance(series);
        Series levels = series.withValues(Vectors.concat(series.variables(1, 1 + size), means));
        Series changes = levels.withValues(
                        Arrays.stream(levels.values()).map(levels::differenced).toArray(double[][]::new))
                .complete();
        double[][] shocks = Effects.demeaned(changes.variables(size, changes.values().length));
        double[][] values = series.values().clone();
        for (int j = 0; j < size && changes.length() > 0; j++) {
            values[1 + j] = Vectors.residuals(
                    values[1 + j],
                    means,
                    Moments.of(changes.values()[j], shocks).minimiser());
        }
        return series.withValues(values);
    }

    /** Standard errors of the covariates' slopes, by Huang's theorem 6. Those on x converge too fast to matter. */
    double[] covariateErrors(Series net, Matrix coefficients, LongRun longRun) {
        double[][] z = net.variables(1 + size, net.values().length);
        var equation = Equation.of(net.periods(), net.residuals(coefficients), z, within.nuisance(net).length);
        Cholesky gram = Cholesky.of(Matrix.cross(z, z));
        double[][] scores = equation.scores(equation.residuals(gram.solve(Matrix.cross(z, equation.y()))));
        double spare = net.length() - equation.absorbed() - gram.rank();
        Matrix covariance = gram.inverse()
                .sandwich(longRun.of(scores, net.periods()).twoSided())
                .times(spare > 0 ? Math.pow(net.length(), 2) / spare : Double.NaN);
        return gram.maskUnidentified(Matrix.of(z.length, 1, (j, unused) -> Math.sqrt(covariance.get(j, j))))
                .data();
    }
}
