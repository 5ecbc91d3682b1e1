package org.latentpanel.statistics.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latentpanel.Shortage;
import org.latentpanel.Text;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.Tags;
import org.latentpanel.exec.Fn;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.errors.UnitDesign;

/**
 * The terms of dynamic OLS, {@code y_t = β'x_t + Σ_{j=-q}^{q} δ_j'Δx_{t-j} + u_t} (Huang, 2018, equation 10), and the
 * choice of the window q.
 */
public final class LeadsAndLags {
    private static final double CLEAR = 2.5;

    private LeadsAndLags() {}

    /**
     * --leads-lags if given; otherwise the whole part of T^(1/4), or fewer if T is short.
     *
     * @param size the variables whose changes are led and lagged
     * @param others the further rows and coefficients that a unit spends
     * @param instead the --bias-correction to suggest where there is no room
     */
    public static int of(Panel panel, Optional<Integer> given, int size, int others, String instead) {
        int window = given.orElse(usual(panel, size, others));
        if (needed(window, size, others) >= panel.sample().longest()) {
            throw Shortage.PERIODS.refusal(Text.format(
                    "Too few periods: DOLS with %d leads and lags needs over %d a unit, and the longest has %d. Lower"
                            + " --leads-lags, or pass --bias-correction %s.",
                    window, needed(window, size, others), panel.sample().longest(), instead));
        }
        return window;
    }

    /**
     * With the changes of the regressors, and this many leads and lags of them, as further regressors, on the rows that
     * have them all.
     */
    public static NetSeries added(NetSeries unit, int window) {
        int own = 1 + unit.x().length;
        int width = own + unit.nuisance().length;
        Series rows = appended(
                new Series(
                        unit.id(),
                        unit.periods(),
                        Vectors.concat(Vectors.concat(new double[][] {unit.y()}, unit.x()), unit.nuisance()),
                        Tags.NONE),
                unit.x().length,
                window);
        return new NetSeries(
                unit.id(),
                rows.periods(),
                rows.outcome(),
                Vectors.concat(rows.variables(1, own), rows.variables(width, rows.values().length)),
                rows.variables(own, width));
    }

    /**
     * With the leads, the value and the lags of the change of each of the first {@code size} regressors, on the rows
     * that have them all.
     */
    public static Series appended(Series series, int size, int window) {
        int width = 2 * window + 1;
        int from = window + 1;
        int to = series.length() - window;
        boolean sliced = !series.hasGaps() && from < to;
        double[][] columns = new double[size * width][];
        for (int j = 0; j < size; j++) {
            double[] change = series.differenced(series.values()[1 + j]);
            for (int lag = -window; lag <= window; lag++) {
                columns[j * width + window + lag] =
                        sliced ? Arrays.copyOfRange(change, from - lag, to - lag) : series.lagged(change, lag);
            }
        }
        Series rows = sliced ? series.rows(from, to) : series;
        Series all = rows.withValues(Vectors.concat(rows.values(), columns));
        return sliced ? all : all.complete();
    }

    /**
     * The regression in which the errors' persistence is best judged: with the usual window, as an error correction.
     *
     * @param others the further coefficients that a unit spends
     */
    public static UnitDesign design(Panel panel, Fn<Series, NetSeries> levels, int size, int others) {
        return design(levels, size, usual(panel, size, others));
    }

    public static UnitDesign design(Fn<Series, NetSeries> levels, int size, int window) {
        return UnitDesign.of(series -> added(levels.apply(series), window), size, UnitDesign.Errors.ERROR_CORRECTING);
    }

    public static int usual(Panel panel, int size, int others) {
        double typical = panel.sample().meanPeriods();
        return IntStream.rangeClosed(0, (int) Math.sqrt(Math.sqrt(typical)))
                .filter(q -> 1.5 * needed(q, size, others) <= typical)
                .max()
                .orElse(0);
    }

    private static int needed(int window, int size, int others) {
        return (2 * window + 1) * (1 + size) + others;
    }

    /**
     * Whether the errors predict some regressor's next change, alike in all units or not. Only then are leads needed.
     */
    public static boolean needsLeads(List<NetSeries> sample) {
        List<double[]> scores = sample.stream()
                .map(LeadsAndLags::foretelling)
                .filter(own -> Double.isFinite(Vectors.sum(own)))
                .toList();
        int count = scores.size();
        return count > 0
                && IntStream.range(0, scores.get(0).length).anyMatch(j -> {
                    double mean = scores.stream().mapToDouble(own -> own[j]).sum() / Math.sqrt(count);
                    double spread = scores.stream()
                                    .mapToDouble(own -> own[j] * own[j] - 1)
                                    .sum()
                            / Math.sqrt(2.0 * count);
                    return Math.max(Math.abs(mean), spread) > CLEAR;
                });
    }

    /** For each regressor, the correlation of its next change with the errors, in standard errors. */
    private static double[] foretelling(NetSeries unit) {
        int size = unit.x().length;
        NetSeries wide = added(unit, 1);
        double[][] others = IntStream.range(0, 4 * size)
                .filter(j -> j < size || (j - size) % 3 > 0)
                .mapToObj(j -> wide.x()[j])
                .toArray(double[][]::new);
        Projection fit = Projection.onto(Vectors.concat(wide.nuisance(), others));
        double[] errors = fit.residual(wide.y());
        return IntStream.range(0, size)
                .mapToDouble(j -> {
                    double[] lead = fit.residual(wide.x()[size + 3 * j]);
                    return Vectors.dot(lead, errors)
                            * Math.sqrt((errors.length - fit.rank())
                                    / (Vectors.dot(lead, lead) * Vectors.dot(errors, errors)));
                })
                .toArray();
    }
}
