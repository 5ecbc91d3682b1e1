package org.latentpanel.results.prediction;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.data.calendar.Spacing;
import org.latentpanel.linalg.Belief;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.errors.Autoregression;
import org.latentpanel.statistics.errors.Persistence;
import org.latentpanel.statistics.errors.Variances;
import org.latentpanel.statistics.errors.Whitening;

/**
 * The best linear predictor of {@code y_t = x_t'β + d_t'a + γ_t + u_t} with autoregressive u (Goldberger, 1962), where
 * d holds the unit's effect and any trend. Given β, the estimate of a is by GLS, and the last residuals before a period
 * predict its error. The interval is a t interval whose variance adds the doubt about β, a and γ to that of the error.
 */
final class LinearOutlook implements Outlook {
    /** The recent mean remembers about this fraction of the history, as its inverse. */
    private static final double MEMORY = 8;

    private final Setting setting;
    private final Series history;
    private final double meanWeight;
    private final int[] periods;
    private final double[][] columns;
    private final Belief belief;
    private final Matrix root;
    private final double[] residuals;
    private final Autoregression errors;
    private final double variance;
    private final double critical;
    private final double stepsPerPeriod;
    private final double recent;

    /**
     * @param wander the share of {@link #recent} that later periods keep
     * @param criticalValue of the interval, given the degrees of freedom
     */
    record Setting(
            Effects effects,
            PeriodEffects periodEffects,
            Persistence persistence,
            Variances variances,
            double wander,
            DoubleUnaryOperator criticalValue) {
        /** The history's regression on its residuals at these slopes, with weights that average one. */
        NetSeries rest(Series history, Matrix slopes) {
            double[] rest = history.residuals(slopes);
            Arrays.setAll(rest, t -> rest[t] - periodEffects.at(history.periods()[t]));
            Series weighted = Weights.relative(Weights.apply(history));
            return new NetSeries(
                    history.id(),
                    history.periods(),
                    Weights.times(weighted, new double[][] {rest})[0],
                    weighted.regressors(),
                    effects.columns(weighted));
        }
    }

    /** @param belief of the unit's own terms, and then its slopes */
    private LinearOutlook(Setting setting, Series history, Belief belief, Autoregression errors, double squares) {
        this.setting = setting;
        this.belief = belief;
        this.errors = errors;
        this.history = history;
        meanWeight = history.length() == 0 ? Double.NaN : Weights.mean(history);
        periods = history.periods();
        columns = Vectors.concat(setting.effects.columns(periods), history.regressors());
        root = Cholesky.of(belief.covariance()).upperFactor();
        residuals = Vectors.residuals(history.outcome(), columns, belief.mean());
        Arrays.setAll(residuals, t -> residuals[t] - setting.periodEffects.at(periods[t]));
        double rate = Math.min(1, MEMORY / periods.length);
        recent = Arrays.stream(residuals).reduce(0, (mean, next) -> mean + rate * (next - mean));
        double freedom = freedom(setting, history);
        variance = (2 * setting.variances.scale() + squares) / freedom / errors.innovationShare();
        critical = freedom < 1 ? Double.NaN : setting.criticalValue.applyAsDouble(freedom);
        int last = periods.length - 1;
        int[] steps = last < 1 ? periods : Spacing.steps(periods);
        stepsPerPeriod = last < 1 ? 1 : (double) (steps[last] - steps[0]) / (periods[last] - periods[0]);
    }

    private static double freedom(Setting setting, Series history) {
        return 2 * setting.variances.shape() + Math.max(0, history.length() - setting.effects.unitTerms());
    }

    /** For a unit without a history. */
    static LinearOutlook ofNewUnit(Setting setting, Series history, Belief belief) {
        return new LinearOutlook(
                setting,
                history,
                belief,
                new Autoregression(setting.persistence.typical(), setting.persistence.second()),
                0);
    }

