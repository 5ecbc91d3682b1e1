package org.latentpanel.models.gmm;

import java.util.List;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.Reduction;
import org.latentpanel.statistics.Standardization;
import org.latentpanel.statistics.errors.LaggedOutcome;
import org.latentpanel.statistics.errors.UnitDesign;

/**
 * Penalised GMM for {@code Δy_it = β_i'Δx_it + Δu_it}, with E[z_it Δu_it] = 0 and β_i = α_k in group k (Su, Shi and
 * Phillips, 2016, section 3). Units are classified on their {@link GmmLoss}, and {@link GmmEstimator} pools each group.
 */
record GmmModel(Panel panel, GmmOptions options, PeriodMeans common, GroupMoments pooled, GmmLoss loss)
        implements Procedure.Penalised {
    static GmmModel of(Panel differences, GmmOptions options) {
        int[] periods = options.shared().effects() == Effects.TWOWAY ? differences.periods() : new int[0];
        PeriodMeans common = PeriodMeans.of(periods, differences.units().map(Member::pooled), 1);
        Panel panel = differences.map(series -> common.apply(series, 0));
        int size = options.terms().size();
        GroupMoments pooled =
                GroupMoments.of(panel.units().map(Member::pooled), 1, size).get(0);
        pooled.requireIdentified(panel.terms().get(0), options.terms(), options.instruments());
        boolean raw = options.shared().scaling() == Standardization.NONE;
        Matrix products = pooled.instrumentProducts();
        Matrix variances = Matrix.of(products.rows(), 1, (j, unused) -> raw ? 1 : products.get(j, j) / pooled.rows());
        return new GmmModel(panel, options, common, pooled, new GmmLoss(size, options.weights(), variances));
    }

    @Override
    public Reduction reduction() {
        return new Reduction(loss::of, loss::regression, options.terms(), "first differences and these instruments");
    }

    @Override
    public Tuning tuning(Losses losses) {
        double squares = pooled.leastSquares().squares();
        return Tuning.stationary(
                panel,
                losses,
                squares,
                GmmLoss::residualSquares,
                options.shared().cRho());
    }

    @Override
    public Estimated estimate(Groups groups) {
        SharedOptions shared = options.shared();
        var estimator = new GmmEstimator(loss.size(), options.weights(), shared.vcov(), shared.longRun());
        PeriodMeans own = PeriodMeans.of(common.periods(), groups.members(), groups.count());
        Units<Member> net = groups.members().map(member -> member.with(own.apply(member.series(), member.group())));
        boolean lagged = options.instruments().stream().anyMatch(name -> name.contains("lag("))
                || LaggedOutcome.in(panel).isPresent();
        return new GmmOutput(
                options, lagged, loss, groups, List.of(common, own), estimator.estimate(net, groups.count()));
    }

    @Override
    public UnitDesign design() {
        int size = loss.size();
        return UnitDesign.of(
                series -> Instrumented.of(series, size).whitened(series.id()), size, UnitDesign.Errors.WHITE);
    }
}
