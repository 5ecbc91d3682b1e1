package org.latentpanel.statistics;

import java.util.Arrays;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;

/** The nuisance terms that are removed from every variable. */
public enum Effects {
    UNIT(1, "unit effects"),
    TWOWAY(1, "unit and period effects"),
    TREND(2, "unit effects and unit trends"),
    TWOWAY_TREND(2, "unit effects, unit trends and period effects"),
    NONE(0, "no effects"),
    /** Pesaran (2006). {@link Within} holds the means, and does not count them among the unit's terms. */
    CCE(1, "unit effects, and each unit's own slopes on the period means of all variables");

    private final int unitTerms;
    private final String description;

    Effects(int unitTerms, String description) {
        this.unitTerms = unitTerms;
        this.description = description;
    }

    /** How many coefficients each unit has of its own. */
    public int unitTerms() {
        return unitTerms;
    }

    public String description() {
        return description;
    }

    public boolean hasPeriodEffects() {
        return this == TWOWAY || this == TWOWAY_TREND;
    }

    /** The same without period effects. */
    public Effects ownPart() {
        return this == TWOWAY ? UNIT : this == TWOWAY_TREND ? TREND : this;
    }

    /** Removes the unit's own terms; {@link Within} also removes period effects. */
    public Series removeUnitTerms(Series series) {
        if (this == NONE || series.length() == 0) {
            return series;
        }
        if (Weights.areApplied(series)) {
            return series.withValues(Projection.onto(columns(series)).residuals(series.values()));
        }
        double[][] values = demeaned(series.values());
        if (unitTerms == 2) {
            double[] time = Arrays.stream(series.periods()).asDoubleStream().toArray();
            return series.withValues(Projection.onto(demeaned(time)).residuals(values));
        }
        return series.withValues(values);
    }

    /** The unit's own terms as regressors, weighted as its values are. */
    public double[][] columns(Series series) {
        return Weights.times(series, columns(series.periods()));
    }

    /** The same without weights. */
    public double[][] columns(int[] periods) {
        double[][] columns = new double[unitTerms][];
        for (int j = 0; j < unitTerms; j++) {
            columns[j] = j == 0 ? Vectors.ones(periods.length) : new double[periods.length];
        }
        for (int t = 0; unitTerms > 1 && t < periods.length; t++) {
            columns[1][t] = periods[t] - periods[0];
        }
        return columns;
    }

    public static double[][] demeaned(double[][] columns) {
        double[][] result = new double[columns.length][];
        for (int j = 0; j < result.length; j++) {
            result[j] = demeaned(columns[j]);
        }
        return result;
    }

    private static double[] demeaned(double[] values) {
        double mean = Vectors.sum(values) / values.length;
        double[] result = new double[values.length];
        for (int t = 0; t < result.length; t++) {
            result[t] = values[t] - mean;
        }
        Projection.dropRounding(result, mean * mean * values.length);
        return result;
    }
}
