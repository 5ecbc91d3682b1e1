package org.latentpanel.statistics;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.latentpanel.data.Series;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;

/**
 * A unit's regression {@code My = MXβ + Mu}, where M projects out {@code nuisance}: the columns, such as its effect, on
 * which the unit has coefficients of its own (Frisch-Waugh-Lovell).
 */
public record NetSeries(String id, int[] periods, double[] y, double[][] x, double[][] nuisance) {

    /** Removes the span of {@code nuisance} from the outcome and from the first {@code size} regressors. */
    public static NetSeries of(Series series, int size, Projection nuisance) {
        return new NetSeries(
                series.id(),
                series.periods(),
                nuisance.residual(series.outcome()),
                nuisance.residuals(series.variables(1, 1 + size)),
                nuisance.basis());
    }

    public double[] residuals(Matrix coefficients) {
        return Vectors.residuals(y, x, coefficients);
    }

    /** With its periods renamed as the {@link Within#cell cells} of a category. */
    public NetSeries inCategory(int category) {
        return category == 0
                ? this
                : new NetSeries(
                        id,
                        Arrays.stream(periods)
                                .map(period -> Within.cell(category, period))
                                .toArray(),
                        y,
                        x,
                        nuisance);
    }

    /** With only its first regressors. */
    public NetSeries withRegressors(int count) {
        return new NetSeries(id, periods, y, Arrays.copyOf(x, count), nuisance);
    }

    /** Some of the rows. They are no longer net of the nuisance. */
    public NetSeries rows(int from, int to) {
        UnaryOperator<double[][]> cut = columns -> Arrays.stream(columns)
                .map(column -> Arrays.copyOfRange(column, from, to))
                .toArray(double[][]::new);
        return new NetSeries(
                id,
                Arrays.copyOfRange(periods, from, to),
                Arrays.copyOfRange(y, from, to),
                cut.apply(x),
                cut.apply(nuisance));
    }

    /** For a nuisance that is orthonormal, and not yet removed. */
    public NetSeries projected() {
        var span = new Projection(nuisance);
        return new NetSeries(id, periods, span.residual(y), span.residuals(x), nuisance);
    }
}
