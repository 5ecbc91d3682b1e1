package org.latentpanel.statistics.inference;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * Covariances that let the errors of different units move together. With h_c the sum of the influences {@code (X'X)⁻¹
 * x_it u_it} in cluster c, it is {@code Σ_c h_c h_c'}. Driscoll and Kraay's (1998) sums by period, and is {@code Σ_s
 * Σ_t k(s - t) h_s h_t'}. Groups share clusters and periods, so theirs is a joint covariance.
 */
public record AcrossUnits(Vcov kind, LongRun longRun, int groups, int size) implements Serializable {
    /**
     * How far each of a unit's rows moves its group's estimate.
     *
     * @param moves a column for each coefficient
     */
    public record Influence(Series series, int group, int[] periods, double[][] moves) {}

    private enum Sum {
        SQUARES,
        CLUSTERS
    }

    /**
     * Clusters get the factor G/(G - 1) × (n - 1)/(n - k) of R's HC1, and Driscoll and Kraay's none, as in plm.
     *
     * @param plain whose degrees of freedom are those of its residuals
     */
    public Estimates apply(Estimates plain, Units<Influence> influences) {
        Units<ClusterSums.Part> sums = ClusterSums.of(influences.flatMap(this::parts));
        int width = groups * size;
        Totals<Sum> totals = sums.total((total, part) -> {
            Vectors.addOuter(total.cells(Sum.SQUARES, 0, width, width).data(), 1, Arrays.copyOf(part.values(), width));
            IntStream.range(0, groups).forEach(k -> total.add(Sum.CLUSTERS, k, part.values()[width + k] > 0 ? 1 : 0));
        });
        double[] factors = new double[groups];
        Arrays.setAll(factors, k -> {
            GroupEstimate own = plain.groups().get(k);
            double clusters = totals.number(Sum.CLUSTERS, k);
            return clusters < 2
                    ? Double.NaN
                    : kind == Vcov.DRISCOLL_KRAAY
                            ? 1
                            : Math.sqrt(clusters / (clusters - 1) * (own.observations() - 1) / own.freedom());
        });
        Matrix raw = kind == Vcov.DRISCOLL_KRAAY
                ? overPeriods(sums)
                : totals.matrix(Sum.SQUARES).mirrored();
        Matrix covariance = Matrix.of(width, width, (a, b) -> raw.get(a, b) * factors[a / size] * factors[b / size]);
        return new Estimates(
                Lists.of(groups, k -> {
                    GroupEstimate own = plain.groups().get(k);
                    return new GroupEstimate(
                            own.units(),
                            own.idleUnits(),
                            own.observations(),
                            own.coefficients(),
                            own.usable(),
                            covariance.block(k * size, k * size, size, size),
                            Math.max(1, totals.number(Sum.CLUSTERS, k) - 1),
                            kind,
                            own.residualSquares(),
                            own.totalSquares());
                }),
                covariance,
                plain.converged());
    }

    /** For each run of rows in one cluster or period: their moves in the group's place, then a mark for the group. */
    private Iterator<ClusterSums.Part> parts(Influence unit) {
        double[] clusters = kind == Vcov.DRISCOLL_KRAAY
                ? Arrays.stream(unit.periods).asDoubleStream().toArray()
                : unit.series.clusters(unit.periods).orElseThrow();
        List<ClusterSums.Part> parts = new ArrayList<>();
        for (int t = 0; t < clusters.length; t++) {
            if (t == 0 || clusters[t] != clusters[t - 1]) {
                parts.add(new ClusterSums.Part(clusters[t], new double[groups * (size + 1)]));
            }
            double[] values = parts.get(parts.size() - 1).values();
            values[groups * size + unit.group] = 1;
            for (int j = 0; j < size; j++) {
                values[unit.group * size + j] += unit.moves[j][t];
            }
        }
        return parts.iterator();
    }

    /** By default with the ⌊T^(1/4)⌋ lags of plm. */
    private Matrix overPeriods(Units<ClusterSums.Part> sums) {
        List<ClusterSums.Part> rows = sums.least(Calendar.MOST_PERIODS, ClusterSums.Part::cluster);
        double[][] columns = new double[groups * size][];
        Arrays.setAll(
                columns, j -> rows.stream().mapToDouble(row -> row.values()[j]).toArray());
        LongRun window = longRun.bandwidth() == LongRun.AUTOMATIC
                ? new LongRun(longRun.kernel(), 1 + Math.floor(Math.sqrt(Math.sqrt(rows.size()))))
                : longRun;
        return window.of(
                        columns,
                        rows.stream().mapToInt(row -> (int) row.cluster()).toArray())
                .twoSided()
                .times(rows.size());
    }
}
