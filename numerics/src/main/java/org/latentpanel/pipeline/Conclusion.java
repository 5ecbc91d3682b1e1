package org.latentpanel.pipeline;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latentpanel.Lists;
import org.latentpanel.Warning;
import org.latentpanel.checks.Checks;
import org.latentpanel.checks.Subject;
import org.latentpanel.description.Caveats;
import org.latentpanel.description.Comparison;
import org.latentpanel.description.Convergence;
import org.latentpanel.description.Description;
import org.latentpanel.description.GroupTables;
import org.latentpanel.description.Hypothesis;
import org.latentpanel.description.MeanGroups;
import org.latentpanel.description.MemberTables;
import org.latentpanel.description.MembershipTables;
import org.latentpanel.description.MethodFacts;
import org.latentpanel.description.ReportedTerms;
import org.latentpanel.description.Traits;
import org.latentpanel.description.VerdictWords;
import org.latentpanel.effects.Effects;
import org.latentpanel.factor.Factors;
import org.latentpanel.forecast.Population;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Structure;
import org.latentpanel.inference.BiasCorrection;
import org.latentpanel.inference.Coefficient;
import org.latentpanel.inference.Estimates;
import org.latentpanel.inference.GroupEstimate;
import org.latentpanel.noise.UnitDesign;
import org.latentpanel.option.Option;
import org.latentpanel.outliers.Screen;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Series;
import org.latentpanel.prediction.Parameters;
import org.latentpanel.result.Fit;
import org.latentpanel.result.FitResult;
import org.latentpanel.result.SavedState;
import org.latentpanel.result.UnitTable;
import org.latentpanel.specification.SharedOptions;
import org.latentpanel.structure.Verdict;

/** The last steps of a fit: pool, check, give the verdict, describe and save. */
record Conclusion(Pipeline pipeline, Panel usable, Pipeline.Round round) {
    private static final int FORECAST_SAMPLE = 500;

    Fit fit(List<Hypothesis> hypotheses) {
        SharedOptions shared = pipeline.specification().shared();
        Panel panel = round.procedure().panel();
        Groups groups = round.groups();
        Estimated estimated = round.estimated();
        ReportedTerms terms = round.procedure().terms();
        List<ReportedTerms> views = estimated.groupTerms().orElse(Collections.nCopies(groups.count(), terms));
        Estimates reported = groups.reported(estimated.estimates());
        MeanGroups means = pipeline.specification().comparesSlopes()
                ? MeanGroups.of(groups, groups.ownEstimates())
                : estimated.meanGroups();
        var tables = GroupTables.of(
                groups,
                views,
                estimated.centreTerms().orElse(views),
                reported,
                estimated.estimates(),
                estimated.centres().orElse(groups.centres()),
                means,
                shared.level());

        Groups single = Groups.single(panel, groups.losses());
        boolean pools = groups.count() > 1
                && (pipeline.detail() == Pipeline.Detail.ALL || pipeline.given().containsKey("holdout"));
        Estimates pooled = pools ? round.procedure().pool(single) : estimated.estimates();
        var pooledTables = GroupTables.of(
                single,
                pools ? List.of(round.procedure().pooledTerms()) : views,
                views,
                groups.structure().isPresent() ? pooled.withheldUnless(true) : pooled,
                pooled,
                single.centres(),
                means.pooled(),
                shared.level());

        Optional<Checks.Outcome> checks =
                pipeline.detail() == Pipeline.Detail.ESTIMATES ? Optional.empty() : Optional.of(checks());
        Optional<Comparison> comparison = groups.structure()
                .filter(unused -> pipeline.specification().comparesSlopes())
                .map(found -> Comparison.of(found, tables));
        Optional<Verdict> verdict =
                checks.flatMap(outcome -> groups.verdict(Lists.concat(outcome.doubts(), doubts(tables, comparison))));
        Description all = describe(
                tables,
                new Convergence(round.settled(), !pools || pooled.converged()),
                verdict,
                comparison
                        .map(found -> found.describe(terms.terms()))
                        .orElse(Description.NONE)
                        .and(checks.map(Checks.Outcome::description).orElse(Description.NONE))
                        .and(tables.ratios(hypotheses))
                        .and(tables.covariance()));

        return assembled(
                tables,
                pools || groups.count() == 1 ? pooledTables.coefficients() : List.of(),
                verdict,
                all,
                hypotheses,
                withForecasts(parameters().state(panel, groups, reported), reported, pooled));
    }

