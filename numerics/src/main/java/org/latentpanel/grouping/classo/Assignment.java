package org.latentpanel.grouping.classo;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.latentpanel.exec.Packed;
import org.latentpanel.exec.Units;

/**
 * A unit's group, from zero.
 *
 * @param margin how clear the choice is: 0 is a tie, 1 a sure fit
 * @param probabilities of each group, under a mixture; otherwise empty
 */
public record Assignment(int group, double margin, double[] probabilities) implements Serializable {
    private static final double[] NONE = {};

    public Assignment(int group, double margin) {
        this(group, margin, NONE);
    }

    /** To the first of the least costs, with the margin of their square roots. */
    public static Assignment toLeast(double[] costs) {
        int best = AssignmentRule.least(costs, costs.length)[0];
        double second = IntStream.range(0, costs.length)
                .filter(k -> k != best)
                .mapToDouble(k -> costs[k])
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        return new Assignment(best, second > 0 ? 1 - Math.sqrt(costs[best] / second) : 0);
    }

    /** The margin is one minus the runner-up's odds against the most probable group. */
    public static Assignment toLikeliest(double[] probabilities) {
        double[] sorted = probabilities.clone();
        Arrays.sort(sorted);
        int last = sorted.length - 1;
        return new Assignment(
                ArrayUtils.indexOf(probabilities, sorted[last]),
                last == 0 ? 1 : 1 - sorted[last - 1] / sorted[last],
                probabilities);
    }

    /** The same units in a flat cache. */
    public static Units<Assignment> cached(Units<Assignment> units) {
        return Packed.<Assignment, Integer>of(
                        units,
                        (pack, unit) -> pack.put(unit.margin)
                                .put(unit.probabilities.length)
                                .put(unit.probabilities)
                                .name("", unit.group))
                .view(numbers -> new Assignment(numbers.shared(), numbers.next(), numbers.next((int) numbers.next())));
    }
}
