package org.latentpanel.results.prediction;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.latentpanel.data.Panel;
import org.latentpanel.grouping.Classification;
import org.latentpanel.grouping.Grouping;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.results.SavedState;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.inference.Estimates;

/**
 * What a model's predictor needs beside the groups and their coefficients.
 *
 * @param tiedToPeriods whether they hold for the sample's periods only
 */
public record Parameters(
        SavedState.@Nullable Transformations effects, Map<String, Matrix> matrices, boolean tiedToPeriods) {
    public static final Parameters NONE = new Parameters(null, Map.of(), false);

    /** The name of the limits beyond which a cell is gross. */
    public static final String SCREEN = "screen";

    public static Parameters of(Within classifying, Within byGroup) {
        return new Parameters(
                new SavedState.Transformations(classifying, byGroup), Map.of(), classifying.periods().length > 0);
    }

    public Parameters with(String name, Matrix value) {
        Map<String, Matrix> all = new TreeMap<>(matrices);
        all.put(name, value);
        return new Parameters(effects, all, tiedToPeriods);
    }

    public Parameters forThesePeriods() {
        return new Parameters(effects, matrices, true);
    }

    public SavedState state(Panel panel, Groups groups, Estimates estimates) {
        Map<String, Integer> periods = new LinkedHashMap<>();
        for (int period : tiedToPeriods ? panel.periods() : new int[0]) {
            periods.put(panel.calendar().label(period), period);
        }
        Grouping grouping = groups.foundBy(Classification.class)
                .map(Classification::grouping)
                .orElse(null);
        Map<String, Matrix> all = new TreeMap<>(matrices);
        groups.structure().ifPresent(found -> all.putAll(found.membership().parameters()));
        return new SavedState(grouping, groups.numbering().numbers(), estimates.usable(), periods, effects, all);
    }
}
