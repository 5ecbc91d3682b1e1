package org.latentpanel.model;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.latentpanel.classo.Classification;
import org.latentpanel.inference.Estimates;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.panel.Effects;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Within;
import org.latentpanel.result.SavedState;

/** Collects what a prediction will need. */
public final class Saving {
    private final Map<String, Matrix> matrices = new TreeMap<>();
    private List<Within> effects = List.of();
    private boolean tiedToPeriods;

    /**
     * Saves the within transformations for prediction: that of the classification, and that of the groups' estimates.
     */
    public void keep(Within common, Within byGroup) {
        effects = List.of(common, byGroup);
        tiedToPeriods |= common.effects() == Effects.TWOWAY;
    }

    /** Saves a parameter for prediction. */
    public void keep(String name, Matrix value) {
        matrices.put(name, value);
    }

    /** Notes that what was saved holds for the sample's periods only. */
    public void keepPeriods() {
        tiedToPeriods = true;
    }

    SavedState state(Panel panel, Groups groups, Estimates estimates) {
        Map<String, Integer> periods = new LinkedHashMap<>();
        if (tiedToPeriods) {
            Arrays.stream(panel.periods())
                    .forEach(period -> periods.put(panel.calendar().label(period), period));
        }
        return new SavedState(
                groups.search().map(Classification::grouping).orElse(null),
                groups.numbering().numbers(),
                estimates.usable(),
                periods,
                effects,
                matrices);
    }
}
