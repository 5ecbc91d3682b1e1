package org.latentpanel.results.description;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Lists;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupEstimate;

/**
 * The terms that are reported, as linear functions of the coefficients that are estimated.
 *
 * @param grouped how many of them, from the first, differ by group; the rest are common to all units
 * @param map a row for each term; null if the terms are the coefficients themselves
 * @param leastPeriods that a unit needs for estimates of its own that do not extrapolate
 */
public record ReportedTerms(
        List<String> terms, int grouped, @Nullable Matrix map, int leastPeriods) implements Serializable {
    public ReportedTerms {
        terms = List.copyOf(terms);
    }

    public static ReportedTerms of(List<String> terms) {
        return new ReportedTerms(terms, terms.size(), null, 0);
    }

    /** The terms for each column of coefficients. A term that needs a coefficient which is absent or NaN is NaN. */
    Matrix apply(Matrix coefficients) {
        if (map == null && coefficients.rows() == terms.size()) {
            return coefficients;
        }

        return Matrix.of(terms.size(), coefficients.columns(), (term, column) -> {
            if (map == null) {
                return term < coefficients.rows() ? coefficients.get(term, column) : Double.NaN;
            }
            double sum = 0;
            for (int j = 0; j < map.columns(); j++) {
                sum += map.get(term, j) == 0
                        ? 0
                        : j < coefficients.rows() ? map.get(term, j) * coefficients.get(j, column) : Double.NaN;
            }
            return sum;
        });
    }

    /** @param views one for each group; a map must hold NaN for a term that the group does not identify */
    static Estimates apply(List<ReportedTerms> views, Estimates estimates) {
        List<GroupEstimate> groups = estimates.groups();
        int width = groups.get(0).coefficients().rows();
        int size = views.get(0).terms.size();
        Matrix joint = Matrix.zeros(groups.size() * size, groups.size() * size);
        for (int k = 0; k < groups.size(); k++) {
            for (int l = 0; l < groups.size(); l++) {
                joint.place(
                        k * size,
                        l * size,
                        views.get(k)
                                .apply(views.get(l)
                                        .apply(estimates.covariance().block(l * width, k * width, width, width))
                                        .transpose()));
            }
        }
        return new Estimates(
                Lists.of(groups.size(), k -> {
                    GroupEstimate group = groups.get(k);
                    ReportedTerms view = views.get(k);
                    return group.with(
                            view.apply(view.map == null ? group.coefficients() : group.usable()),
                            view.apply(view.apply(group.covariance()).transpose()),
                            group.freedom());
                }),
                joint,
                estimates.converged());
    }

    /** A group's estimate for one term. A common term has the degrees of freedom of all units. */
    GroupEstimate forTerm(int term, Estimates estimates, int group) {
        GroupEstimate own = estimates.groups().get(group);
        return term < grouped ? own : own.with(own.coefficients(), own.covariance(), estimates.commonFreedom());
    }
}
