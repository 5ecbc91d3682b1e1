package org.latentpanel.data.sample;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.data.GrossCell;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * Finds gross cells. A deviation is measured in its unit's own scale, but at least half the panel's typical one. It is
 * gross if it is far beyond the largest deviation of most units, so a variable with heavy tails is held to its own
 * standard.
 *
 * @param limits a row a term, with the least scale and then the threshold of each kind of {@link Deviation}, and last
 *     whether the term is screened in logs
 */
public record Screen(Matrix limits) implements Serializable {
    private static final int LOGGED = 2 * Deviation.values().length;

    private static final double[] NO_CELLS = {};
    private static final double LEAST_SCALE = 0.5;

    /** Eight standard deviations of a normal variable, whose trimmed scale is two thirds of one. */
    private static final double LEAST_THRESHOLD = 12;

    private static final double OVER_UPPER_QUARTILE = 3.5;

    /** What becomes of the rows with a gross cell. */
    public enum Handling {
        KEEP,
        DROP
    }

    /** @param counts whether the outcome is a count, whose spread grows with its level */
    public static Screen of(Panel panel, boolean counts) {
        Matrix limits = Matrix.zeros(panel.terms().size(), LOGGED + 1);
        limits.set(0, LOGGED, counts ? 1 : 0);
        List<Series> sample = Lists.map(
                panel.draw(Panel.SMALL_SAMPLE, 0), series -> series.withValues(new Screen(limits).scaled(series)));
        Deviation[] kinds = Deviation.values();
        List<Matrix> pairs = new LocalEngine(panel.units().engine().parallelism())
                .distribute(Lists.of(limits.rows() * kinds.length, cell -> cell))
                .map(cell -> limits(sample, cell / kinds.length, kinds[cell % kinds.length]))
                .collect();
        for (int cell = 0; cell < pairs.size(); cell++) {
            int term = cell / kinds.length;
            // A term that stands twice, as regressor and as instrument, is screened once.
            if (panel.terms().indexOf(panel.terms().get(term)) == term) {
                limits.place(term, 2 * (cell % kinds.length), pairs.get(cell).transpose());
            }
        }
        return new Screen(limits);
    }

    /** A count is screened as ln(1 + y). A result of format 2 has no column for that. */
    private double[][] scaled(Series series) {
        if (limits.columns() <= LOGGED || limits.get(0, LOGGED) == 0) {
            return series.values();
        }
        double[][] values = series.values().clone();
        values[0] = Arrays.stream(values[0])
                .map(count -> Math.log1p(Math.max(0, count)))
                .toArray();
        return values;
    }

    /** A variable that is mostly constant, such as a dummy, takes its scale from the moves that it does make. */
    private static Matrix limits(List<Series> sample, int term, Deviation kind) {
        double[] scales = new double[sample.size()];
        double[] largest = new double[sample.size()];
        for (int i = 0; i < scales.length; i++) {
            double[] centred = kind.centred(sample.get(i).values()[term]);
            scales[i] = Deviation.scale(centred);
            for (double value : centred) {
                largest[i] = Math.max(largest[i], Math.abs(value));
            }
        }
        double typical = Vectors.median(scales);
        double least = LEAST_SCALE
                * (typical > 0
                        ? typical
                        : Vectors.median(Arrays.stream(largest)
                                .filter(value -> value > 0)
                                .toArray()));
        double[] ratios = new double[scales.length];
        Arrays.setAll(ratios, i -> largest[i] == 0 ? 0 : largest[i] / Math.max(least, scales[i]));
        return Matrix.vector(least, Math.max(LEAST_THRESHOLD, OVER_UPPER_QUARTILE * Vectors.quantile(ratios, 0.75)));
    }

    public List<GrossCell> cells(Series series) {
        List<GrossCell> cells = new ArrayList<>(0);
        double[][] screened = scaled(series);
        for (int term = 0; term < limits.rows(); term++) {
            double[] values = series.values()[term];
            double[] level = gross(screened[term], term, Deviation.LEVEL);
            double[] spike = gross(screened[term], term, Deviation.SPIKE);
            for (int t = 0; level.length + spike.length > 0 && t < values.length; t++) {
                double deviation = Math.max(level.length > 0 ? level[t] : 0, spike.length > 0 ? spike[t] : 0);
                if (deviation > 0) {
                    cells.add(
                            new GrossCell(series.id(), series.name(), series.periods()[t], term, values[t], deviation));
                }
            }
        }
        return cells;
    }

    /** Each row's deviation if it is gross, and otherwise zero; or no cells at all if none can be. */
    private double[] gross(double[] values, int term, Deviation kind) {
        double least = limits.get(term, 2 * kind.ordinal());
        double threshold = limits.get(term, 2 * kind.ordinal() + 1);
        if (least == 0 || values.length < 3 || kind.staysWithin(values, least * threshold)) {
            return NO_CELLS;
        }
        double[] centred = kind.centred(values);
        double scale = Math.max(least, Deviation.scale(centred));
        double[] deviations = new double[values.length];
        Arrays.setAll(deviations, t -> kind.at(centred, t) > threshold * scale ? kind.at(centred, t) / scale : 0);
        return deviations;
    }

    /** The series, tagged with its gross cells, whose rows then do not steer a fit. */
    public Series mark(Series series) {
        return tag(series, true);
    }

    Series tag(Series series, boolean marks) {
        List<GrossCell> cells = cells(series);
        return cells.isEmpty()
                ? series
                : series.with(series.tags()
                        .withGross(
                                cells,
                                cells.stream()
                                        .filter(cell -> marks)
                                        .mapToInt(GrossCell::period)
                                        .sorted()
                                        .distinct()
                                        .toArray()));
    }

    public Series drop(Series series) {
        return mark(series).withoutGrossRows().with(series.tags());
    }
}
