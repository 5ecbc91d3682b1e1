package org.latentpanel.statistics.errors;

import java.io.Serializable;
import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.Within;

/**
 * A model's unit-level regression for the default method: {@code y = Xβ_i + Zγ + period effects + nuisance + u}, with
 * what is assumed of u. Its least squares or GLS gives the b_i and V_i to which the mixture is fitted.
 *
 * @param regression whose regressors are {@code size} with slopes that may differ, then {@code common} with slopes that
 *     all units share, and then any leads and lags, on which each unit has slopes of its own
 * @param periods the {@link Within#cells} whose effects, which units share, are still in the series
 * @param errors what is assumed of u
 * @param corrections other regressions of the same unit that correct a bias: on half panels, or with leads and lags
 * @param role whether the mixture's centres are the reported estimates, or it only forms the groups
 */
public record UnitDesign(
        Fn<Series, NetSeries> regression,
        int size,
        int common,
        int[] periods,
        Errors errors,
        List<Correction> corrections,
        Role role)
        implements Serializable {
    /** Whitening needs strictly exogenous regressors. */
    public enum Errors {
        WHITE,
        /** White, but the regression rests on a first step, which gives its estimate tails like those of t(3). */
        TWO_STEP,
        AUTOREGRESSIVE,
        /** Autoregressive, but the estimate is plain least squares, and only its variance allows for that. */
        UNWHITENED,
        /**
         * Autoregressive with the leads and lags in the innovation, so that they are not whitened. The slopes are then
         * those of the long run however persistent the errors are, at a cost in precision.
         */
        ERROR_CORRECTING
    }

    /** Whether the mixture's centres are the model's estimates. */
    public enum Role {
        ESTIMATES,
        /**
         * The model's own estimator serves exact groups. Where slopes are spread it would weigh them by their
         * regressors, and the centres are reported.
         */
        UNLESS_EXACT,
        GROUPS_ONLY,
        /** Groups only, and the coefficients describe a curve over time, so half samples cannot be compared. */
        PATHS
    }

    /** Period effects beside each unit's own slopes cost the square of the periods for each unit. */
    private static final int MOST_PERIOD_EFFECTS = 600;

    /**
     * Moves an estimate b to {@code b + weight (b_c - b)}, where b_c is this regression's.
     *
     * @param noise its variance over that of the first, as far as that is due to fewer rows
     */
    public record Correction(double weight, double noise, Fn<Series, NetSeries> regression) implements Serializable {}

    /** One that only classifies, and has no period effects or common slopes to estimate. */
    public static UnitDesign of(Fn<Series, NetSeries> regression, int size, Errors errors) {
        return new UnitDesign(regression, size, 0, new int[0], errors, List.of(), Role.GROUPS_ONLY);
    }

    /** Whether the period effects, if there are any, are few enough to be estimated beside each unit's own slopes. */
    public static boolean canShare(Within within) {
        return within.cells().length <= MOST_PERIOD_EFFECTS;
    }

    public UnitDesign with(Errors others) {
        return new UnitDesign(regression, size, common, periods, others, corrections, role);
    }

    /**
     * Whitening would take over the lag's coefficient. Its bias of order 1/T is found from the halves of each series
     * (Dhaene and Jochmans, 2015).
     */
    public UnitDesign withLaggedOutcome() {
        Fn<Series, NetSeries> whole = regression;
        List<Correction> halves = Lists.of(
                2,
                half -> new Correction(-0.5, 2, series -> {
                    NetSeries net = whole.apply(series);
                    int length = net.y().length;
                    return net.rows(half * (length / 2), half == 0 ? length / 2 : length);
                }));
        return new UnitDesign(
                regression,
                size,
                common,
                periods,
                Errors.WHITE,
                role == Role.ESTIMATES && corrections.isEmpty() ? halves : corrections,
                role);
    }

    public boolean hasSharedTerms() {
        return common + periods.length > 0;
    }

    /** With a correction's regression in place of the main one. */
    public UnitDesign of(Correction correction) {
        return new UnitDesign(
                correction.regression(),
                size,
                common,
                periods,
                isAutoregressive() ? Errors.ERROR_CORRECTING : errors,
                List.of(),
                role);
    }

    public boolean whitened() {
        return errors == Errors.AUTOREGRESSIVE || errors == Errors.ERROR_CORRECTING;
    }

    public boolean isAutoregressive() {
        return whitened() || errors == Errors.UNWHITENED;
    }

    public UnitDesign as(Role other) {
        return new UnitDesign(regression, size, common, periods, errors, corrections, other);
    }

    /** Whether one correction takes the place of the first regression's estimate wholly. */
    public boolean isReplaced() {
        return corrections.size() == 1 && corrections.get(0).weight() == 1;
    }

    public UnitDesign uncorrected() {
        return new UnitDesign(regression, size, common, periods, errors, List.of(), role);
    }

    public UnitDesign correctedBy(Correction correction) {
        return new UnitDesign(regression, size, common, periods, errors, List.of(correction), role);
    }
}
