package org.latentpanel.models.ecm;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.data.Series;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;

/**
 * One unit's error-correction regression {@code Δy_t = αβ'y_{t-1} + ε_t}, with its short-run terms concentrated out
 * (Johansen, 1991): both Δy_t and y_{t-1} are net of the lagged changes and of any constant.
 *
 * @param changes a column a variable, as are {@code levels}
 * @param absorbed the coefficients that each equation has spent on short-run terms
 */
record Vecm(int[] periods, double[][] changes, double[][] levels, int absorbed) {
    private static final double LEAST_UNEXPLAINED = 1e-9;

    /** The shape of a unit's system: the order of its VAR in levels, and whether it has an unrestricted constant. */
    record Form(int lags, Effects effects) implements Serializable {
        Vecm of(Series series) {
            return concentrated(series, 0, -1);
        }

        /**
         * On the rows that also have {@code leads} leads and lags of the changes of the variables from {@code first}
         * on.
         * The result has those as further columns of {@link #changes}; with negative leads there are none.
         */
        Vecm concentrated(Series series, int first, int leads) {
            int size = series.values().length;
            double[][] changes =
                    Arrays.stream(series.values()).map(series::differenced).toArray(double[][]::new);
            List<double[]> columns = new ArrayList<>(List.of(changes));
            for (int j = first; j < size; j++) {
                for (int lag = -leads; lag <= leads; lag++) {
                    columns.add(series.lagged(changes[j], lag));
                }
            }
            int extended = columns.size();
            Arrays.stream(series.values()).forEach(level -> columns.add(series.lagged(level, 1)));
            for (int lag = 1; lag < lags; lag++) {
                for (double[] change : changes) {
                    columns.add(series.lagged(change, lag));
                }
            }
            Series rows = series.withValues(columns.toArray(double[][]::new)).complete();
            Projection shortRun = Projection.onto(
                    Vectors.concat(effects.columns(rows.periods()), rows.variables(extended + size, columns.size())));
            return new Vecm(
                    rows.periods(),
                    shortRun.residuals(rows.variables(0, extended)),
                    shortRun.residuals(rows.variables(extended, extended + size)),
                    shortRun.rank());
        }
    }

    /** Given the cointegrating vectors: the adjustment matrix α, and the errors' covariance. */
    record Adjustment(Matrix alpha, Cholesky covariance) {}

    int size() {
        return levels.length;
    }

    /** False if a variable is constant in this unit, or some are collinear, or the rows are too few. */
    boolean isRegular() {
        double[][] both = Vectors.concat(changes, levels);
        return freedom() > both.length && !Cholesky.of(Matrix.cross(both, both)).isSingular();
    }

    /** The rows left over for estimating the errors. */
    int freedom() {
        return periods.length - absorbed;
    }

    /** β'y_{t-1}, a column a relation. */
    double[][] equilibriumErrors(Matrix beta) {
        return Vectors.mix(beta.transpose(), levels);
    }

    Adjustment adjustment(Matrix beta) {
        double[][] errors = equilibriumErrors(beta);
        Matrix cross = Matrix.cross(errors, changes);
        Matrix alpha = Cholesky.of(Matrix.cross(errors, errors)).solve(cross).transpose();
        Matrix total = Matrix.cross(changes, changes).times(1.0 / Math.max(1, periods.length));
        Matrix covariance = total.plus(-1.0 / Math.max(1, periods.length), alpha.times(cross));
        // A variable that the relations explain exactly must count as very precise, not drop out as singular.
        IntStream.range(0, size()).forEach(j -> covariance.add(j, j, LEAST_UNEXPLAINED * total.get(j, j)));
        return new Adjustment(alpha, Cholesky.of(covariance, total));
    }
}
