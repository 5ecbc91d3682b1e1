package org.latentpanel.statistics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.linalg.Vectors;

/** How variables are scaled. Only {@code UNIT} changes the series; {@code POOLED} acts on the losses. */
public enum Standardization {
    POOLED,
    UNIT,
    NONE;

    public Panel apply(Panel panel, Effects effects) {
        return this == UNIT ? panel.map(series -> divided(series, spreads(series, effects))) : panel;
    }

    /** What each variable is divided by: its spread net of the unit's effects, or 1 if it has none. */
    public double[] spreads(Series series, Effects effects) {
        double[] spreads = new double[series.values().length];
        Arrays.fill(spreads, 1);
        if (this == UNIT) {
            double[][] net = effects.removeUnitTerms(series).values();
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
