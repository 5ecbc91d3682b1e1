package org.latentpanel.models.ardl;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import org.latentpanel.data.Series;
import org.latentpanel.linalg.Belief;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.errors.UnitDesign;

/**
 * One unit's autoregressive distributed lag model with p lags, in the error-correction form of Pesaran, Shin and Smith
 * (1999): {@code Δy_t = φ (y_{t-1} - θ'x_t) + Σ_{j=1}^{p-1} λ_j Δy_{t-j} + Σ_{j=0}^{p-1} δ_j'Δx_{t-j} + effects + e_t}.
 * Only θ is shared. A series holds y and the {@code size} regressors, and then the same at each lag.
 */
record Ardl(int size, int lags, Within within) implements Serializable {
    /** A unit whose φ is not this many standard errors below zero has no long run of its own to speak of. */
    private static final double ADJUSTS = -1;

    /** Δy on y_{t-1} and x_t, net of the effects and the short-run terms. */
    NetSeries regression(Series series) {
        double[][] values = series.values();
        int width = size + 1;
        double[][] changes = new double[lags * width][];
        Arrays.setAll(changes, j -> Vectors.residuals(values[j], new double[][] {values[j + width]}, Matrix.vector(1)));
        Projection nuisance = Projection.onto(
                Vectors.concat(within.nuisance(series), Arrays.copyOfRange(changes, 1, changes.length)));
        return new NetSeries(
                series.id(),
                series.periods(),
                nuisance.residual(changes[0]),
                nuisance.residuals(Vectors.concat(new double[][] {values[width]}, series.variables(1, width))),
                nuisance.basis());
    }

    /** A unit's own least squares: φ, its t statistic, and θ, which is NaN unless the unit adjusts. */
    record Own(double speed, double statistic, Matrix longRun) implements Serializable {
        static Own of(NetSeries net) {
            Moments moments = Moments.of(net.y(), net.x());
            Cholesky gram = Cholesky.of(moments.gram());
            Matrix all = gram.solve(moments.cross());
            int spare = net.y().length - net.nuisance().length - gram.rank();
            Matrix known = gram.maskUnidentified(all);
            double speed = known.get(0);
            double statistic =
                    spare > 0 ? speed / Math.sqrt(gram.inverse().get(0, 0) * moments.at(all) / spare) : Double.NaN;
            return new Own(
                    speed,
                    statistic,
                    known.block(1, 0, all.rows() - 1, 1).times(statistic < ADJUSTS ? -1 / speed : Double.NaN));
        }

        boolean adjusts() {
            return statistic < ADJUSTS;
        }
    }

    /**
     * The regression linearised at the unit's own estimate: {@code Δy - φ̂ y_{t-1}} on {@code -φ̂ x}, beside the
     * deviation from its long run. That gives the same θ, with the delta method's variance. A unit that hardly adjusts
     * has a wild θ, and then next to no precision.
     */
    NetSeries linearised(Series series) {
        NetSeries net = regression(series);
        Matrix all = Moments.of(net.y(), net.x()).minimiser();
        double speed = all.get(0);
        Projection deviation = Projection.onto(Vectors.mix(all.transpose(), net.x()));
        double[][] x = new double[size][];
        Arrays.setAll(x, j -> deviation.residual(Vectors.scaled(net.x()[1 + j], -speed)));
        return new NetSeries(
                net.id(),
                net.periods(),
                deviation.residual(Vectors.residuals(net.y(), new double[][] {net.x()[0]}, all)),
                x,
                Vectors.concat(net.nuisance(), deviation.basis()));
    }

    UnitDesign design() {
        return UnitDesign.of(this::linearised, size, UnitDesign.Errors.TWO_STEP);
    }

    /** The unit's regression on θ, at the speed that suits this θ. Its residuals are the model's. */
    NetSeries given(Series series, Matrix longRun) {
        NetSeries net = regression(series);
        double speed = Profile.of(net).at(longRun).speed();
        double[][] x = new double[size][];
        Arrays.setAll(x, j -> Vectors.scaled(net.x()[1 + j], -speed));
        return new NetSeries(
                net.id(),
                net.periods(),
                Vectors.residuals(net.y(), new double[][] {net.x()[0]}, Matrix.vector(speed)),
                x,
                net.nuisance());
    }

    /** The slopes of y_t on all the regressors in levels, given θ; empty if the series is too short. */
    Optional<Belief> inLevels(Series series, Belief longRun) {
        int width = size + 1;
        // A column for the deviation and for each short-run term, as weights on the regressors.
        Matrix terms = Matrix.of(
                (lags + 1) * width - 1,
                lags * width,
                (row, term) -> term > 0
                        ? (row + 1 == term ? 1 : row + 1 == term + width ? -1 : 0)
                        : row < size ? -longRun.mean().get(row) : row == size ? 1 : 0);
        Projection effects = Projection.onto(within.nuisance(series));
        Moments moments = Moments.of(
                effects.residual(
                        Vectors.residuals(series.outcome(), series.variables(width, width + 1), Matrix.vector(1))),
                effects.residuals(Vectors.mix(terms.transpose(), series.regressors())));
        Cholesky gram = Cholesky.of(moments.gram());
        int spare = series.length() - effects.rank() - gram.rank();
        Matrix own = gram.solve(moments.cross());
        double variance = moments.at(own) / spare;
        // An explosive unit is forecast as one that does not adjust.
        Matrix stable = own.get(0) > 0
                ? own.plus(
                        -own.get(0) / gram.inverse().get(0, 0), gram.inverse().column(0))
                : own;
        Matrix slopes = terms.times(stable);
        slopes.add(size, 0, 1);
        Matrix moved = Matrix.of(terms.rows(), size, (row, j) -> row == j ? stable.get(0) : 0);
        return spare < 1
                ? Optional.empty()
                : Optional.of(new Belief(
                        slopes,
                        terms.sandwich(gram.inverse()).times(variance).plus(moved.sandwich(longRun.covariance()))));
    }

    /** A series of y and x alone, with this many lags of them, on the rows that have them all. */
    static Series lagged(Series series, int lags) {
        int width = series.values().length;
        double[][] values = new double[(lags + 1) * width][];
        Arrays.setAll(values, j -> series.lagged(series.values()[j % width], j / width));
        return series.withValues(values).complete();
    }
}
