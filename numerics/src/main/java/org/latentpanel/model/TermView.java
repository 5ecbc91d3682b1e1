package org.latentpanel.model;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latentpanel.inference.Estimates;
import org.latentpanel.inference.GroupEstimate;
import org.latentpanel.linalg.Matrix;

/**
 * The terms that are reported, as linear functions of the coefficients that are estimated.
 *
 * @param grouped how many of them, from the first, differ by group; the rest are common to all units
 * @param map a row for each term; null if the terms are the coefficients themselves
 */
public record TermView(
        List<String> terms, int grouped, @Nullable Matrix map) implements Serializable {
    public TermView {
        terms = List.copyOf(terms);
    }

    public static TermView of(List<String> terms) {
        return new TermView(terms, terms.size(), null);
    }

    /** The terms for each column of coefficients. A term that needs a coefficient which is absent or NaN is NaN. */
    Matrix apply(Matrix coefficients) {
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

    private Matrix applyTwice(Matrix covariance) {
        return apply(apply(covariance).transpose());
    }

    Estimates apply(Estimates estimates) {
        List<GroupEstimate> groups = estimates.groups();
        int width = groups.get(0).coefficients().rows();
        Matrix joint = Matrix.zeros(groups.size() * terms.size(), groups.size() * terms.size());
        for (int k = 0; k < groups.size(); k++) {
            for (int l = 0; l < groups.size(); l++) {
                joint.place(
                        k * terms.size(),
                        l * terms.size(),
                        applyTwice(estimates.covariance().block(l * width, k * width, width, width)));
            }
        }
        return new Estimates(
                groups.stream()
                        .map(group -> group.with(
                                apply(group.coefficients()), applyTwice(group.covariance()), group.freedom()))
                        .toList(),
                joint);
    }

    /** A group's estimate for one term. A common term has the degrees of freedom of all units. */
    GroupEstimate forTerm(int term, Estimates estimates, int group) {
        GroupEstimate own = estimates.groups().get(group);
        return term < grouped ? own : own.with(own.coefficients(), own.covariance(), estimates.commonFreedom());
    }
}
