package org.latentpanel.models.cointegrated;

import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.grouping.classo.Penalty;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.Reduction;
import org.latentpanel.statistics.Refit;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.errors.Persistence;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.LeadsAndLags;

/**
 * The cointegrated panel {@code y_it = β_i'x_it + γ_i'z_it + μ_i + u_it}, with β_i = α_k in group k, I(1) regressors x,
 * stationary covariates z, and errors that may be correlated with Δx (Huang, 2018, chapter 1). Units are classified on
 * their {@link Cointegration} regressions, and {@link CointegratedEstimator} then pools each group.
 */
record CointegratedModel(
        Panel panel, CointegratedOptions options, Cointegration form, Within within, double persistence)
        implements Procedure.Penalised, Procedure.UnitRoots {
    private static final double LAMBDA_EXPONENT = -0.75;

    static CointegratedModel of(Panel panel, CointegratedOptions options) {
        Effects effects = options.shared().effects();
        int spent = effects.unitTerms() + panel.regressors().size();
        int window = options.hasLeadsAndLags()
                ? LeadsAndLags.of(panel, options.shared().leadsLags(), options.size(), spent, "fm")
                : 0;
        Within within = Within.of(panel, effects);
        SharedOptions shared = options.shared();
        boolean modified = shared.correction() == BiasCorrection.FM;
        var bare = new Cointegration(options.size(), 0, within);
        UnitDesign wide = LeadsAndLags.design(panel, series -> bare.plain(within.apply(series)), options.size(), spent);
        double rho = modified ? Persistence.typical(panel, wide.regression()) : 0;
        return new CointegratedModel(panel, options, new Cointegration(options.size(), window, within), within, rho);
    }

    @Override
    public Reduction reduction() {
        Cointegration unit = form;
        Within effects = within;
        boolean dynamic = options.dynamic();
        boolean dols = options.shared().correction() == BiasCorrection.DOLS;
        return new Reduction(
                series -> unit.loss(effects.apply(series), dynamic),
                series -> unit.classifying(effects.apply(series), dynamic),
                panel.regressors().subList(0, form.size()),
                form.effects().description() + (options.covariates().isEmpty() ? "" : " and the stationary covariates"),
                dynamic == dols ? null : series -> unit.classifying(effects.apply(series), dols));
    }

    /** λ = c T^(-3/4), and a penalty of c_ρ p (NT)^(-1/3) a group. */
    @Override
    public Tuning tuning(Losses losses) {
        double rate = Math.pow(panel.sample().meanPeriods(), LAMBDA_EXPONENT);
        double penalty = options.shared().cRho() * form.size() / Math.cbrt(losses.observations());
        return new Tuning(Penalty.Metric.SPREAD, LAMBDA_EXPONENT, groups -> rate, penalty, Refit.LEAST_SQUARES);
    }

    @Override
    public Estimated estimate(Groups groups) {
        SharedOptions shared = options.shared();
        Within byGroup = groups.count() == 1 || !form.effects().hasPeriodEffects()
                ? within
                : Within.of(panel, groups.members(), groups.count(), form.effects());
        var estimator = new CointegratedEstimator(
                form,
                shared.correction(),
                shared.vcov(),
                shared.longRun(),
                shared.prewhitens() ? persistence : 0,
                !options.covariates().isEmpty());
        return new CointegratedOutput(
                this, estimator, groups, byGroup, estimator.estimate(groups, byGroup, byGroup == within));
    }

    @Override
    public UnitDesign design() {
        return form.design();
    }

    @Override
    public Fn<Series, NetSeries> levels() {
        return series -> form.plain(within.apply(series));
    }

    @Override
    public UnitDesign checkedDesign() {
        UnitDesign design = design();
        return design.of(design.corrections().get(0));
    }
}
