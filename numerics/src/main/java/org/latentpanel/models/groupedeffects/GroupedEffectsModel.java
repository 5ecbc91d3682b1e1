package org.latentpanel.models.groupedeffects;

import java.util.Optional;
import org.latentpanel.Progress;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.grouping.DirectSearch;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Search;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.models.within.WithinRegression;
import org.latentpanel.results.description.ReportedTerms;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.Reduction;
import org.latentpanel.statistics.Refit;
import org.latentpanel.statistics.UnitLoss;
import org.latentpanel.statistics.errors.UnitDesign;

/**
 * Grouped fixed effects, {@code y_it = β_k'x_it + θ'z_it + α_kt + μ_i + u_it} in group k (Bonhomme and Manresa, 2015;
 * Su, Shi and Phillips, 2016, equations 2.22 to 2.24). A group's "path" is its α_kt over t. Units are classified by
 * least squares over partitions ({@link PathSearch}), or with factors by the C-Lasso on their {@link Loadings}.
 */
record GroupedEffectsModel(Panel panel, PathEstimator estimator, Reduction reduction, Optional<ByLoadings> byLoadings)
        implements Procedure.OwnSearch {
    record ByLoadings(Loadings loadings, WithinRegression regression) {}

    static GroupedEffectsModel of(Panel panel, GroupedEffectsOptions options) {
        SharedOptions shared = options.shared();
        int size = options.grouped();
        var estimator = new PathEstimator(panel, size, shared);
        Paths pooled = Paths.of(panel, panel.units().map(Member::pooled), 1, shared.effects());
        String removed = shared.effects() == Effects.UNIT ? "unit and period effects" : "period effects";
        Losses.requireVariation(
                Moments.sum(
                        panel.units().map(series -> pooled.net(Member.pooled(series))),
                        net -> Moments.of(net.outcome(), net.regressors())),
                panel.terms().get(0),
                panel.regressors(),
                removed);
        if (!shared.factors().given()) {
            return new GroupedEffectsModel(
                    panel,
                    estimator,
                    Reduction.ofLeastSquares(
                            series -> regression(pooled.net(Member.pooled(series)), size, pooled.effects()),
                            1,
                            panel.regressors().subList(0, size),
                            removed),
                    Optional.empty());
        }
        Loadings loadings = Loadings.of(panel, size, shared);
        WithinRegression regression = loadings.regression(panel, shared);
        Fn<Series, UnitLoss> loss = regression.reduction().loss();
        Fn<Series, NetSeries> own = regression.reduction().regression();
        var reduction = new Reduction(
                series -> loss.apply(loadings.widen(series)),
                series -> own.apply(loadings.widen(series)),
                regression.reduction().coefficients(),
                shared.effects().description());
        return new GroupedEffectsModel(panel, estimator, reduction, Optional.of(new ByLoadings(loadings, regression)));
    }

    /** Of a series that is net of its effects, on its first regressors. */
    static NetSeries regression(Series net, int size, Effects effects) {
        return new NetSeries(net.id(), net.periods(), net.outcome(), net.variables(1, 1 + size), effects.columns(net));
    }

    @Override
    public ReportedTerms terms() {
        return new ReportedTerms(panel.regressors(), estimator.grouped(), null, 0);
    }

    @Override
    public UnitDesign design() {
        return Procedure.OwnSearch.super.design().with(UnitDesign.Errors.WHITE);
    }

    @Override
    public Groups search(Losses losses, Search search, Progress progress) {
        return byLoadings.isEmpty()
                ? new PathSearch(estimator, progress).run(losses, search)
                : Groups.find(
                        panel,
                        reduction,
                        losses,
                        Tuning.stationary(
                                panel,
                                losses,
                                losses.pooled().squares(),
                                Refit.LEAST_SQUARES,
                                estimator.options().cRho()),
                        search,
                        progress);
    }

    @Override
    public boolean needsRepeats() {
        return false;
    }

    /** What the verdict judges: with factors the units' loadings, and otherwise their {@code PathEvidence}. */
    @Override
    public UnitDesign evidence(Groups groups) {
        return groups.foundBy(DirectSearch.class)
                .map(found -> PathEvidence.of(
                        PathRule.of(panel.periods(), estimator.options().effects(), found.assigning()),
                        estimator.grouped()))
                .orElseGet(Procedure.OwnSearch.super::design)
                .as(UnitDesign.Role.PATHS);
    }

    @Override
    public Estimated estimate(Groups groups) {
        return new GroupedEffectsOutput(this, groups, estimator.estimate(groups.members(), groups.count()));
    }
}
