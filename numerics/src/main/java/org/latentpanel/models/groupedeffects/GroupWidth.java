package org.latentpanel.models.groupedeffects;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Member;
import org.latentpanel.data.Series;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.factors.Factors;

/**
 * Our own check that no group is wide beside its distance from the next. Paths that change along a curve, as with a
 * break whose date differs by unit, can be cut into pieces that look well apart on the line between any two. But each
 * piece is then long in a direction of its own.
 *
 * <p>A group's width is the standard deviation of its members along their residuals' first principal component, net of
 * noise. The pieces of an evenly filled line are √12 widths apart, and types must be 4 apart.
 */
final class GroupWidth {
    private static final double LEAST_WIDTHS = 4;
    private static final int LEAST_MEMBERS = 5;

    /** The median of the square of a standard normal. */
    private static final double MEDIAN_SQUARE = 0.455;

    private GroupWidth() {}

    static boolean someIsWide(List<Member> sample, PathRule rule) {
        return rule.paths().size() > 1
                && IntStream.range(0, rule.paths().size())
                        .anyMatch(k -> isWide(
                                sample.stream()
                                        .filter(member -> member.group() == k)
                                        .map(Member::series)
                                        .toList(),
                                k,
                                rule));
    }

    private static boolean isWide(List<Series> members, int group, PathRule rule) {
        if (members.size() < LEAST_MEMBERS) {
            return false;
        }
        List<double[]> own = Lists.map(members, series -> residuals(series, group, rule));
        double[] direction = Factors.of(LocalEngine.sequential().slice(own, Integer.MAX_VALUE), 1)
                .basis()[0];
        double along = median(own, values -> Math.pow(Vectors.dot(direction, values), 2)) / MEDIAN_SQUARE;
        // Noise alone gives the first component (1 + √(T/n))² times its variance.
        double noise = median(own, values -> Vectors.dot(values, values) / values.length)
                * Math.pow(1 + Math.sqrt((double) direction.length / own.size()), 2);
        double nearest = IntStream.range(0, rule.paths().size())
                .filter(other -> other != group)
                .mapToDouble(other -> median(
                        Lists.of(
                                own.size(),
                                i -> Vectors.residuals(
                                        residuals(members.get(i), other, rule),
                                        new double[][] {own.get(i)},
                                        Matrix.vector(1))),
                        difference -> Vectors.dot(difference, difference)))
                .min()
                .orElseThrow();
        return nearest < LEAST_WIDTHS * LEAST_WIDTHS * (along - noise);
    }

    /** In all periods, with zero where the unit has no row. */
    private static double[] residuals(Series series, int group, PathRule rule) {
        double[] own = rule.residuals(series, group).outcome();
        int[] slots = series.slots(rule.periods());
        double[] all = new double[rule.periods().length];
        IntStream.range(0, slots.length).forEach(t -> all[slots[t]] = own[t]);
        return all;
    }

    private static double median(List<double[]> vectors, ToDoubleFunction<double[]> measure) {
        return Vectors.median(vectors.stream().mapToDouble(measure).toArray());
    }
}
