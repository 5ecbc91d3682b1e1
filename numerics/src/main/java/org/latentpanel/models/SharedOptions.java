package org.latentpanel.models;

import java.util.List;
import java.util.Optional;
import org.latentpanel.data.sample.Screen;
import org.latentpanel.exec.Iteration;
import org.latentpanel.grouping.Search;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Standardization;
import org.latentpanel.statistics.errors.Diagnosis;
import org.latentpanel.statistics.factors.FactorLimit;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.LongRun;
import org.latentpanel.statistics.inference.Vcov;

/**
 * The values of the options that several models have. One that a model does not offer has its default.
 *
 * @param cRho the constant of the published criterion's penalty
 * @param test the text of --test, which is read once the terms have names
 */
public record SharedOptions(
        Effects effects,
        Standardization scaling,
        BiasCorrection correction,
        Vcov vcov,
        LongRun longRun,
        boolean prewhitens,
        Optional<Integer> leadsLags,
        FactorLimit factors,
        boolean balance,
        Search search,
        Diagnosis.Assumption errors,
        boolean weighted,
        boolean jointCommon,
        Screen.Handling outliers,
        double cRho,
        boolean keepsNumbers,
        double level,
        Optional<String> test) {
    /** @param offered the model's bias corrections */
    public static SharedOptions parse(Settings settings, BiasCorrection... offered) {
        settings.refuse(
                settings.isGiven(ModelOptions.COMMON) ? List.of() : List.of(ModelOptions.COMMON_FIT),
                "without --common");
        boolean fixed = settings.isGiven(ModelOptions.FACTORS);
        settings.refuse(fixed ? List.of(ModelOptions.MAX_FACTORS) : List.of(), "with --factors");
        Option<Integer> factors = fixed ? ModelOptions.FACTORS : ModelOptions.MAX_FACTORS;
        var iteration = new Iteration(
                settings.get(SearchOptions.SEED),
                settings.get(SearchOptions.TOLERANCE),
                settings.get(SearchOptions.MAX_ITERATIONS));
        return new SharedOptions(
                settings.get(ModelOptions.EFFECTS),
                settings.get(ModelOptions.STANDARDIZE),
                offered.length == 0
                        ? BiasCorrection.NONE
                        : settings.oneOf(ModelOptions.BIAS_CORRECTION, List.of(offered)),
                ModelOptions.vcov(settings),
                new LongRun(settings.get(ModelOptions.KERNEL), settings.get(ModelOptions.BANDWIDTH)),
                settings.text(ModelOptions.BANDWIDTH)
                        .filter(ModelOptions.PREWHITENED::equals)
                        .isPresent(),
                settings.find(ModelOptions.LEADS_LAGS),
                new FactorLimit(settings.find(factors).orElse(0), fixed, settings.isGiven(factors)),
                settings.get(ModelOptions.BALANCE),
                SearchOptions.parse(settings, iteration),
                settings.get(SearchOptions.ERRORS),
                settings.isGiven(ModelOptions.WEIGHT_BY),
                settings.get(ModelOptions.COMMON_FIT) == ModelOptions.CommonFit.JOINT,
                settings.get(ModelOptions.OUTLIERS),
                settings.find(SearchOptions.C_RHO).orElse(Double.NaN),
                settings.isGiven(ModelOptions.KEEP_NUMBERS),
                settings.get(ModelOptions.LEVEL),
                settings.find(ModelOptions.TEST));
    }

    public Iteration iteration() {
        return search.iteration();
    }

    /** With unit effects alone, and room for one more factor. */
    public SharedOptions withPeriodEffectsAsFactor() {
        return new SharedOptions(
                Effects.UNIT,
                scaling,
                correction,
                vcov,
                longRun,
                prewhitens,
                leadsLags,
                new FactorLimit(factors.most() + 1, factors.fixed(), factors.given()),
                balance,
                search,
                errors,
                weighted,
                jointCommon,
                outliers,
                cRho,
                keepsNumbers,
                level,
                test);
    }
}
