package org.latentpanel.model.commontrends;

import java.util.List;
import java.util.Optional;
import org.latentpanel.effects.Effects;
import org.latentpanel.effects.NetSeries;
import org.latentpanel.effects.Within;
import org.latentpanel.exec.Fn;
import org.latentpanel.factor.FactorRegression;
import org.latentpanel.factor.Factors;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.inference.BiasCorrection;
import org.latentpanel.inference.Estimates;
import org.latentpanel.longrun.LeadsAndLags;
import org.latentpanel.loss.Losses;
import org.latentpanel.loss.Reduction;
import org.latentpanel.model.factors.BesideFactors;
import org.latentpanel.noise.Persistence;
import org.latentpanel.noise.UnitDesign;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Series;
import org.latentpanel.pipeline.Estimated;
import org.latentpanel.pipeline.Procedure;
import org.latentpanel.specification.SharedOptions;

/**
 * The cointegrated panel with latent groups and unobserved common factors of Huang (2018), chapter 2.
 *
 * @param trends how many of the factors are I(1)
 * @param periodFactor whether period effects are among the factors. Subtracting period means would leave (β_i -
 *     β̄)' x̄_t in the errors.
 * @param provisional whether another round is sure to follow, and this one's centres only start the estimator
 */
record CommonTrendsModel(
        SharedOptions options,
        BesideFactors beside,
        int trends,
        boolean periodFactor,
        double persistence,
        int window,
        boolean provisional)
        implements Procedure {
    /** The power of T in the divisor of a unit's loss. */
    static final int POWER = 2;

    static CommonTrendsModel of(Panel panel, SharedOptions asked, boolean refines) {
        boolean asFactor = refines && asked.effects() == Effects.TWOWAY;
        SharedOptions options = asFactor ? asked.withPeriodEffectsAsFactor() : asked;
        Within within = Within.of(panel, options.effects());
        Panel net = panel.map(within::apply);
        PreliminaryFit preliminary = PreliminaryFit.of(net, options, refines);
        double rho = Persistence.typical(
                net, wide(net, options, preliminary.factors()).regression());
        var correction = TrendCorrection.of(net, options, preliminary.factors(), rho);
        var regression = new FactorRegression(
                preliminary.factors().count(),
                options.effects(),
                correction,
                options.vcov(),
                options.longRun(),
                options.iteration());
        var beside = new BesideFactors(net, within, net.regressors(), POWER, regression, preliminary.factors());
        return new CommonTrendsModel(
                options,
                beside,
                preliminary.trends(),
                asFactor,
                rho,
                correction.window(),
                panel.isLarge() && updates(options, preliminary.factors()));
    }

    @Override
    public Panel panel() {
        return beside.net();
    }

    @Override
    public Reduction reduction() {
        return beside.reduction();
    }

    @Override
    public Optional<Tuning> tuning(Losses losses) {
        return Optional.of(Tuning.nonstationary(panel(), losses, options.cRho()));
    }

    @Override
    public Estimated estimate(Groups groups) {
        return new CommonTrendsOutput(this, groups, beside.estimate(groups));
    }

    @Override
    public Optional<Procedure> updated(Factors factors) {
        return updates(options, factors)
                ? Optional.of(new CommonTrendsModel(
                        options, beside.with(factors), trends, periodFactor, persistence, window, false))
                : Optional.empty();
    }

    private static boolean updates(SharedOptions options, Factors factors) {
        return List.of(BiasCorrection.CUP, BiasCorrection.DOLS).contains(options.correction()) && factors.count() > 0;
    }

    @Override
    public Estimates pool(Groups single) {
        return beside.pool(single);
    }

    @Override
    public UnitDesign design() {
        Fn<Series, NetSeries> regression = BesideFactors.unprojected(panel(), options.effects(), beside.factors());
        UnitDesign design = design(regression, beside.names().size(), correctionWindow());
        return provisional ? design.uncorrected() : design;
    }

    int correctionWindow() {
        return LeadsAndLags.usual(
                panel(),
                beside.names().size(),
                1 + beside.names().size() + beside.factors().count());
    }

    /** Dynamic GLS beside the current change of x, corrected by this many leads and lags. */
    static UnitDesign design(Fn<Series, NetSeries> besideFactors, int size, int window) {
        return UnitDesign.of(
                        series -> LeadsAndLags.added(besideFactors.apply(series), 0),
                        size,
                        UnitDesign.Errors.AUTOREGRESSIVE)
                .as(UnitDesign.Role.UNLESS_EXACT)
                .correctedBy(new UnitDesign.Correction(
                        1, 1, LeadsAndLags.design(besideFactors, size, window).regression()));
    }

    @Override
    public Optional<Fn<Series, NetSeries>> levels() {
        return Optional.of(reduction().regression());
    }

    @Override
    public UnitDesign checkedDesign() {
        return wide(panel(), options, beside.factors());
    }

    private static UnitDesign wide(Panel net, SharedOptions options, Factors factors) {
        int size = net.regressors().size();
        return LeadsAndLags.design(
                net, BesideFactors.unprojected(net, options.effects(), factors), size, 1 + size + factors.count());
    }
}
