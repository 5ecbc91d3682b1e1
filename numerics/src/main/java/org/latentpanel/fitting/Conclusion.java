package org.latentpanel.fitting;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latentpanel.Lists;
import org.latentpanel.data.Panel;
import org.latentpanel.fitting.checks.Checks;
import org.latentpanel.fitting.checks.Subject;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.Specification;
import org.latentpanel.models.Specification.Feature;
import org.latentpanel.results.description.Comparison;
import org.latentpanel.results.description.Convergence;
import org.latentpanel.results.description.Description;
import org.latentpanel.results.description.GroupTables;
import org.latentpanel.results.description.MeanGroups;
import org.latentpanel.results.description.ReportedTerms;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.factors.Factors;
import org.latentpanel.statistics.inference.Estimates;

/**
 * The statistical decisions that end a fit: which estimates to report, what to compare them with, and the verdict.
 *
 * @param reported the mixture's centres where it supplies them, and otherwise the model's own estimates
 * @param pooled the fit with all units in one group; empty in a simulation, which has no use for it
 * @param evidence what the checks and the comparison with plain estimators found
 */
record Conclusion(
        Estimates reported,
        GroupTables groups,
        Optional<GroupTables> pooled,
        Convergence convergence,
        Description evidence,
        Optional<Verdict> verdict) {
    static Conclusion of(Pipeline pipeline, Panel usable, Pipeline.Round round) {
        Specification specification = pipeline.specification();
        Groups groups = round.groups();
        Estimated estimated = round.estimated();
        Estimates reported = groups.reported(estimated.estimates());
        Optional<Estimated.OfCurves> curves = estimated.as(Estimated.OfCurves.class);
        List<ReportedTerms> terms = curves.map(Estimated.OfCurves::groupTerms)
                .orElse(Collections.nCopies(groups.count(), round.procedure().terms()));
        MeanGroups means = specification.has(Feature.OWN_SLOPES)
                ? MeanGroups.of(groups, groups.ownEstimates())
                : estimated
                        .as(Estimated.WithMeans.class)
                        .map(Estimated.WithMeans::meanGroups)
                        .orElse(MeanGroups.NONE);
        var tables = GroupTables.of(
                groups,
                terms,
                curves.map(Estimated.OfCurves::centreTerms).orElse(terms),
                reported,
                estimated.estimates(),
                estimated.centres().orElse(groups.centres()),
                means,
                specification.shared().level());
        Optional<GroupTables> pooled =
                groups.count() == 1 || pipeline.isWhole() ? Optional.of(pool(round, tables)) : Optional.empty();
        var convergence = new Convergence(
                round.settled(),
                groups.count() == 1
                        || pooled.map(all -> all.postLasso().converged()).orElse(true));

        Optional<Comparison> comparison = groups.structure()
                .filter(unused -> specification.has(Feature.OWN_SLOPES))
                .map(found -> Comparison.of(found, tables));
        Description compared = comparison
                .map(found -> found.describe(round.procedure().terms().terms()))
                .orElse(Description.NONE);
        if (pipeline.detail() == Pipeline.Detail.ESTIMATES) {
            return new Conclusion(reported, tables, pooled, convergence, compared, Optional.empty());
        }
        Checks.Outcome checks = checks(pipeline, usable, round);
        List<Verdict.Doubt> doubts = Verdict.Doubt.raised(Map.of(
                Verdict.Doubt.UNCONVERGED,
                !tables.estimates().converged(),
                Verdict.Doubt.STARTS_DISAGREE,
                !round.settled(),
                Verdict.Doubt.CENTRES_OVERLAP,
                !specification.has(Feature.PATHS) && tables.centresOverlap(),
                Verdict.Doubt.ESTIMATORS_DISAGREE,
                comparison.filter(Comparison::isUnexplained).isPresent()));
        return new Conclusion(
                reported,
                tables,
                pooled,
                convergence,
                compared.and(checks.description()),
                groups.verdict(Lists.concat(checks.doubts(), estimated.doubts(), doubts)));
    }

    /** With one group, that is the model's own estimate again. */
    private static GroupTables pool(Pipeline.Round round, GroupTables tables) {
        Groups single = Groups.single(round.procedure().panel(), round.groups().losses());
        boolean several = round.groups().count() > 1;
        Estimates pooled =
                several ? round.procedure().pool(single) : round.estimated().estimates();
        return GroupTables.of(
                single,
                several ? List.of(round.procedure().pooledTerms()) : tables.views(),
                tables.views(),
                round.groups().structure().isPresent() ? pooled.withheldUnless(true) : pooled,
                pooled,
                single.centres(),
                tables.means().pooled(),
                tables.level());
    }

    private static Checks.Outcome checks(Pipeline pipeline, Panel usable, Pipeline.Round round) {
        pipeline.progress().report(() -> "Checking the fit");
        Procedure procedure = round.procedure();
        Specification specification = pipeline.specification();
        Effects effects = specification.shared().effects();
        Optional<Estimated.GivenGroup> own = round.estimated().as(Estimated.GivenGroup.class);
        Optional<Estimated.WithFactors> factored = round.estimated().as(Estimated.WithFactors.class);
        Optional<Factors> factors = factored.flatMap(Estimated.WithFactors::factors);
        boolean loadings = effects == Effects.CCE
                || (factors.map(Factors::count).orElse(0) > 0
                        && procedure.design().whitened());
        return Checks.of(
                new Subject(
                        procedure.panel(),
                        usable,
                        procedure.terms().terms(),
                        round.groups(),
                        specification.shared(),
                        own.map(Estimated.GivenGroup::checkedDesign)
                                .orElseGet(() -> round.lag().isPresent()
                                        ? procedure.checkedDesign().withLaggedOutcome()
                                        : procedure.checkedDesign()),
                        own.isPresent(),
                        procedure.design().whitened() && own.isEmpty()
                                ? Optional.of(procedure.reduction().regression())
                                : Optional.empty(),
                        procedure instanceof Procedure.UnitRoots roots ? Optional.of(roots.levels()) : Optional.empty(),
                        round.lag(),
                        loadings
                                || effects.hasPeriodEffects()
                                || own.filter(Estimated.GivenGroup::hasPeriodTerms)
                                        .isPresent(),
                        loadings,
                        factored.flatMap(Estimated.WithFactors::factorCap),
                        specification instanceof Specification.Refinable,
                        specification.has(Feature.OWN_SLOPES),
                        specification.dependenceAdvice(),
                        round.estimated().needsWhiteErrors() ? specification.persistenceAdvice() : ""),
                pipeline.screening().cells(round.groups().losses().tags()),
                factors);
    }
}
