package org.latentpanel.models.ecm;

import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.Reduction;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.LeadsAndLags;
import org.latentpanel.statistics.inference.SlopeNoise;

/**
 * The error-correction model {@code Δy_it = α_i β_i'y_{i,t-1} + Σ_l Γ_il Δy_{i,t-l} + ε_it}, with β_i = (I, b_k')' in
 * group k (Huang, 2018, chapter 3). Each unit's {@link Johansen} fit gives the rank and its α_i; units are classified
 * on their {@link Gls} regressions for b; {@link EcmEstimator} pools each group; and any factors are taken from the
 * residuals.
 */
record EcmModel(Panel panel, EcmOptions options, RankChoice choice, EcmEstimator estimator)
        implements Procedure.Penalised, Procedure.UnitRoots {
    static EcmModel of(Panel panel, EcmOptions options) {
        SharedOptions shared = options.shared();
        List<Series> drawn = panel.draw(SlopeNoise.SAMPLE, shared.iteration().seed()).stream()
                .filter(series -> !series.hasGrossCells())
                .toList();
        var form =
                new Vecm.Form(options.lags().orElseGet(() -> LagOrder.of(drawn, shared.effects())), shared.effects());
        List<Vecm> sample = Lists.map(drawn, form::of);
        RankChoice choice = RankChoice.of(sample, panel.terms(), form);
        int rank = options.rank().orElseGet(choice::requireSuggested);
        choice.requireNormalisable(rank);
        Gls gls = Gls.of(form, rank, options.weighted(), choice.fits());
        int size = panel.terms().size();
        int leads = shared.correction() == BiasCorrection.NONE
                ? -1
                : LeadsAndLags.of(panel, shared.leadsLags(), size - rank, (size + 1) * form.lags(), "none");
        return new EcmModel(panel, options, choice, new EcmEstimator(gls, leads, shared));
    }

    @Override
    public String outcome() {
        return String.join(", ", panel.terms());
    }

    @Override
    public Reduction reduction() {
        Gls gls = estimator.gls();
        return new Reduction(gls::loss, gls::own, gls.names(panel.terms()), "the short-run terms");
    }

    @Override
    public Tuning tuning(Losses losses) {
        return Tuning.nonstationary(panel, losses, options.shared().cRho());
    }

    @Override
    public Estimated estimate(Groups groups) {
        Estimates estimates = estimator.estimate(groups.steering(), groups.minimisers());
        var factors = EcmFactors.of(
                panel,
                groups,
                estimator.gls(),
                estimates.usable(),
                options.shared().factors());
        return new EcmOutput(this, groups, estimates, factors);
    }

    @Override
    public Estimates pool(Groups single) {
        return estimator.estimate(
                single.steering(), List.of(single.losses().pooled().minimiser()));
    }

    @Override
    public UnitDesign design() {
        return estimator.gls().design(panel.terms().size());
    }

    /** The regression of the first variable on those that the relations are not normalised on. */
    @Override
    public Fn<Series, NetSeries> levels() {
        return estimator.gls()::relation;
    }

    /** Dynamic GLS on the first relation. */
    @Override
    public UnitDesign checkedDesign() {
        int trends = panel.terms().size() - estimator.gls().rank();
        return LeadsAndLags.design(panel, estimator.gls()::relation, trends, 1 + trends);
    }
}
