package org.latentpanel.model.cointegrated;

import java.util.Optional;
import org.latentpanel.classo.Penalty;
import org.latentpanel.effects.Effects;
import org.latentpanel.effects.NetSeries;
import org.latentpanel.effects.Within;
import org.latentpanel.exec.Fn;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.inference.BiasCorrection;
import org.latentpanel.longrun.LeadsAndLags;
import org.latentpanel.loss.Losses;
import org.latentpanel.loss.Reduction;
import org.latentpanel.loss.Refit;
import org.latentpanel.noise.Persistence;
import org.latentpanel.noise.UnitDesign;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Series;
import org.latentpanel.pipeline.Estimated;
import org.latentpanel.pipeline.Procedure;
import org.latentpanel.specification.SharedOptions;

/** The cointegrated panel with latent groups of Huang (2018), chapter 1. */
record CointegratedModel(
        Panel panel, CointegratedOptions options, Cointegration form, Within within, double persistence)
        implements Procedure {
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
    public Optional<Tuning> tuning(Losses losses) {
        double rate = Math.pow(panel.sample().meanPeriods(), LAMBDA_EXPONENT);
        double penalty = options.shared().cRho() * form.size() / Math.cbrt(losses.observations());
        return Optional.of(
                new Tuning(Penalty.Metric.SPREAD, LAMBDA_EXPONENT, groups -> rate, penalty, Refit.LEAST_SQUARES));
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
    public Optional<Fn<Series, NetSeries>> levels() {
        return Optional.of(series -> form.plain(within.apply(series)));
    }

    @Override
    public UnitDesign checkedDesign() {
        UnitDesign design = design();
        return design.of(design.corrections().get(0));
    }
}
