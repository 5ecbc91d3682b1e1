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

/** A model's estimates given the groups, with what it has to say and to save. That work is done only when asked for. */
public interface Estimated {
    Estimates estimates();

    default Optional<Factors> factors() {
        return Optional.empty();
    }

    /** How many of the factors have unit roots, where the model tells them apart. */
    default Optional<Integer> trendFactors() {
        return Optional.empty();
    }

    /** The Lasso estimates to show, where they are not the solver's centres. */
    default Optional<List<Matrix>> centres() {
        return Optional.empty();
    }

    /** Each group's own reported terms, where they differ from the whole panel's. */
    default Optional<List<ReportedTerms>> groupTerms() {
        return Optional.empty();
    }

    /** The same for the coefficients by which units were classified, where those are not the estimated ones. */
    default Optional<List<ReportedTerms>> centreTerms() {
        return Optional.empty();
    }

    /** A member's own estimates, where they are not those of its loss. */
    default Optional<Fn<Member, Matrix>> ownEstimates() {
        return Optional.empty();
    }

    /** In a model whose own estimates are not those of plain least squares. */
    default MeanGroups meanGroups() {
        return MeanGroups.NONE;
    }

    /** The regression for the checks, where it depends on the group, which is then the series' known one. */
    default Optional<UnitDesign> checkedDesign() {
        return Optional.empty();
    }

    /** Whether it holds period effects that --effects does not tell of. */
    default boolean hasPeriodTerms() {
        return false;
    }

    /** The most factors that were allowed, where the estimates rest on a chosen number of them. */
    default Optional<Integer> factorCap() {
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

    Description describe(Convergence convergence);

    Parameters parameters();
}
