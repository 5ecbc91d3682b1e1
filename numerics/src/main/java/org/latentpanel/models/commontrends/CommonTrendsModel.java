package org.latentpanel.models.commontrends;

import java.util.List;
import java.util.Optional;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.models.factors.BesideFactors;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.Reduction;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.errors.Persistence;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.factors.FactorRegression;
import org.latentpanel.statistics.factors.Factors;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.LeadsAndLags;

/**
 * The cointegrated panel {@code y_it = β_i'x_it + μ_i + λ_i'f_t + u_it}, with β_i = α_k in group k and unobserved
 * factors f, some of them I(1) (Huang, 2018, chapter 2). {@link PreliminaryFit} estimates f, units are classified net
 * of it, and α and f are estimated together with a {@link TrendCorrection}. With cup or dols, the new f starts another
 * round.
 *
 * @param trends how many of the factors are I(1)
 * @param periodFactor whether period effects are among the factors. Subtracting period means would leave (β_i - β̄)'
 *     x̄_t in the errors.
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
        implements Procedure.Penalised, Procedure.Iterated, Procedure.UnitRoots {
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
    public Tuning tuning(Losses losses) {
        return Tuning.nonstationary(panel(), losses, options.cRho());
    }

    @Override
    public Estimated estimate(Groups groups) {
        return new CommonTrendsOutput(this, groups, beside.estimate(groups));
    }

    @Override
    public Optional<Procedure> next(Groups groups, Estimated estimated) {
        Factors factors = Estimated.WithFactors.of(estimated).orElseThrow();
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
    public Fn<Series, NetSeries> levels() {
        return reduction().regression();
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
