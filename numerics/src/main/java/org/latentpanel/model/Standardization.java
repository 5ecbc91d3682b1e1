package org.latentpanel.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Series;

/** --standardize unit: each unit's variables over their own spread net of the unit's effects. */
public final class Standardization {
    private Standardization() {}

    public static Panel apply(Panel panel, Settings settings) {
        return isByUnit(settings) ? panel.map(series -> divided(series, spreads(series, settings))) : panel;
    }

    private static boolean isByUnit(Settings settings) {
        return settings.get(ModelOptions.STANDARDIZE) == ModelOptions.Standardize.UNIT;
    }

    /** What each variable is divided by: 1 if it does not vary, or the option is not set. */
    public static double[] spreads(Series series, Settings settings) {
        double[] spreads = new double[series.values().length];
        Arrays.fill(spreads, 1);
        if (isByUnit(settings)) {
            double[][] net =
                    settings.get(ModelOptions.EFFECTS).removeUnitTerms(series).values();
            for (int j = 0; j < net.length; j++) {
                double spread = Math.sqrt(Vectors.dot(net[j], net[j]) / series.length());
                spreads[j] = spread > 0 ? spread : 1;
            }
        }
        return spreads;
    }

    public static Series divided(Series series, double[] spreads) {
        return series.withValues(IntStream.range(0, spreads.length)
                .mapToObj(j -> Vectors.scaled(series.values()[j], 1 / spreads[j]))
                .toArray(double[][]::new));
    }
}
