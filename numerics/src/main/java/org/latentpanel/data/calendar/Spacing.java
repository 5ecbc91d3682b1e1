package org.latentpanel.data.calendar;

import java.util.Arrays;

/** A unit's periods as steps between its observations, for models of serial correlation. */
public final class Spacing {
    private Spacing() {}

    /**
     * The periods themselves if at least a quarter of the rows follow on the one before. Otherwise, as with survey
     * waves or a firm's own year ends, a short gap (the lower quartile) counts as one step, and longer ones in
     * proportion.
     */
    public static int[] steps(int[] periods) {
        int gaps = periods.length - 1;
        if (gaps < 3 || periods[gaps] - periods[0] == gaps) {
            return periods;
        }
        int[] lengths = new int[gaps];
        Arrays.setAll(lengths, t -> periods[t + 1] - periods[t]);
        int[] sorted = lengths.clone();
        Arrays.sort(sorted);
        int step = sorted[(gaps - 1) / 4];
        if (step == 1) {
            return periods;
        }
        int[] steps = new int[periods.length];
        for (int t = 0; t < gaps; t++) {
            steps[t + 1] = steps[t] + Math.max(1, (int) ((double) lengths[t] / step + 0.25));
        }
        return steps;
    }
}
