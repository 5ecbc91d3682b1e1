package org.latentpanel.models.timevarying;

import java.util.List;
import java.util.Optional;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.grouping.classo.Penalty;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.models.factors.BesideFactors;
import org.latentpanel.results.description.ReportedTerms;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.Reduction;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.factors.FactorRegression;
import org.latentpanel.statistics.factors.Factors;
import org.latentpanel.statistics.factors.UnitSlopes;
import org.latentpanel.statistics.inference.Equation;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupRegression;

/**
 * Time-varying coefficients beside common factors (Su, Wang and Jin, 2017, section 5.3).
 *
 * @param finer the panel in the splines of the reported curves, net of the effects that {@code finerWithin} removed
 */
record TimeVaryingFactors(Sieves sieves, SharedOptions options, BesideFactors beside, Panel finer, Within finerWithin)
        implements Procedure.Penalised, Procedure.Iterated {
    static TimeVaryingFactors of(Panel panel, Sieves sieves, TimeVaryingOptions asked) {
        Sieve sieve = sieves.classifying();
        SharedOptions options = asked.shared();
        Panel expanded = panel.map(sieve::expand);
        Within within = Within.of(expanded, options.effects());
        Panel net = expanded.map(within::apply);
        List<String> names = sieve.names(panel.regressors());
        Factors start = UnitSlopes.counted(
                net.pilot(options.iteration().seed()),
                options.factors().within(net, names.size() + options.effects().unitTerms()),
                options.factors().penalty(net.sample().units(), net.periods().length),
                options.iteration(),
                asked.refines());
        var regression = new FactorRegression(
                start.count(),
                options.effects(),
                FactorRegression.Correction.NONE,
                options.vcov(),
                options.longRun(),
                options.iteration());
        Panel finer = panel.map(sieves.curves()::expand);
        Within finerWithin = Within.of(finer, options.effects());
        return new TimeVaryingFactors(
                sieves,
                options,
                new BesideFactors(net, within, names, 1, regression, start),
                finer.map(finerWithin::apply),
                finerWithin);
    }

    @Override
    public Panel panel() {
        return beside.net();
    }

    @Override
    public ReportedTerms terms() {
        return Curves.summaries(finer, sieves.classifying(), finer.regressors().size());
    }

    @Override
    public ReportedTerms pooledTerms() {
        return Curves.summaries(finer, sieves.curves(), finer.regressors().size());
    }

    @Override
    public Reduction reduction() {
        return beside.reduction();
    }

    @Override
    public Tuning tuning(Losses losses) {
        return sieves.classifying().tuning(Penalty.Metric.IDENTITY, losses, options.cRho());
    }

    @Override
    public UnitDesign design() {
        return UnitDesign.of(
                        BesideFactors.unprojected(panel(), options.effects(), beside.factors()),
                        beside.names().size(),
                        UnitDesign.Errors.AUTOREGRESSIVE)
                .as(UnitDesign.Role.PATHS);
    }

    @Override
    public UnitDesign checkedDesign() {
        return Procedure.Penalised.super.design();
    }

    @Override
    public Estimated estimate(Groups found) {
        Groups groups = found.on(finer);
        FactorRegression.Result fit = fit(groups);
        return new TimeVaryingOutput.WithFactors(
                this,
                fit,
                Curves.of(finer, sieves, finer.regressors().size(), groups, fit.estimates(), Member::series));
    }

    /** From each group's least squares beside the factors by which its units were classified. */
    private FactorRegression.Result fit(Groups groups) {
        Projection factors = beside.factors().withEffects(options.effects());
        List<Matrix> start = GroupRegression.of(groups.count(), options.vcov(), options.longRun())
                .coefficients(groups.members()
                        .map(member -> new GroupRegression.Unit(
                                member,
                                List.of(Equation.of(NetSeries.of(
                                        member.series(), member.series().values().length - 1, factors))))));
        return beside.regression().estimate(groups.members(), start);
    }

    @Override
    public Optional<Procedure> next(Groups groups, Estimated estimated) {
        Factors factors = Estimated.WithFactors.of(estimated).orElseThrow();
        return factors.count() > 0
                ? Optional.of(new TimeVaryingFactors(sieves, options, beside.with(factors), finer, finerWithin))
                : Optional.empty();
    }

    @Override
    public Estimates pool(Groups single) {
        return fit(single.on(finer)).estimates();
    }
}
