package org.latentpanel.statistics.errors;

import java.util.List;
import java.util.Optional;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;

/**
 * Chooses the default method's {@link ErrorModel}, by our own rules. It takes GLS unless that shifts the slopes from
 * OLS ({@link WhiteningEffect}), and enlarges the units' variances if their estimates from the two {@link Halves} of
 * their rows differ by more than those allow.
 *
 * @param corrections the error models of the regressions that correct for bias
 * @param whitening empty if the errors are taken as white, or if it has no bearing on the estimates
 * @param exact the share of the units that fit without error, and so have no part in the mixture
 * @param longRun whether units are classified by the regression with all leads and lags, in error-correction form
 */
public record Diagnosis(
        ErrorModel errors,
        List<ErrorModel> corrections,
        Optional<WhiteningEffect> whitening,
        Halves halves,
        double exact,
        boolean longRun) {
    private static final double MANY_EXACT = 0.1;

    /** Long-run slopes differ clearly if they scatter this much more than their noise, and by this many errors. */
    private static final double CLEAR_EXCESS = 0.5;

    private static final double STANDARD_ERRORS = 3.1;

    /** What is assumed of a unit's errors: the value of --errors. */
    public enum Assumption {
        /** Autoregressive, and whitened unless that changes the answer. */
        AUTO,
        /** Autoregressive, and always whitened. */
        AR1,
        INDEPENDENT
    }

    /** @param sample of units without outlying cells */
    public static Diagnosis of(UnitDesign offered, Assumption assumed, List<Series> sample) {
        UnitDesign design = assumed == Assumption.INDEPENDENT ? offered.with(UnitDesign.Errors.WHITE) : offered;
        ErrorModel white = ErrorModel.of(design, sample);
        List<ErrorModel> corrections =
                Lists.map(design.corrections(), other -> CorrectionChoice.of(white, other, sample));
        boolean mayReplace = design.isReplaced() && corrections.get(0).design().whitened();
        if (mayReplace && !differInTheLongRun(corrections.get(0), sample)) {
            return of(corrections.get(0), List.of(), Optional.empty(), sample, true);
        }
        Optional<WhiteningEffect> effect = design.whitened() ? whitening(white, corrections, sample) : Optional.empty();
        ErrorModel errors = assumed == Assumption.AUTO
                        && effect.filter(WhiteningEffect::changesAnswer).isPresent()
                ? ErrorModel.of(design.with(UnitDesign.Errors.UNWHITENED), sample)
                : white;
        return of(errors, corrections, effect, sample, false);
    }

    private static Diagnosis of(
            ErrorModel errors,
            List<ErrorModel> corrections,
            Optional<WhiteningEffect> effect,
            List<Series> sample,
            boolean longRun) {
        List<WhiteRegression> fits = Lists.map(sample, errors::whiten);
        Halves halves = errors.design().role() == UnitDesign.Role.PATHS
                ? Halves.of(List.of(), errors.design().size())
                : Halves.of(errors, sample, fits);
        double exact = (double) fits.stream().filter(WhiteRegression::isExact).count() / fits.size();
        return new Diagnosis(errors.with(halves), corrections, effect, halves, exact, longRun);
    }

    /**
     * With unit roots, the first regression is more precise, but it also shows differences in the short-run response.
     * It may classify only units whose long-run slopes clearly differ, by Swamy's statistic. If too few units are long
     * enough for all leads and lags, it must.
     */
    private static boolean differInTheLongRun(ErrorModel errors, List<Series> sample) {
        List<WhiteRegression> fits = sample.stream()
                .map(errors::whiten)
                .filter(unit -> unit.hasResiduals() && unit.rank() > 0)
                .toList();
        if (2 * fits.size() < sample.size()) {
            return true;
        }
        double expected = fits.stream()
                .mapToDouble(unit -> unit.rank() / Math.max(0.2, 1 - 2 / errors.freedom(unit)))
                .sum();
        double excess = OwnEstimate.scatter(Lists.map(fits, unit -> errors.estimate(unit, unit))) - expected;
        return excess > Math.max(CLEAR_EXCESS * expected, STANDARD_ERRORS * Math.sqrt(2 * expected));
    }

    /**
     * With unit roots, the benchmark is the regression with leads and lags. In error-correction form it gives the
     * long-run slopes whatever the units were classified by. Otherwise whitening is to blame for a shift only if the
     * plain regression is much nearer, since endogeneity moves both.
     */
    private static Optional<WhiteningEffect> whitening(
            ErrorModel white, List<ErrorModel> corrections, List<Series> sample) {
        ErrorModel plain = white.with(UnitDesign.Errors.UNWHITENED);
        if (!white.design().isReplaced()) {
            return Optional.of(WhiteningEffect.of(white, plain, sample));
        }
        return Optional.of(corrections.get(0))
                .filter(typed -> !typed.design().whitened())
                .map(typed -> WhiteningEffect.of(white, typed, sample))
                .filter(effect -> !effect.changesAnswer()
                        || 2
                                        * Math.abs(WhiteningEffect.of(plain, corrections.get(0), sample)
                                                .shift()
                                                .mean())
                                < Math.abs(effect.shift().mean()));
    }

    public boolean hasManyExact() {
        return exact > MANY_EXACT;
    }
}
