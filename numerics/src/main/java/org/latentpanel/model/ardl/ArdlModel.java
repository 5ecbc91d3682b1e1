package org.latentpanel.model.ardl;

import java.util.Optional;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.inference.BiasCorrection;
import org.latentpanel.loss.Losses;
import org.latentpanel.loss.Reduction;
import org.latentpanel.noise.UnitDesign;
import org.latentpanel.panel.Panel;
import org.latentpanel.pipeline.Estimated;
import org.latentpanel.pipeline.Procedure;
import org.latentpanel.specification.SharedOptions;

/**
 * Long-run coefficients that are shared within latent groups: the one-equation form of Huang's (2018) chapter 3. Units
 * are classified by their own long-run estimates, and each group's are the {@link PooledMeanGroup} estimates.
 */
record ArdlModel(Panel panel, ArdlOptions options, Ardl form, Adjustment adjustment) implements Procedure {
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
    public Optional<Tuning> tuning(Losses losses) {
        return Optional.of(Tuning.nonstationary(panel, losses, options.shared().cRho()));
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
