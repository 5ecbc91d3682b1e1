package org.latentpanel.models.timevarying;

import java.util.List;
import java.util.function.BiFunction;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.models.factors.BesideFactors;
import org.latentpanel.models.factors.FactorOutput;
import org.latentpanel.models.within.WithinOutput;
import org.latentpanel.models.within.WithinRegression;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.description.Convergence;
import org.latentpanel.results.description.Description;
import org.latentpanel.results.description.FactorTables;
import org.latentpanel.results.description.ReportedTerms;
import org.latentpanel.results.prediction.Parameters;
import org.latentpanel.results.prediction.Predictor;
import org.latentpanel.results.prediction.SavedFactors;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.errors.LaggedOutcome;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.factors.FactorRegression;
import org.latentpanel.statistics.inference.Estimates;

/** What the time-varying model says and saves. */
record TimeVaryingOutput(TimeVaryingModel model, WithinRegression.Result fit, Curves curves)
        implements Estimated.OfCurves {
    private static final String SIEVE = "sieve";

    /** The same beside factors. */
    record WithFactors(TimeVaryingFactors model, FactorRegression.Result fit, Curves curves)
            implements FactorOutput, Estimated.OfCurves {
        @Override
        public List<ReportedTerms> groupTerms() {
            return curves.summaries();
        }

        @Override
        public List<ReportedTerms> centreTerms() {
            return curves.centreSummaries();
        }

        @Override
        public Description describe(Convergence convergence) {
            return curves.describe(model.options().level())
                    .fact(
                            "Factors",
                            fit.factors().count() + (model.options().factors().fixed() ? " (given)" : " (chosen)"))
                    .fact("Estimator", "post-Lasso least squares, with groups and factors updated in turn")
                    .and(FactorTables.of(model.panel(), curves.groups(), fit, 0))
                    .and(convergence.besideFactors(estimates()));
        }

        @Override
        public Parameters parameters() {
            BesideFactors beside = model.beside();
            return with(
                    model.sieves(),
                    SavedFactors.of(
                            beside.net(),
                            new SavedState.Transformations(beside.within(), model.finerWithin()),
                            beside.factors(),
                            fit.factors()));
        }
    }

    @Override
    public Estimates estimates() {
        return fit.estimates();
    }

    @Override
    public List<ReportedTerms> groupTerms() {
        return curves.summaries();
    }

    @Override
    public List<ReportedTerms> centreTerms() {
        return curves.centreSummaries();
    }

    @Override
    public Description describe(Convergence convergence) {
        SharedOptions options = model.options().shared();
        Description own = curves.describe(options.level());
        Description all = new Description(own.facts(), List.of(), List.of(), List.of())
                .and(WithinOutput.describe(
                        model.regression(),
                        convergence,
                        LaggedOutcome.in(model.plain()).isPresent(),
                        ""))
                .and(own)
                .warnIf(
                        Smoothness.isTooStiff(curves, fit.byGroup()),
                        "The splines miss movements that a group's units share, so the bands are too narrow."
                                + " Raise --knots; if that does not help, the units have common shocks.");
        return model.options().trend()
                ? all.with(
                        curves.memberSeries(fit.byGroup(), options.iteration().seed()))
                : all;
    }

    @Override
    public Parameters parameters() {
        return with(model.sieves(), WithinOutput.parameters(model.regression(), fit.byGroup()));
    }

    private static Parameters with(Sieves sieves, Parameters rest) {
        return rest.forThesePeriods().with(SIEVE, sieves.saved());
    }

    static UnitDesign design(SavedState state, TimeVaryingOptions options) {
        Within within = state.within().classifying();
        Sieve sieve = Sieves.open(state.matrix(SIEVE), options.trend(), within.effects() != Effects.NONE)
                .classifying();
        Fn<Series, NetSeries> regression = options.shared().factors().given()
                ? SavedFactors.classifying(state, series -> within.apply(sieve.expand(series)))
                : WithinOutput.classifying(state, sieve::expand);
        return UnitDesign.of(regression, sieve.size(options.grouped()), UnitDesign.Errors.AUTOREGRESSIVE);
    }

    static Predictor predictor(SavedState state, TimeVaryingOptions options) {
        SavedState.Transformations within = state.within();
        Sieves sieves = Sieves.open(
                state.matrix(SIEVE), options.trend(), within.classifying().effects() != Effects.NONE);
        BiFunction<Sieve, Within, Predictor> with =
                (sieve, effects) -> options.shared().factors().given()
                        ? SavedFactors.predictor(state, series -> effects.apply(sieve.expand(series)), 1)
                        : WithinOutput.predictor(state, sieve::expand, sieve::shape);
        return new Predictor(
                with.apply(sieves.classifying(), within.classifying()).rule(),
                with.apply(sieves.curves(), within.byGroup()).residuals());
    }
}