    static LinearOutlook of(Setting setting, Series history, Belief slopes) {
        NetSeries rest = setting.rest(history, slopes.mean());
        Autoregression errors = setting.persistence.of(rest.withRegressors(0));
        Whitening filter = Whitening.of(history.periods(), errors);
        UnaryOperator<double[][]> whiten =
                all -> Arrays.stream(all).map(filter::apply).toArray(double[][]::new);
        double[][] own = whiten.apply(rest.nuisance());
        double[][] x = whiten.apply(rest.x());
        double[] y = filter.apply(rest.y());
        Cholesky gram = Cholesky.of(Matrix.cross(own, own));
        Matrix effects = gram.solve(Matrix.cross(own, y));
        Matrix moves = gram.solve(Matrix.cross(own, x));
        double[] left = Vectors.residuals(y, own, effects);
        // The slopes have taken up some of the errors: as much as they are still in doubt.
        double squares = Vectors.dot(left, left)
                + slopes.covariance()
                        .dot(Matrix.cross(x, x).minus(Matrix.cross(x, own).times(moves)));
        double innovations = (2 * setting.variances.scale() + squares) / Math.max(1, freedom(setting, history));
        return new LinearOutlook(
                setting,
                history,
                Belief.chained(new Belief(effects, gram.inverse().times(innovations)), moves, slopes),
                errors,
                squares);
    }

    /** Of the unit's own terms, and then its slopes. */
    Belief belief() {
        return belief;
    }

    /** The exponentially weighted mean of the residuals, which shows a level that wanders more slowly than they do. */
    double recent() {
        return recent;
    }

    /** The error's standard deviation in a period, over that at the unit's mean weight. */
    private double scale(int period) {
        return periods.length == 0 ? 1 : Math.sqrt(meanWeight / Weights.at(history, period));
    }

    private double correlation(int period, int other) {
        return period == other
                ? 1
                : errors.correlation((int) Math.max(1, Math.round(stepsPerPeriod * Math.abs(period - other))));
    }

    /** The last row of the history before a period; negative if there is none. */
    private int before(int period) {
        return -Arrays.binarySearch(periods, period) - 2;
    }

    /** The weights of that row's residual, and of the one before it, in the prediction of the period's error. */
    private double[] weights(int period) {
        int last = before(period);
        double near = last < 0 ? 0 : correlation(period, periods[last]);
        if (last < 1 || errors.second() == 0) {
            return last < 0 ? new double[0] : new double[] {near};
        }
        double far = correlation(period, periods[last - 1]);
        double between = correlation(periods[last], periods[last - 1]);
        return Vectors.scaled(new double[] {near - between * far, far - between * near}, 1 / (1 - between * between));
    }

    @Override
    public Index index(int period, double[] regressors) {
        int terms = setting.effects.unitTerms();
        double[] row = new double[columns.length];
        Arrays.setAll(row, j -> j >= terms ? regressors[j - terms] : j == 0 ? 1 : period - periods[0]);
        double value = Vectors.dot(row, belief.mean().data()) + setting.periodEffects.at(period);
        value += before(period) == periods.length - 1 ? setting.wander * recent : 0;
        double[] weights = weights(period);
        for (int back = 0, t = before(period); back < weights.length; back++, t--) {
            double weight = weights[back] * scale(period) / scale(periods[t]);
            value += weight * residuals[t];
            for (int j = 0; j < row.length; j++) {
                row[j] -= weight * columns[j][t];
            }
        }
        return new Index(value, root.times(Matrix.vector(row)).data());
    }

    @Override
    public double noise(int period, int other, double mean) {
        double left = before(period) == before(other) ? correlation(period, other) : 0;
        double[] weights = left == 0 ? new double[0] : weights(period);
        for (int back = 0; back < weights.length; back++) {
            left -= weights[back] * correlation(other, periods[before(period) - back]);
        }
        return variance * left * scale(period) * scale(other) + setting.periodEffects.covariance(period, other);
    }

    @Override
    public double mean(double index, double doubt) {
        return index;
    }

    @Override
    public double slope(double index) {
        return 1;
    }

    @Override
    public Band band(double mean, double doubt, double noise) {
        double reach = critical * Math.sqrt(Math.max(0, doubt + noise));
        return new Band(mean, mean - reach, mean + reach);
    }

    @Override
    public boolean isBinary() {
        return false;
    }
}
