package org.latentpanel.data;

import java.io.Serializable;
import java.util.List;

/**
 * What is known of a unit beside its values.
 *
 * @param knownGroup from zero, if the user or a simulation gave one
 * @param grossCells those that the screen found, where it is applied on the way
 * @param grossPeriods those in which it has a gross cell, where such a unit is not to steer the fit
 * @param label the name that outputs show; empty if it has none
 * @param traits its means of the terms that predict its group, and then of those by which the groups are described
 * @param category from zero, where each region or category has period effects of its own
 */
public record Tags(
        int knownGroup,
        List<GrossCell> grossCells,
        int[] grossPeriods,
        String label,
        RowTags rows,
        double[] traits,
        int category)
        implements Serializable {
    public static final Tags NONE =
            new Tags(Series.NO_GROUP, List.of(), new int[0], "", RowTags.NONE, new double[0], 0);

    public Tags withKnownGroup(int group) {
        return group == knownGroup ? this : new Tags(group, grossCells, grossPeriods, label, rows, traits, category);
    }

    public Tags withGross(List<GrossCell> cells, int[] periods) {
        return new Tags(knownGroup, cells, periods, label, rows, traits, category);
    }

    public Tags withLabel(String text) {
        return new Tags(knownGroup, grossCells, grossPeriods, text, rows, traits, category);
    }

    public Tags withRows(RowTags others) {
        return new Tags(knownGroup, grossCells, grossPeriods, label, others, traits, category);
    }

    public Tags withTraits(double[] means) {
        return new Tags(knownGroup, grossCells, grossPeriods, label, rows, means, category);
    }

    public Tags withCategory(int number) {
        return new Tags(knownGroup, grossCells, grossPeriods, label, rows, traits, number);
    }

    /** Without what grows with the unit's rows. */
    public Tags withoutRows() {
        boolean bare = knownGroup == Series.NO_GROUP
                && grossCells.isEmpty()
                && grossPeriods.length == 0
                && label.isEmpty()
                && traits.length == 0;
        return bare ? NONE : withRows(RowTags.NONE);
    }
}
