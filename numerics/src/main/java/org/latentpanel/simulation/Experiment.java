package org.latentpanel.simulation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.latentpanel.exec.Hashing;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.models.SearchOptions;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;

/**
 * The size and seed of a simulated panel, and its departures from the published design.
 *
 * @param homogeneous whether all units get the first group's coefficients
 * @param errorAr the errors' added first-order autocorrelation, at unchanged variance
 * @param errorSpread the standard deviation of the log of the units' error scales
 * @param slips the share of units with a mistyped cell
 * @param intercepts the standard deviation of a constant that is added to each of a unit's series
 * @param slopeSpread the standard deviation of the units' slopes around their group's, in the static designs
 */
public record Experiment(
        long units,
        int periods,
        long seed,
        boolean homogeneous,
        double errorAr,
        double errorSpread,
        double slips,
        double intercepts,
        double slopeSpread)
        implements Serializable {
    public static final Option<Integer> UNITS = Option.whole("units", "", 10, 1_000_000_000, "The number of units.");
    public static final Option<Integer> PERIODS = Option.whole("periods", "", 4, 100_000, "The number of periods.");
    public static final Option<Boolean> HOMOGENEOUS = Option.flag("homogeneous", "Put all units in one group.");
    public static final Option<Double> ERROR_AR =
            Option.positive("error-ar", "", 1, "Give the errors this autocorrelation.");
    public static final Option<Double> ERROR_SPREAD = Option.positive(
            "error-spread", "", 5, "Let the units' log error scales vary with this standard deviation.");
    public static final Option<Double> SLIPS =
            Option.positive("slips", "", 1, "Mistype one cell in this share of the units.");
    public static final Option<Double> INTERCEPTS = Option.positive(
            "intercepts", "", 1e6, "Add a constant with this standard deviation to each of a unit's series.");
    public static final Option<Double> SLOPE_SPREAD = Option.positive(
            "slope-spread",
            "",
            10,
            "Spread the slopes within groups by this standard deviation (linear-1, cointegrated, common-trends,"
                    + " ecm-1 to 3).");
    public static final List<Option<?>> OPTIONS = List.of(
            UNITS, PERIODS, SearchOptions.SEED, HOMOGENEOUS, ERROR_AR, ERROR_SPREAD, SLIPS, INTERCEPTS, SLOPE_SPREAD);

    public static Experiment of(long units, int periods, long seed) {
        return new Experiment(units, periods, seed, false, 0, 0, 0, 0, 0);
    }

    public static Experiment of(Settings settings) {
        return new Experiment(
                settings.get(UNITS),
                settings.get(PERIODS),
                settings.get(SearchOptions.SEED),
                settings.get(HOMOGENEOUS),
                settings.find(ERROR_AR).orElse(0.0),
                settings.find(ERROR_SPREAD).orElse(0.0),
                settings.find(SLIPS).orElse(0.0),
                settings.find(INTERCEPTS).orElse(0.0),
                settings.find(SLOPE_SPREAD).orElse(0.0));
    }

    Experiment replication(int index) {
        return new Experiment(
                units,
                periods,
                Hashing.of(seed, index),
                homogeneous,
                errorAr,
                errorSpread,
                slips,
                intercepts,
                slopeSpread);
    }

    /** The draws that all units share. */
    Draws common() {
        return new Draws(seed, -1);
    }

    /** A unit's errors with the departures applied. The scales are set so that the mean variance is unchanged. */
    double[] disturb(double[] errors, Draws draws) {
        double[] result = errors.clone();
        for (int t = 1; t < result.length; t++) {
            result[t] = errorAr * result[t - 1] + Math.sqrt(1 - errorAr * errorAr) * errors[t];
        }
        return Vectors.scaled(result, Math.exp(errorSpread * (draws.normal() - errorSpread)));
    }

    /** A unit's columns with the departures that concern whole series. */
    double[][] roughen(double[][] columns, Draws draws) {
        if (intercepts > 0) {
            Arrays.setAll(columns, j -> Draws.shifted(columns[j], intercepts * draws.normal()));
        }
        draws.slip(columns, slips);
        return columns;
    }

    /** A unit's slopes, given its group's. */
    double[] vary(double[] slopes, Draws draws) {
        return slopeSpread == 0
                ? slopes
                : Arrays.stream(slopes)
                        .map(slope -> slope + slopeSpread * draws.normal())
                        .toArray();
    }
}
