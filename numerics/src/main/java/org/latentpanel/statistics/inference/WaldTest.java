package org.latentpanel.statistics.inference;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.latentpanel.Text;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Distributions;
import org.latentpanel.linalg.Matrix;

/**
 * A Wald test of q restrictions d = 0, as {@code F = d'V⁻¹d / q}, on the least degrees of freedom among the groups
 * involved.
 *
 * @param group the group tested, from one; zero for a test across groups
 * @param freedom infinite if the statistic times {@code restrictions} is chi-squared
 */
public record WaldTest(String hypothesis, int group, double statistic, int restrictions, double freedom, double pValue)
        implements Serializable {
    /** Tests that the one coefficient of the group with this number has a value. */
    public static WaldTest value(String term, double value, int group, GroupEstimate estimate) {
        return of(
                term + " = " + Text.plain(value),
                group,
                Matrix.vector(estimate.coefficients().get(0) - value),
                estimate.covariance(),
                estimate.freedom());
    }

    /** Tests that each coefficient, and then that all, are the same in every group. */
    public static List<WaldTest> equality(List<String> terms, Estimates estimates) {
        List<WaldTest> tests = new ArrayList<>();
        if (estimates.groups().size() > 1) {
            for (int j = 0; j < terms.size(); j++) {
                tests.add(equality(terms.get(j) + " equal across groups", new int[] {j}, estimates));
            }
            if (terms.size() > 1) {
                tests.add(equality(
                        "all coefficients equal across groups",
                        IntStream.range(0, terms.size()).toArray(),
                        estimates));
            }
        }
        return tests;
    }

    private static WaldTest equality(String hypothesis, int[] indices, Estimates estimates) {
        List<GroupEstimate> groups = estimates.groups();
        int size = groups.get(0).coefficients().rows();
        int count = indices.length * (groups.size() - 1);
        IntUnaryOperator first = row -> indices[row % indices.length];
        IntUnaryOperator other = row -> (1 + row / indices.length) * size + first.applyAsInt(row);
        double[] all = groups.stream()
                .flatMapToDouble(group -> Arrays.stream(group.coefficients().data()))
                .toArray();
        Matrix joint = estimates.covariance();
        return of(
                hypothesis,
                0,
                Matrix.of(count, 1, (row, unused) -> all[other.applyAsInt(row)] - all[first.applyAsInt(row)]),
                Matrix.of(
                        count,
                        count,
                        (a, b) -> joint.get(other.applyAsInt(a), other.applyAsInt(b))
                                - joint.get(other.applyAsInt(a), first.applyAsInt(b))
                                - joint.get(first.applyAsInt(a), other.applyAsInt(b))
                                + joint.get(first.applyAsInt(a), first.applyAsInt(b))),
                groups.stream().mapToDouble(GroupEstimate::freedom).min().orElseThrow());
    }

    private static WaldTest of(String hypothesis, int group, Matrix distance, Matrix covariance, double freedom) {
        Cholesky factor = Cholesky.of(covariance);
        int restrictions = distance.rows();
        double statistic = factor.isSingular() ? Double.NaN : distance.dot(factor.solve(distance)) / restrictions;
        return new WaldTest(
                hypothesis,
                group,
                statistic,
                restrictions,
                freedom,
                Distributions.upperF(statistic, restrictions, freedom));
    }
}
