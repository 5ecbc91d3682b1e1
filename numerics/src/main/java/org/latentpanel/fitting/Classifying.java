package org.latentpanel.fitting;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.latentpanel.Progress;
import org.latentpanel.data.Panel;
import org.latentpanel.fitting.checks.SequentialTests;
import org.latentpanel.fitting.checks.Stationarity;
import org.latentpanel.grouping.Criterion;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Search;
import org.latentpanel.grouping.SecondOpinion;
import org.latentpanel.grouping.StructureSearch;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.models.Specification;
import org.latentpanel.statistics.Losses;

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
        Groups found = specification.refines() && procedure instanceof Procedure.Penalised model
                ? byMixture(model)
                : byModel(losses.get(), shared.search());
        Groups judged =
                found.wereSearched() && specification.isAutomatic() && !specification.refines() ? judged(found) : found;
        return shared.keepsNumbers() ? judged.renumbered() : judged;
    }

    private Groups byMixture(Procedure.Penalised model) {
        Panel panel = procedure.panel();
        return new StructureSearch(
                        panel,
                        procedure.reduction(),
                        specification.shared().scaling(),
                        model::tuning,
                        lag.isPresent() ? procedure.design().withLaggedOutcome() : procedure.design(),
                        specification.shared().errors(),
                        sample -> procedure instanceof Procedure.UnitRoots roots
                                && Stationarity.holds(sample, roots.levels()),
                        specification.shared().search().within(panel.sample().units()),
                        predictors,
                        progress)
                .find();
    }

    /** By the published C-Lasso, or by a search of the model's own. */
    private Groups byModel(Losses losses, Search search) {
        Panel panel = procedure.panel();
        if (!(procedure instanceof Procedure.Penalised model)) {
            return procedure instanceof Procedure.OwnSearch own
                    ? own.search(losses, search, progress)
                    : Groups.single(panel, losses);
        }
        Tuning tuning = model.tuning(losses);
        Function<Search, Groups> published =
                asked -> Groups.find(panel, procedure.reduction(), losses, tuning, asked, progress);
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
        Optional<SecondOpinion> opinion = procedure instanceof Procedure.OwnSearch model
                ? SecondOpinion.of(panel, own, model.evidence(own), search, model.needsRepeats())
                : SecondOpinion.of(panel, own, procedure.design(), search, false);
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
