package org.latentpanel.fitting.checks;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.data.Series;
import org.latentpanel.linalg.Vectors;

/**
 * Our own check for interpolated outcomes, by runs of second differences near zero. A series that was filled in between
 * censuses cannot follow a regressor there. Such units pass for a type, with a precise slope of zero.
 */
final class FilledIn {
    private static final String NAME = "interpolation";

    /** A row is straight if its second difference is under this share of a typical one. */
    private static final double STRAIGHT = 0.1;

    /** Noise is all but never straight for this many rows running. */
    private static final int STRETCH = 4;

    /** A unit looks interpolated if this share of its rows lies in such stretches. */
    private static final double OF_ROWS = 0.25;

    private static final double OF_UNITS = 0.05;
    private static final int NAMED = 3;

    private FilledIn() {}

    static Check of(List<Series> units) {
        List<double[]> bends = Lists.map(units, unit -> unit.differenced(unit.differenced(unit.outcome())));
        double[] sizes = bends.stream().mapToDouble(FilledIn::rootMeanSquare).toArray();
        double typical =
                Vectors.median(Arrays.stream(sizes).filter(size -> size > 0).toArray());
        if (typical == 0) {
            return Check.impossible(NAME);
        }
        // A unit that is only less noisy than the rest is held to its own standard, down to a hundredth of theirs.
        List<String> names = IntStream.range(0, sizes.length)
                .filter(i -> isFilled(
                        units.get(i), bends.get(i), STRAIGHT * Math.max(typical / 100, Math.min(typical, sizes[i]))))
                .mapToObj(i -> units.get(i).name())
                .sorted(Text.NATURAL)
                .toList();
        double share = (double) names.size() / units.size();
        String finding = names.isEmpty()
                ? "no outcome looks interpolated"
                : Text.format(
                        "in %.0f%% of the units the outcome runs straight for long stretches, as if"
                                + " interpolated (%s%s)",
                        100 * share,
                        String.join(", ", Lists.map(Lists.first(names, NAMED), Text::quote)),
                        names.size() > NAMED ? ", ..." : "");
        return Check.of(NAME, names.size(), Double.NaN, share, finding)
                .failsIf(
                        share > OF_UNITS && names.size() >= NAMED,
                        Warning.Cause.FILLED_IN,
                        "Such a series cannot follow a regressor, so its slope is near zero and falsely precise. Check"
                                + " the source, and compare with a fit without those units.");
    }

    private static double rootMeanSquare(double[] values) {
        return Math.sqrt(Arrays.stream(values)
                .filter(Double::isFinite)
                .map(value -> value * value)
                .average()
                .orElse(0));
    }

    /** An outcome that stays where it is, such as a peg or a count of zero, has not been interpolated. */
    private static boolean isFilled(Series unit, double[] bends, double limit) {
        double[] outcome = unit.outcome();
        int filled = 0;
        int run = 0;
        for (int t = 2; t < bends.length; t++) {
            run = Math.abs(bends[t]) < limit && outcome[t] != outcome[t - 1] ? run + 1 : 0;
            filled += run < STRETCH ? 0 : run == STRETCH ? STRETCH + 2 : 1;
        }
        return filled > OF_ROWS * bends.length;
    }
}
