package org.latentpanel.models.ardl;

import org.latentpanel.data.Panel;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.Reduction;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.BiasCorrection;

/**
 * The {@link Ardl} model {@code Δy_it = φ_i (y_{i,t-1} - θ_k'x_it) + short-run terms + e_it}, whose long-run θ is
 * shared within latent groups: the one-equation form of Huang's (2018) chapter 3. Units are classified by their own θ,
 * and each group's is the {@link PooledMeanGroup} estimate.
 */
record ArdlModel(Panel panel, ArdlOptions options, Ardl form, Adjustment adjustment) implements Procedure.Penalised {
    @Override
    public Reduction reduction() {
        return Reduction.ofLeastSquares(
                form::linearised,
                2,
                panel.regressors().subList(0, form.size()),
                options.shared().effects().description() + " and the short-run terms");
    }

    @Override
    public UnitDesign design() {
        return form.design();
    }

    @Override
    public Tuning tuning(Losses losses) {
        return Tuning.nonstationary(panel, losses, options.shared().cRho());
    }

    @Override
    public Estimated estimate(Groups groups) {
        Ardl own = form;
        SharedOptions shared = options.shared();
        var estimator = new PooledMeanGroup(
                groups.members()
                        .map(member -> PooledMeanGroup.Unit.of(own, member))
                        .cache(),
                groups.count(),
                shared.correction() == BiasCorrection.JACKKNIFE,
                shared.vcov(),
                shared.iteration().most());
        PooledMeanGroup.Result fit = estimator.estimate(groups.minimisers());
        return new ArdlOutput(this, groups, estimator.units(), fit, adjustment);
    }
}
