package org.latentpanel.fitting;

import java.util.List;
import java.util.Optional;
import org.latentpanel.Lists;
import org.latentpanel.Warning;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.sample.Screen;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Structure;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.Forecasting;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.models.Specification;
import org.latentpanel.option.Option;
import org.latentpanel.results.Fit;
import org.latentpanel.results.FitResult;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.UnitTable;
import org.latentpanel.results.description.Caveats;
import org.latentpanel.results.description.Description;
import org.latentpanel.results.description.GroupTables;
import org.latentpanel.results.description.Hypothesis;
import org.latentpanel.results.description.MemberTables;
import org.latentpanel.results.description.MembershipTables;
import org.latentpanel.results.description.MethodFacts;
import org.latentpanel.results.description.ReportedTerms;
import org.latentpanel.results.description.Traits;
import org.latentpanel.results.description.VerdictWords;
import org.latentpanel.results.prediction.Parameters;
import org.latentpanel.results.prediction.Population;
import org.latentpanel.statistics.factors.Factors;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.GroupEstimate;

/** Puts a fit's {@link Conclusion} into words, tables and the state that is saved. It decides nothing. */
record Reporting(Pipeline pipeline, Panel usable, Pipeline.Round round, Conclusion found) {
    private static final int FORECAST_SAMPLE = 500;

    Fit fit(List<Hypothesis> hypotheses) {
        Procedure procedure = round.procedure();
        Groups groups = round.groups();
        GroupTables tables = found.groups();
        Description all =
                describe(found.evidence().and(tables.ratios(hypotheses)).and(tables.covariance()));
        Optional<Estimated.WithFactors> factored = round.estimated().as(Estimated.WithFactors.class);
        var result = new FitResult(
                pipeline.model(),
                found.verdict().map(verdict -> Option.word(verdict.kind())).orElse(null),
                procedure.panel().sample().units(),
                tables.estimates().groups().stream()
                        .mapToLong(GroupEstimate::observations)
                        .sum(),
                groups.count(),
                factored.flatMap(Estimated.WithFactors::factors)
                        .map(Factors::count)
                        .orElse(null),
                factored.flatMap(Estimated.WithFactors::trendFactors).orElse(null),
                groups.origin().misclassified().orElse(null),
                Warning.merged(all.warnings()),
                pipeline.given(),
                pipeline.resolved(),
                procedure.outcome(),
                procedure.terms().terms(),
                procedure.panel().sample(),
                all.facts(),
                tables.summaries(procedure.panel().groupLabels()),
                tables.coefficients(),
                found.pooled().map(GroupTables::coefficients).orElse(List.of()),
                groups.origin().candidates(),
                tables.tests(hypotheses),
                all.tables(),
                Lists.map(all.unitTables(), UnitTable::heading),
                withForecasts(parameters().state(procedure.panel(), groups, found.reported())));
        return new Fit(result, groups.members(), all.unitTables());
    }

    /** With what forecasts need to know of units in general, which a sample tells. */
    private SavedState withForecasts(SavedState state) {
        if (!(pipeline.specification() instanceof Forecasting model) || !pipeline.isWhole()) {
            return state;
        }
        SharedOptions shared = pipeline.specification().shared();
        List<Series> sample =
                shared
                        .scaling()
                        .apply(usable, shared.effects())
                        .draw(FORECAST_SAMPLE, shared.iteration().seed())
                        .stream()
                        .filter(series -> !series.hasGrossCells())
                        .map(series -> usable.groupLabels().isEmpty() ? series.withKnownGroup(Series.NO_GROUP) : series)
                        .toList();
        SavedState known = state.with(
                Population.saved(found.reported(), found.pooled().orElseThrow().postLasso()));
        return known.with(model.forecaster(known, usable.sample()).learn(sample));
    }

    /** With the screen's limits, where new units are to be screened as these were. */
    private Parameters parameters() {
        Parameters own = round.estimated().parameters();
        return round.groups().structure().isPresent()
                        || pipeline.specification().shared().outliers() == Screen.Handling.DROP
                ? own.with(Parameters.SCREEN, pipeline.screening().screen().limits())
                : own;
    }

    private Description describe(Description checks) {
        GroupTables tables = found.groups();
        Specification specification = pipeline.specification();
        SharedOptions shared = specification.shared();
        Panel panel = round.procedure().panel();
        Groups groups = round.groups();
        ReportedTerms terms = round.procedure().terms();
        // Whoever asks for the jackknife has a reason that the default method does not serve.
        boolean refinable =
                specification instanceof Specification.Refinable && shared.correction() != BiasCorrection.JACKKNIFE;
        Description own = Description.NONE
                .warn(Warning.of(Warning.Cause.INPUT, panel.remarks()))
                .fact("Effects", shared.effects().description())
                .and(Caveats.ofRows(pipeline.given(), tables.estimates()))
                .and(MethodFacts.procedure(groups, refinable, round.lag()))
                .and(round.estimated().describe(found.convergence()))
                .and(Caveats.of(usable, groups, shared.effects(), shared.scaling()));
        Description whole = tables.describe(own, shared.vcov(), refinable)
                .and(found.verdict()
                        .map(verdict -> VerdictWords.of(verdict, groups, named(tables), panel.sample()))
                        .orElse(Description.NONE));
        if (groups.structure().isPresent()) {
            Structure mixture = groups.structure().get();
            whole = whole.and(MethodFacts.of(mixture, panel.sample(), tables.estimates(), round.lag()))
                    .and(
                            pipeline.detail() == Pipeline.Detail.ALL
                                    ? MethodFacts.otherCriteria(mixture)
                                    : Description.NONE);
        }
        whole = pipeline.described().isEmpty()
                ? whole
                : whole.with(Traits.of(
                        groups, pipeline.described(), pipeline.predictors().size()));
        whole = pipeline.predictors().isEmpty()
                ? whole
                : whole.and(MembershipTables.of(
                        groups,
                        pipeline.predictors(),
                        round.procedure().reduction().coefficients(),
                        shared.level()));
        return MemberTables.around(
                whole.and(checks),
                groups,
                terms,
                round.estimated().as(Estimated.GivenGroup.class).map(Estimated.GivenGroup::ownEstimates),
                panel.sample().units(),
                shared.level(),
                pipeline.given().containsKey("label"));
    }

    /** The units' coefficients, with an empty name for one that no group has an estimate of. */
    private List<String> named(GroupTables tables) {
        List<String> terms = round.procedure().terms().terms();
        return Lists.map(
                round.procedure().reduction().coefficients(),
                name -> terms.contains(name)
                                && tables.estimates().groups().stream()
                                        .allMatch(own ->
                                                Double.isNaN(own.coefficients().get(terms.indexOf(name))))
                        ? ""
                        : name);
    }
}
