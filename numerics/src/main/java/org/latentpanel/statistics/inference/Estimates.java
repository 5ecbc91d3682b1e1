package org.latentpanel.statistics.inference;

import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.linalg.Matrix;

/**
 * The groups' estimates together.
 *
 * @param covariance of all coefficients, group after group
 */
public record Estimates(List<GroupEstimate> groups, Matrix covariance, boolean converged) {
    public Estimates(List<GroupEstimate> groups, Matrix covariance) {
        this(groups, covariance, true);
    }

    public Estimates convergedIf(boolean ended) {
        return new Estimates(groups, covariance, ended);
    }

    /** Without any covariance, unless both these estimates and what they rest on have converged. */
    public Estimates withheldUnless(boolean ended) {
        return ended && converged
                ? this
                : new Estimates(
                        Lists.map(groups, GroupEstimate::withoutCovariance), covariance.times(Double.NaN), false);
    }

    /** Each group's coefficients, for fitted values. */
    public List<Matrix> usable() {
        return Lists.map(groups, GroupEstimate::usable);
    }

    /** The degrees of freedom of a coefficient that is common to the groups. */
    public double commonFreedom() {
        GroupEstimate first = groups.get(0);
        return first.vcov() == Vcov.CLUSTER
                ? groups.stream().mapToLong(GroupEstimate::units).sum() - 1
                : first.freedom();
    }

    /** Groups that share no estimated quantity. */
    public static Estimates independent(List<GroupEstimate> groups) {
        int size = groups.get(0).coefficients().rows();
        Matrix covariance = Matrix.zeros(size * groups.size(), size * groups.size());
        for (int group = 0; group < groups.size(); group++) {
            covariance.place(group * size, group * size, groups.get(group).covariance());
        }
        return new Estimates(groups, covariance);
    }
}
