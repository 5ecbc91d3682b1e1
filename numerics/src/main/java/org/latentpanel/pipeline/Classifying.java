package org.latentpanel.pipeline;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.latentpanel.Progress;
import org.latentpanel.checks.SequentialTests;
import org.latentpanel.checks.Stationarity;
import org.latentpanel.grouping.Criterion;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Search;
import org.latentpanel.grouping.SecondOpinion;
import org.latentpanel.grouping.StructureSearch;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.loss.Losses;
import org.latentpanel.panel.Panel;
import org.latentpanel.specification.SharedOptions;

/**
 * Finds the groups in the way that the model and the options call for.
 *
 * @param predictors the traits that predict membership
 * @param lag the regressor that is a lag of the outcome, if there is one
 */
record Classifying(
        Specification specification,
        List<String> predictors,
        Procedure procedure,
        Optional<String> lag,
        Progress progress) {
    Groups run() {
        SharedOptions shared = specification.shared();
        Panel panel = procedure.panel();
        Supplier<Losses> losses = () -> Losses.of(panel, procedure.reduction(), shared.scaling());
        if (!panel.groupLabels().isEmpty()) {
            return Groups.known(panel, losses.get());
        }
        Groups found = specification.refines() ? byMixture() : byModel(losses.get(), shared.search());
        Groups judged =
                found.wereSearched() && specification.isAutomatic() && !specification.refines() ? judged(found) : found;
        return shared.keepsNumbers() ? judged.renumbered() : judged;
    }

    private Groups byMixture() {
        Panel panel = procedure.panel();
        return new StructureSearch(
                        panel,
                        procedure.reduction(),
                        specification.shared().scaling(),
                        losses -> procedure.tuning(losses).orElseThrow(),
                        lag.isPresent() ? procedure.design().withLaggedOutcome() : procedure.design(),
                        specification.shared().errors(),
                        sample -> procedure
                                .levels()
                                .map(levels -> Stationarity.holds(sample, levels))
                                .orElse(false),
                        specification.shared().search().within(panel.sample().units()),
                        predictors,
                        progress)
                .find();
    }

    /** By the published C-Lasso, or by a search of the model's own. */
    private Groups byModel(Losses losses, Search search) {
        Panel panel = procedure.panel();
        Optional<Tuning> tuning = procedure.tuning(losses);
        if (tuning.isEmpty()) {
            return procedure.search(losses, search, progress).orElseGet(() -> Groups.single(panel, losses));
        }
        Function<Search, Groups> published =
                asked -> Groups.find(panel, procedure.reduction(), losses, tuning.get(), asked, progress);
        return search.criterion() == Criterion.Kind.LM
                ? SequentialTests.choose(panel, procedure.reduction(), search, published)
                : published.apply(search);
    }

    /** With the default method's assessment, and found afresh if that supports another of the numbers asked for. */
    private Groups judged(Groups own) {
        progress.report(() -> "Judging the groups");
        Panel panel = procedure.panel();
        Search asked = specification.shared().search();
        Search search = asked.within(panel.sample().units());
        Optional<SecondOpinion> opinion =
                SecondOpinion.of(panel, own, procedure.evidence(own), search, procedure.needsRepeats());
        if (opinion.isEmpty()) {
            return own;
        }
        int supported = opinion.get().supported(own.count());
        Groups groups = own;
        if (supported != own.count() && search.groups().contains(supported)) {
            own.releaseSearch();
            groups = byModel(own.losses(), asked.at(supported));
        }
        return groups.assessed(opinion.get().of(panel, groups, search, own.count()));
    }
}
