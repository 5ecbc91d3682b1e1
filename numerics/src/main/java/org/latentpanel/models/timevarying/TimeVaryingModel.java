package org.latentpanel.models.timevarying;

import java.util.Optional;
import org.latentpanel.data.Panel;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.grouping.classo.Penalty;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.within.WithinRegression;
import org.latentpanel.results.description.ReportedTerms;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.Reduction;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.Estimates;

/**
 * Time-varying coefficients, {@code y_it = μ_i + g_k(t/T) + β_k(t/T)'x_it + u_it} in group k (Su, Wang and Jin, 2017).
 * B-splines ({@link Sieve}) make it linear; units are classified on their spline coefficients, and each group is
 * refitted on finer splines.
 *
 * @param plain the panel before its regressors were multiplied by the splines
 */
record TimeVaryingModel(Panel plain, Sieves sieves, TimeVaryingOptions options, WithinRegression regression)
        implements Procedure.Penalised, Procedure.Iterated {
    static TimeVaryingModel of(Panel panel, Sieves sieves, TimeVaryingOptions options) {
        Sieve sieve = sieves.classifying();
        var regression = WithinRegression.of(
                panel.map(sieve::expand),
                sieve.names(panel.regressors()),
                sieve.size(options.grouped()),
                sieve::shape,
                options.shared());
        return new TimeVaryingModel(panel, sieves, options, regression);
    }

    @Override
    public Panel panel() {
        return regression.estimator().panel();
    }

    @Override
    public ReportedTerms terms() {
        return Curves.summaries(plain, sieves.classifying(), options.grouped());
    }

    @Override
    public ReportedTerms pooledTerms() {
        return Curves.summaries(plain, sieves.curves(), options.grouped());
    }

    @Override
    public Reduction reduction() {
        return regression.reduction();
    }

    @Override
    public Tuning tuning(Losses losses) {
        return sieves.classifying()
                .tuning(Penalty.Metric.DIAGONAL, losses, options.shared().cRho());
    }

    @Override
    public UnitDesign design() {
        return Procedure.Penalised.super.design().as(UnitDesign.Role.PATHS);
    }

    private WithinRegression finer() {
        Sieve sieve = sieves.curves();
        return regression.estimating(plain.map(sieve::expand), sieve.size(options.grouped()), options.shared());
    }

    @Override
    public Estimated estimate(Groups found) {
        WithinRegression finer = finer();
        Groups groups = found.on(finer.estimator().panel());
        WithinRegression.Result fit = finer.estimate(groups);
        Within within = fit.byGroup();
        return new TimeVaryingOutput(
                this,
                fit,
                Curves.of(
                        plain,
                        sieves,
                        options.grouped(),
                        groups,
                        fit.estimates(),
                        member -> within.apply(member.series(), member.group())));
    }

    @Override
    public Estimates pool(Groups single) {
        WithinRegression finer = finer();
        return finer.pool(single.on(finer.estimator().panel()));
    }

    @Override
    public Optional<Procedure> next(Groups groups, Estimated estimated) {
        return regression
                .rejoined(groups, options.shared().iteration())
                .map(next -> new TimeVaryingModel(plain, sieves, options, next));
    }
}
