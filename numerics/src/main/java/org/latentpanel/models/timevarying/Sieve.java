package org.latentpanel.models.timevarying;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.grouping.classo.Penalty;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.Refit;
import org.latentpanel.statistics.UnitLoss;

/**
 * The regressors of the spline approximation (Su, Wang and Jin, 2017, equation 3.1): the trend's splines, then each
 * term times each spline. Period t of T is the point t/T.
 *
 * @param first the calendar position of the first period, and {@code span} their number, gaps included
 * @param centred whether unit effects take the trend's level. The splines sum to one, so the trend then loses its
 * first.
 */
record Sieve(BSplines splines, int first, int span, boolean trend, boolean centred, double[][] table)
        implements Serializable {
    private static final int MOST_TABULATED = 5_000;

    /** Tabulates the splines of each period, which all units share, unless the periods are very many. */
    Sieve(BSplines splines, int first, int span, boolean trend, boolean centred) {
        this(
                splines,
                first,
                span,
                trend,
                centred,
                IntStream.range(0, span > MOST_TABULATED ? 0 : span)
                        .mapToObj(t -> splines.at((t + 1.0) / span))
                        .toArray(double[][]::new));
    }

    /** The splines that one curve uses, and where its coefficients begin. */
    record Curve(String name, int start, int size, boolean isTrend) {}

    static final String TREND = "trend";
    static final int MOST_COEFFICIENTS = 200;

    /** Stands for the paper's number of knots. */
    static final int PAPER = -1;

    static Sieve of(Panel panel, TimeVaryingOptions options, int knots) {
        var splines = new BSplines(knots);
        int[] periods = panel.periods();
        boolean centred = options.shared().effects() != Effects.NONE;
        var sieve =
                new Sieve(splines, periods[0], periods[periods.length - 1] - periods[0] + 1, options.trend(), centred);
        if (splines.size() > periods.length || sieve.size(panel.regressors().size()) > MOST_COEFFICIENTS) {
            throw new InputException(Text.format(
                    "%s give each curve %d coefficients. That must not exceed the %s, nor %d for all curves together."
                            + " Lower --knots, or use fewer terms.",
                    Text.count(splines.knots(), "knot"),
                    splines.size(),
                    Text.count(periods.length, "period"),
                    MOST_COEFFICIENTS));
        }
        return sieve;
    }

    private int trendSize() {
        return trend ? splines.size() - (centred ? 1 : 0) : 0;
    }

    /** The coefficients of the trend and of this many terms. */
    int size(int terms) {
        return trendSize() + terms * splines.size();
    }

    List<Curve> curves(List<String> terms) {
        return Stream.concat(
                        trend ? Stream.of(new Curve(TREND, 0, trendSize(), true)) : Stream.empty(),
                        IntStream.range(0, terms.size())
                                .mapToObj(j -> new Curve(terms.get(j), size(j), splines.size(), false)))
                .toList();
    }

    private double[] basis(int period) {
        return period >= first && period - first < table.length
                ? table[period - first]
                : splines.at((period - first + 1.0) / span);
    }

    /** The curve's value in a period, as weights on all {@code width} coefficients. */
    Matrix weights(Curve curve, int period, int width) {
        Matrix weights = Matrix.zeros(width, 1);
        weights.place(
                curve.start(),
                0,
                Matrix.vector(Arrays.copyOfRange(basis(period), splines.size() - curve.size(), splines.size())));
        return weights;
    }

    Matrix meanWeights(Curve curve, int[] periods, int width) {
        Matrix mean = Matrix.zeros(width, 1);
        Arrays.stream(periods).forEach(period -> mean.accumulate(1.0 / periods.length, weights(curve, period, width)));
        return mean;
    }

    Series expand(Series series) {
        double[][] x = series.regressors();
        double[][] columns = Vectors.zeros(size(x.length), series.length());
        int count = splines.size();
        int trendSize = trendSize();
        double[] roots = Weights.roots(series);
        for (int t = 0; t < series.length(); t++) {
            double[] basis = basis(series.periods()[t]);
            for (int j = 0; j < count; j++) {
                if (basis[j] != 0) {
                    if (j >= count - trendSize) {
                        columns[j - count + trendSize][t] = roots[t] * basis[j];
                    }
                    for (int term = 0; term < x.length; term++) {
                        columns[trendSize + term * count + j][t] = x[term][t] * basis[j];
                    }
                }
            }
        }
        return series.withValues(Vectors.concat(new double[][] {series.outcome()}, columns));
    }

    /** The penalty's matrix is the root of the diagonal of J Z'Z/T. */
    UnitLoss shape(UnitLoss loss) {
        return loss.withSpread(loss.moments().gram().times(splines.size()));
    }

    /** For each coefficient, the name of its curve. */
    List<String> names(List<String> terms) {
        return curves(terms).stream()
                .flatMap(curve -> Collections.nCopies(curve.size(), curve.name()).stream())
                .toList();
    }

    /** λ = c (NT)^(-(2K+3)/24), and a penalty of c_ρ J₀ ln(NT)/(NT) for each coefficient of a group. */
    Tuning tuning(Penalty.Metric metric, Losses losses, double cRho) {
        double rows = losses.observations();
        int coefficients = losses.pooled().size() + (trend && centred ? 1 : 0);
        double penalty = cRho * coefficients * Math.max(1, splines.knots()) * Math.log(rows) / rows;
        return new Tuning(metric, 0, groups -> Math.pow(rows, -(2.0 * groups + 3) / 24), penalty, Refit.LEAST_SQUARES);
    }
}
