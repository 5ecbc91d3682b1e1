package org.latentpanel.models.ecm;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;

/**
 * The order of the units' VARs in levels that minimises their summed corrected AIC (Hurvich and Tsai, 1993), on common
 * rows: {@code T ln|Σ| + T m (T + k)/(T - k - m - 1)}, for m variables and k coefficients an equation.
 */
final class LagOrder {
    private static final int SAMPLE = 200;
    private static final int MOST = 8;

    private LagOrder() {}

    /** The longest order tried leaves a typical unit two rows in three. */
    static int of(List<Series> sample, Effects effects) {
        List<Series> units = Lists.first(sample, SAMPLE);
        double length =
                Vectors.median(units.stream().mapToDouble(Series::length).toArray());
        int most = units.isEmpty()
                ? 1
                : (int) Math.min(
                        Math.min(MOST, Math.cbrt(length) + 1),
                        length / (3 * (units.get(0).values().length + 1)));
        double[] totals = new double[Math.max(1, most)];
        units.stream()
                .map(series -> criteria(series, totals.length, effects))
                .filter(own -> Double.isFinite(Vectors.sum(own)))
                .forEach(own -> Vectors.addScaled(totals, 1, own));
        return 1
                + IntStream.range(0, totals.length)
                        .reduce((best, order) -> totals[order] < totals[best] ? order : best)
                        .orElseThrow();
    }

    /** For each order from one; NaN if the unit is too short or degenerate for some. */
    private static double[] criteria(Series series, int most, Effects effects) {
        int size = series.values().length;
        double[][] columns = new double[size * (most + 1)][];
        Arrays.setAll(columns, j -> series.lagged(series.values()[j % size], j / size));
        Series rows = series.withValues(columns).complete();
        int count = rows.length();
        double[] criteria = new double[most];
        Arrays.setAll(criteria, order -> {
            int terms = effects.unitTerms() + size * (order + 1);
            double[][] errors = Projection.onto(
                            Vectors.concat(effects.columns(rows.periods()), rows.variables(size, size * (order + 2))))
                    .residuals(rows.variables(0, size));
            Cholesky covariance = Cholesky.of(Matrix.cross(errors, errors));
            int spare = count - terms - size - 1;
            return spare < 1 || covariance.isSingular()
                    ? Double.NaN
                    : count * (covariance.logDeterminant() + size * (count + terms) / (double) spare);
        });
        return criteria;
    }
}
