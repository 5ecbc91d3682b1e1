package org.latentpanel.noise;

import java.util.List;
import java.util.Optional;
import org.latentpanel.Lists;
import org.latentpanel.panel.Series;

/**
 * The error model that the default method settles on for a panel, and the comparisons that led to it. It whitens unless
 * that changes the answer, and enlarges the units' variances by the noise that their halves show.
 *
 * @param corrections the models of the design's other regressions
 * @param whitening empty if the errors are taken as white, or if it has no bearing on the estimates
 * @param exact the share of the units that fit without error, and so have no part in the mixture
 */
public record Diagnosis(
        ErrorModel errors,
        List<ErrorModel> corrections,
        Optional<WhiteningEffect> whitening,
        Halves halves,
        double exact) {
    private static final double MANY_EXACT = 0.1;

    /** What is assumed of a unit's errors: the value of --errors. */
    public enum Assumption {
        /** Autoregressive, and whitened unless that changes the answer. */
        AUTO,
        /** Autoregressive, and always whitened. */
        AR1,
        INDEPENDENT
    }

    /** @param sample of units without gross cells */
    public static Diagnosis of(UnitDesign offered, Assumption assumed, List<Series> sample) {
        UnitDesign design = assumed == Assumption.INDEPENDENT ? offered.with(UnitDesign.Errors.WHITE) : offered;
        ErrorModel white = ErrorModel.of(design, sample);
        List<ErrorModel> corrections =
                Lists.map(design.corrections(), other -> CorrectionChoice.of(white, other, sample));
        Optional<WhiteningEffect> effect = design.whitened() ? whitening(white, corrections, sample) : Optional.empty();
        ErrorModel errors = assumed == Assumption.AUTO
                        && effect.filter(WhiteningEffect::changesAnswer).isPresent()
                ? ErrorModel.of(design.with(UnitDesign.Errors.UNWHITENED), sample)
                : white;

        List<WhiteRegression> fits = Lists.map(sample, errors::whiten);
        Halves halves = Halves.of(errors, sample, fits);
        double exact = (double) fits.stream().filter(WhiteRegression::isExact).count() / fits.size();
        return new Diagnosis(errors.with(halves), corrections, effect, halves, exact);
    }

    /**
     * With unit roots, the regression that was typed is the one with leads and lags. In error-correction form it gives
     * the long-run slopes whatever the units were classified by. Otherwise whitening is to blame for a shift only if
     * the plain regression is much nearer, since feedback moves both.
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
