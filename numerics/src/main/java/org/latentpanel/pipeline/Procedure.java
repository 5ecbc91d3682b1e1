package org.latentpanel.pipeline;

import java.util.Optional;
import org.latentpanel.Progress;
import org.latentpanel.description.ReportedTerms;
import org.latentpanel.effects.NetSeries;
import org.latentpanel.exec.Fn;
import org.latentpanel.factor.Factors;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Search;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.inference.Estimates;
import org.latentpanel.loss.Losses;
import org.latentpanel.loss.Reduction;
import org.latentpanel.noise.UnitDesign;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Series;

/** A model on one panel: its paper's part of each step. It knows nothing of the engine or of files. */
public interface Procedure {
    /** The series that the other methods take. */
    Panel panel();

    /** What the model is of. */
    default String outcome() {
        return panel().terms().get(0);
    }

    default ReportedTerms terms() {
        return ReportedTerms.of(reduction().coefficients());
    }

    /** The terms as functions of the pooled estimate, where that has other coefficients than a unit's loss. */
    default ReportedTerms pooledTerms() {
        return terms();
    }

    Reduction reduction();

    /** Each unit's own regression, for the default method. */
    default UnitDesign design() {
        return UnitDesign.of(
                reduction().regression(), reduction().coefficients().size(), UnitDesign.Errors.AUTOREGRESSIVE);
    }

    /** The same for the checks, whose tests need a regression in one step. */
    default UnitDesign checkedDesign() {
        return design();
    }

    /** In a model of variables with unit roots, the regression in levels whose errors should be stationary. */
    default Optional<Fn<Series, NetSeries>> levels() {
        return Optional.empty();
    }

    /** Empty for a model without groups, or with a search of its own. */
    Optional<Tuning> tuning(Losses losses);

    /** The groups of a model whose units are not fixed quadratics. */
    default Optional<Groups> search(Losses losses, Search search, Progress progress) {
        return Optional.empty();
    }

    /** Whether groups can fit well by chance, so that they are kept only if they repeat in both halves of the rows. */
    default boolean needsRepeats() {
        return false;
    }

    /** For a model that finds its own groups, the regression from which the default method judges them. */
    default UnitDesign evidence(Groups groups) {
        return design();
    }

    /** For a model that minimises over common coefficients too, the next round. */
    default Optional<Procedure> rejoined(Groups groups) {
        return Optional.empty();
    }

    Estimated estimate(Groups groups);

    /** The estimate with all units in one group, which is not asked for if one group was found. */
    default Estimates pool(Groups single) {
        return estimate(single).estimates();
    }

    /** For a model that classifies again beside the factors of its estimate, the next round. */
    default Optional<Procedure> updated(Factors factors) {
        return Optional.empty();
    }
}
