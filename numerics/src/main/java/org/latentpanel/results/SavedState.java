package org.latentpanel.results;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.latentpanel.grouping.Grouping;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.Within;

/**
 * What a prediction needs beside the options. Groups are counted from zero here.
 *
 * @param grouping null if the groups were given, or the model has none
 * @param numbers under which the groups are reported
 * @param coefficients for each group, with one of the equally good values for any that is not identified
 * @param periods the calendar position of each period, by its label; empty if nothing that was fitted is tied to them
 * @param effects null in a model that removes them by differencing or within each unit's own regression
 * @param matrices the model's further parameters, such as factors
 */
public record SavedState(
        @Nullable Grouping grouping,
        int[] numbers,
        List<Matrix> coefficients,
        Map<String, Integer> periods,
        @Nullable Transformations effects,
        Map<String, Matrix> matrices)
        implements Serializable {
    /** The within transformation under which units were classified, and that of the groups' estimates. */
    public record Transformations(Within classifying, Within byGroup) implements Serializable {}

    public Transformations within() {
        return Objects.requireNonNull(effects);
    }

    public SavedState with(Map<String, Matrix> more) {
        Map<String, Matrix> all = new TreeMap<>(matrices);
        all.putAll(more);
        return new SavedState(grouping, numbers, coefficients, periods, effects, all);
    }

    public Matrix matrix(String name) {
        return Objects.requireNonNull(matrices.get(name), name);
    }
}
