package org.latentpanel.models.groupedeffects;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.grouping.classo.Assignment;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.inference.JointDesign;

/**
 * The groups' coefficients and period effects, as they apply to any unit.
 *
 * @param paths with NaN where a group has no unit
 */
record PathRule(int[] periods, Effects effects, List<Matrix> coefficients, List<double[]> paths)
        implements Serializable {
    static PathRule of(Paths paths, List<Matrix> coefficients) {
        return new PathRule(
                paths.periods(),
                paths.effects(),
                coefficients,
                Lists.of(coefficients.size(), k -> paths.path(k, coefficients.get(k))));
    }

    static PathRule of(int[] periods, Effects effects, List<Matrix> flat) {
        int size = flat.get(0).rows() - periods.length;
        return new PathRule(
                periods,
                effects,
                Lists.map(flat, own -> own.block(0, 0, size, 1)),
                Lists.map(flat, own -> own.block(size, 0, periods.length, 1).data()));
    }

    /** For each group its coefficients, and then its path. */
    List<Matrix> flat() {
        return Lists.of(
                paths.size(), k -> JointDesign.stack(List.of(coefficients.get(k), Matrix.vector(paths.get(k)))));
    }

    PathRule picked(int[] order) {
        return of(periods, effects, Arrays.stream(order).mapToObj(flat()::get).toList());
    }

    /** The rows for which the group has an effect. */
    Series seen(Series series, int group) {
        return series.keep(t -> !Double.isNaN(paths.get(group)[Arrays.binarySearch(periods, series.periods()[t])]));
    }

    /** As the one variable of a series. */
    Series residuals(Series series, int group) {
        double[] residuals = series.residuals(coefficients.get(group));
        Vectors.addScaled(residuals, -1, path(series, group));
        return effects.removeUnitTerms(series.withValues(new double[][] {residuals}));
    }

    /** A group's effects on the unit's rows, weighted as those are. */
    double[] path(Series series, int group) {
        int[] slots = series.slots(periods);
        double[] path = Weights.roots(series);
        for (int t = 0; t < slots.length; t++) {
            double effect = paths.get(group)[slots[t]];
            path[t] *= Double.isNaN(effect) ? standIn(group, slots[t]) : effect;
        }
        return path;
    }

    /** Where a group has no unit, its nearest effect. */
    private double standIn(int group, int slot) {
        double[] path = paths.get(group);
        return path[
                IntStream.range(0, path.length)
                        .filter(t -> !Double.isNaN(path[t]))
                        .boxed()
                        .min(Comparator.comparingInt(t -> Math.abs(t - slot)))
                        .orElseThrow()];
    }

    double squares(Series series, int group) {
        double[] residuals = residuals(series, group).outcome();
        return Vectors.dot(residuals, residuals);
    }

    Assignment assign(Series series) {
        return Assignment.toLeast(IntStream.range(0, paths.size())
                .mapToDouble(k -> squares(series, k))
                .toArray());
    }
}