    private Fit assembled(
            GroupTables tables,
            List<Coefficient> pooled,
            Optional<Verdict> verdict,
            Description all,
            List<Hypothesis> hypotheses,
            SavedState state) {
        Panel panel = round.procedure().panel();
        Groups groups = round.groups();
        Estimated estimated = round.estimated();
        var result = new FitResult(
                pipeline.model(),
                verdict.map(found -> Option.word(found.kind())).orElse(null),
                panel.sample().units(),
                tables.estimates().groups().stream()
                        .mapToLong(GroupEstimate::observations)
                        .sum(),
                groups.count(),
                estimated.factors().map(Factors::count).orElse(null),
                estimated.trendFactors().orElse(null),
                groups.origin().misclassified().orElse(null),
                Warning.merged(all.warnings()),
                pipeline.given(),
                pipeline.resolved(),
                round.procedure().outcome(),
                round.procedure().terms().terms(),
                panel.sample(),
                all.facts(),
                tables.summaries(panel.groupLabels()),
                tables.coefficients(),
                pooled,
                groups.origin().candidates(),
                tables.tests(hypotheses),
                all.tables(),
                Lists.map(all.unitTables(), UnitTable::heading),
                state);
        return new Fit(result, groups.members(), all.unitTables());
    }

    /** With what forecasts need to know of units in general, which a sample tells. */
    private SavedState withForecasts(SavedState state, Estimates reported, Estimates pooled) {
        if (!(pipeline.specification() instanceof Forecasting model)
                || (pipeline.detail() != Pipeline.Detail.ALL
                        && !pipeline.given().containsKey("holdout"))) {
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
        SavedState known = state.with(Population.saved(reported, pooled));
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

    /** What the estimates themselves say against the verdict. */
    private List<Verdict.Doubt> doubts(GroupTables tables, Optional<Comparison> comparison) {
        return Lists.concat(
                round.estimated().doubts(),
                Verdict.Doubt.raised(Map.of(
                        Verdict.Doubt.UNCONVERGED,
                        !tables.estimates().converged(),
                        Verdict.Doubt.STARTS_DISAGREE,
                        !round.settled(),
                        Verdict.Doubt.CENTRES_OVERLAP,
                        pipeline.specification().reportsAllDifferences() && tables.centresOverlap(),
                        Verdict.Doubt.ESTIMATORS_DISAGREE,
                        comparison.filter(Comparison::isUnexplained).isPresent())));
    }

    private Description describe(
            GroupTables tables, Convergence convergence, Optional<Verdict> verdict, Description checks) {
        Specification specification = pipeline.specification();
        SharedOptions shared = specification.shared();
        Panel panel = round.procedure().panel();
        Groups groups = round.groups();
        ReportedTerms terms = round.procedure().terms();
        // Whoever asks for the jackknife has a reason that the default method does not serve.
        boolean refinable = specification.gainsFromMixture() && shared.correction() != BiasCorrection.JACKKNIFE;
        Description own = Description.NONE
                .warn(Warning.of(Warning.Cause.INPUT, panel.remarks()))
                .fact("Effects", shared.effects().description())
                .and(Caveats.ofRows(pipeline.given(), tables.estimates()))
                .and(MethodFacts.procedure(groups, refinable, round.lag()))
                .and(round.estimated().describe(convergence))
                .and(Caveats.of(usable, groups, shared.effects(), shared.scaling()));
        Description whole = tables.describe(own, shared.vcov(), refinable)
                .and(verdict.map(found -> VerdictWords.of(found, groups, named(tables), panel.sample()))
                        .orElse(Description.NONE));
        if (groups.structure().isPresent()) {
            Structure found = groups.structure().get();
            whole = whole.and(MethodFacts.of(found, panel.sample(), tables.estimates(), round.lag()))
                    .and(
                            pipeline.detail() == Pipeline.Detail.ALL
                                    ? MethodFacts.otherCriteria(found)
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
                round.estimated().ownEstimates(),
                panel.sample().units(),
                shared.level(),
                pipeline.given().containsKey("label"));
    }

    private Checks.Outcome checks() {
        pipeline.progress().report(() -> "Checking the fit");
        Procedure procedure = round.procedure();
        Specification specification = pipeline.specification();
        Effects effects = specification.shared().effects();
        Optional<UnitDesign> own = round.estimated().checkedDesign();
        boolean loadings = effects == Effects.CCE
                || round.estimated()
                        .factors()
                        .filter(factors ->
                                factors.count() > 0 && procedure.design().whitened())
                        .isPresent();
        return Checks.of(
                new Subject(
                        procedure.panel(),
                        usable,
                        procedure.terms().terms(),
                        round.groups(),
                        specification.shared(),
                        own.orElseGet(() -> round.lag().isPresent()
                                ? procedure.checkedDesign().withLaggedOutcome()
                                : procedure.checkedDesign()),
                        own.isPresent(),
                        procedure.design().whitened() && own.isEmpty()
                                ? Optional.of(procedure.reduction().regression())
                                : Optional.empty(),
                        procedure.levels(),
                        round.lag(),
                        loadings
                                || effects.hasPeriodEffects()
                                || round.estimated().hasPeriodTerms(),
                        loadings,
                        round.estimated().factorCap(),
                        specification.gainsFromMixture(),
                        specification.comparesSlopes(),
                        specification.dependenceAdvice(),
                        round.estimated().needsWhiteErrors() ? specification.persistenceAdvice() : ""),
                pipeline.screening().cells(round.groups().losses().tags()),
                round.estimated().factors());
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
