package org.latentpanel.models;

import java.util.Optional;
import org.latentpanel.Progress;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Search;
import org.latentpanel.grouping.Tuning;
import org.latentpanel.results.description.ReportedTerms;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.Reduction;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.Estimates;

/**
 * A model on one panel: the regression of a unit, and the estimator given the groups. It knows nothing of the engine or
 * of files. A model with groups is also {@link Penalised} or has an {@link OwnSearch}, and a few models are {@link
 * Iterated} or have {@link UnitRoots}.
 */
public interface Procedure {
    /** The series that the other methods take. */
    Panel panel();

    /** How a unit's rows become a quadratic loss in the coefficients that may differ. */
    Reduction reduction();

    Estimated estimate(Groups groups);

    /** The estimate with all units in one group, which is not asked for if one group was found. */
    default Estimates pool(Groups single) {
        return estimate(single).estimates();
    }

    /** Each unit's own regression, for the default method: that of its loss, with autoregressive errors. */
    default UnitDesign design() {
        return UnitDesign.of(
                reduction().regression(), reduction().coefficients().size(), UnitDesign.Errors.AUTOREGRESSIVE);
    }

    /** The same for the checks, whose tests need a regression in one step. */
    default UnitDesign checkedDesign() {
        return design();
    }

    /** The name of what the model explains. */
    default String outcome() {
        return panel().terms().get(0);
    }

    /** The terms to report, as functions of the coefficients of a loss, and then of those of the pooled estimate. */
    default ReportedTerms terms() {
        return ReportedTerms.of(reduction().coefficients());
    }

    default ReportedTerms pooledTerms() {
        return terms();
    }

    /** Its units are classified by the C-Lasso. */
    interface Penalised extends Procedure {
        /** The paper's λ and criterion. */
        Tuning tuning(Losses losses);
    }

    /** It finds its groups itself, since its units are not fixed quadratics. The default method then judges them. */
    interface OwnSearch extends Procedure {
        Groups search(Losses losses, Search search, Progress progress);

        /** The regression from which the groups are judged. */
        UnitDesign evidence(Groups groups);

        /**
         * Whether groups can fit well by chance, so that they are kept only if they repeat in both halves of the rows.
         */
        boolean needsRepeats();
    }

    /** It classifies again after estimating, with new factors or common coefficients. */
    interface Iterated extends Procedure {
        /** Empty if there is nothing to update. */
        Optional<Procedure> next(Groups groups, Estimated estimated);
    }

    /** Its variables are I(1). */
    interface UnitRoots extends Procedure {
        /** The regression in levels, whose errors should be stationary. */
        Fn<Series, NetSeries> levels();
    }
}
