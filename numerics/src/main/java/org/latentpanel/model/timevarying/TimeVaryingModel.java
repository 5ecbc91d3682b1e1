package org.latentpanel.model.timevarying;

import java.util.Optional;
import org.latentpanel.classo.Penalty;
import org.latentpanel.description.ReportedTerms;
import org.latentpanel.effects.Within;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.inference.Estimates;
import org.latentpanel.loss.Losses;
import org.latentpanel.loss.Reduction;
import org.latentpanel.model.within.WithinRegression;
import org.latentpanel.noise.UnitDesign;
import org.latentpanel.panel.Panel;
import org.latentpanel.pipeline.Estimated;
import org.latentpanel.pipeline.Procedure;

/**
 * The panel with latent groups of time-varying coefficients of Su, Wang and Jin (2017).
 *
 * @param plain the panel before its regressors were multiplied by the splines
 */
record TimeVaryingModel(Panel plain, Sieves sieves, TimeVaryingOptions options, WithinRegression regression)
        implements Procedure {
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
    public Optional<Tuning> tuning(Losses losses) {
        return Optional.of(sieves.classifying()
                .tuning(Penalty.Metric.DIAGONAL, losses, options.shared().cRho()));
    }

    @Override
    public UnitDesign design() {
        return Procedure.super.design().as(UnitDesign.Role.PATHS);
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
    public Optional<Procedure> rejoined(Groups groups) {
        return regression
                .rejoined(groups, options.shared().iteration())
                .map(next -> new TimeVaryingModel(plain, sieves, options, next));
    }
}
