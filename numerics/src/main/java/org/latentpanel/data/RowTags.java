package org.latentpanel.data;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The weights and the clusters of a unit's rows, by period.
 *
 * @param applied whether the unit's values have been multiplied by the weights' roots
 */
public record RowTags(int[] periods, double @Nullable [] weights, double @Nullable [] clusters, boolean applied)
        implements Serializable {
    static final RowTags NONE = new RowTags(new int[0], null, null, false);

    /** The values of a column for some of the periods. One that is not among them gets its neighbour's. */
    double[] at(double[] column, int[] some) {
        double[] values = new double[some.length];
        for (int t = 0, row = 0; t < some.length; t++) {
            while (row < periods.length - 1 && periods[row] < some[t]) {
                row++;
            }
            values[t] = column[row];
        }
        return values;
    }
}
