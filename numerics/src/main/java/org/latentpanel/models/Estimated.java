package org.latentpanel.models;

import java.util.List;
import java.util.Optional;
import org.latentpanel.data.Member;
import org.latentpanel.exec.Fn;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.results.description.Convergence;
import org.latentpanel.results.description.Description;
import org.latentpanel.results.description.MeanGroups;
import org.latentpanel.results.description.ReportedTerms;
import org.latentpanel.results.prediction.Parameters;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.factors.Factors;
import org.latentpanel.statistics.inference.Estimates;

/**
 * A model's estimates given the groups, with what it has to say and to save. That work is done only when asked for.
 * The nested interfaces are for what only some models have.
 */
public interface Estimated {
    Estimates estimates();

    Description describe(Convergence convergence);

    Parameters parameters();

    /** The Lasso estimates to show, where they are not the solver's centres. */
    default Optional<List<Matrix>> centres() {
        return Optional.empty();
    }

    /** What the model itself knows against a verdict. */
    default List<Verdict.Doubt> doubts() {
        return List.of();
    }

    /** False where serially correlated errors do the estimates no harm. */
    default boolean needsWhiteErrors() {
        return true;
    }

    default <T extends Estimated> Optional<T> as(Class<T> kind) {
        return Optional.of(this).filter(kind::isInstance).map(kind::cast);
    }

    /** Common factors may be estimated beside the slopes. */
    interface WithFactors extends Estimated {
        Optional<Factors> factors();

        /** Empty also for a model that never has factors. */
        static Optional<Factors> of(Estimated estimated) {
            return estimated.as(WithFactors.class).flatMap(WithFactors::factors);
        }

        /** How many of them have unit roots, where the model tells them apart. */
        default Optional<Integer> trendFactors() {
            return Optional.empty();
        }

        /** The most that were allowed, where the estimates rest on a chosen number of them. */
        default Optional<Integer> factorCap() {
            return Optional.empty();
        }
    }

    /** Its coefficients are those of curves, and each group reports summaries of its own. */
    interface OfCurves extends Estimated {
        List<ReportedTerms> groupTerms();

        /** The same for the coarser curves by which units were classified. */
        List<ReportedTerms> centreTerms();
    }

    /** A unit's own regression depends on its group, through a path or a likelihood's working weights. */
    interface GivenGroup extends Estimated {
        Fn<Member, Matrix> ownEstimates();

        /** The regression for the checks, in which the group is the series' known one. */
        UnitDesign checkedDesign();

        /** Whether it holds period effects that --effects does not tell of. */
        boolean hasPeriodTerms();
    }

    /** Its mean group estimate averages other estimates than those of plain least squares. */
    interface WithMeans extends Estimated {
        MeanGroups meanGroups();
    }
}
