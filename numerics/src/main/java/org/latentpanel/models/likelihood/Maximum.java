package org.latentpanel.models.likelihood;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Lists;
import org.latentpanel.data.Member;
import org.latentpanel.data.Series;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.inference.JointDesign;

/**
 * Maximises {@code Σ_k Σ_{i in k} ℓ_i(α_k, γ)}, the profile log likelihood for given groups, by Newton's method.
 *
 * @param coefficients each group's own, then the common ones
 * @param unbounded in the same layout, NaN for those that run off to infinity and zero for the others
 */
record Maximum(List<Matrix> coefficients, List<Matrix> unbounded, double logLikelihood, long[] sizes, boolean converged)
        implements Serializable {
    /** The gain that a step still promises, over the sum of the outcomes, at which an estimate is done. */
    static final double EXACT = 1e-15;

    /** The same for a start or a criterion. */
    static final double ROUGH = 1e-8;

    private static final int MOST_STEPS = 80;

    /** A last step that still moves the index by this much is on its way to infinity. */
    private static final double RUNAWAY = 0.02;

    private enum Sum {
        UNITS,
        VALUE,
        /** The log likelihood where it is not what the steps raise. */
        UNGUARDED,
        SIZE,
        GRADIENT,
        HESSIAN,
        REACH
    }

    static Maximum of(Likelihood form, Units<Member> members, List<Matrix> start, double precision) {
        return of(form, start, precision, coefficients -> totals(form, members, coefficients, null));
    }

    /** The root of the score less its bias. There is no objective, so every step is taken. */
    static Maximum adjusted(LikelihoodEstimator estimator, Units<Member> members, List<Matrix> start) {
        return of(
                estimator.form(),
                start,
                EXACT,
                coefficients -> totals(estimator.form(), members, coefficients, estimator));
    }

    private static Maximum of(
            Likelihood form, List<Matrix> start, double precision, Function<List<Matrix>, Totals<Sum>> at) {
        List<Matrix> current = start;
        Totals<Sum> totals = at.apply(current);
        for (int steps = 0; ; steps++) {
            Matrix gradient = Matrix.zeros(start.size() * form.grouped() + form.size() - form.grouped(), 1);
            Matrix stacked = information(form, totals, start.size(), gradient).solve(gradient);
            List<Matrix> step = Lists.of(
                    start.size(),
                    k -> Matrix.of(
                            form.size(),
                            1,
                            (j, unused) -> stacked.get(JointDesign.place(k, j, start.size(), form.grouped()))));
            boolean done = stacked.dot(gradient) <= precision * totals.number(Sum.SIZE);
            if (done || steps == MOST_STEPS) {
                return finish(moved(current, step, done ? 1 : 0), step, totals, done);
            }
            double least = totals.number(Sum.VALUE) - 1e-12 * Math.abs(totals.number(Sum.VALUE));
            double share = 1;
            totals = at.apply(moved(current, step, share));
            while (!(totals.number(Sum.VALUE) >= least) && share > 1e-9) {
                share /= 4;
                totals = at.apply(moved(current, step, share));
            }
            current = moved(current, step, share);
        }
    }

    /** One unit's own maximum over the grouped coefficients, with the common ones held. */
    static Maximum own(Likelihood form, Series series, Matrix start) {
        double[][] values = series.variables(0, form.grouped() + 1);
        double[] held = series.values().length > 1 + form.size()
                ? series.values()[1 + form.size()].clone()
                : new double[series.length()];
        IntStream.range(form.grouped(), form.size())
                .forEach(j -> Vectors.addScaled(held, start.get(j), series.values()[1 + j]));
        var alone = new Likelihood(form.family(), form.absorbs(), form.grouped(), form.grouped(), form.conditional());
        return of(
                alone,
                LocalEngine.sequential()
                        .distribute(List.of(Member.pooled(series.withValues(Vectors.concat(values, held))))),
                List.of(start.block(0, 0, form.grouped(), 1)),
                ROUGH);
    }

    private static List<Matrix> moved(List<Matrix> from, List<Matrix> step, double share) {
        return Lists.of(from.size(), k -> from.get(k).plus(share, step.get(k)));
    }

    /** That of all coefficients together, whose gradient is added to {@code gradient}. */
    private static Cholesky information(Likelihood form, Totals<Sum> totals, int groups, Matrix gradient) {
        Matrix all = Matrix.zeros(gradient.rows(), gradient.rows());
        for (int k = 0; k < groups; k++) {
            for (int a = 0; totals.has(Sum.UNITS, k) && a < form.size(); a++) {
                int row = JointDesign.place(k, a, groups, form.grouped());
                gradient.add(row, 0, totals.matrix(Sum.GRADIENT, k).get(a));
                for (int b = 0; b < form.size(); b++) {
                    all.add(
                            row,
                            JointDesign.place(k, b, groups, form.grouped()),
                            totals.matrix(Sum.HESSIAN, k).get(a, b));
                }
            }
        }
        return Cholesky.of(all);
    }

    /** @param adjusting whose bias is taken from the scores; null for none */
    private static Totals<Sum> totals(
            Likelihood form,
            Units<Member> members,
            List<Matrix> coefficients,
            @Nullable LikelihoodEstimator adjusting) {
        return members.total((sums, member) -> {
            Likelihood.Profile profile = form.at(member.series(), coefficients.get(member.group()));
            Likelihood.Expansion expansion = profile.expand(adjusting != null);
            sums.add(Sum.UNITS, member.group(), 1);
            sums.add(adjusting == null ? Sum.VALUE : Sum.UNGUARDED, profile.logLikelihood());
            sums.add(Sum.SIZE, Vectors.dot(profile.weights(), member.series().outcome()));
            sums.add(Sum.GRADIENT, member.group(), expansion.gradient());
            sums.add(Sum.HESSIAN, member.group(), expansion.hessian());
            if (adjusting != null) {
                sums.add(Sum.GRADIENT, member.group(), adjusting.bias(expansion).times(-1));
                sums.add(Sum.HESSIAN, member.group(), adjusting.biasRate(expansion));
            }
            sums.add(
                    Sum.REACH,
                    member.group(),
                    Matrix.of(
                            form.size(),
                            1,
                            (j, unused) ->
                                    Vectors.dot(expansion.x()[j], expansion.x()[j])
                                            / expansion.x()[j].length));
        });
    }

    private static Maximum finish(List<Matrix> coefficients, List<Matrix> step, Totals<Sum> totals, boolean converged) {
        long[] sizes = totals.counts(Sum.UNITS, step.size());
        List<Matrix> unbounded = Lists.of(
                step.size(),
                k -> Matrix.of(step.get(k).rows(), 1, (j, unused) -> {
                    double reach = sizes[k] == 0
                            ? 0
                            : Math.sqrt(totals.matrix(Sum.REACH, k).get(j));
                    return Math.abs(step.get(k).get(j)) * reach > RUNAWAY ? Double.NaN : 0;
                }));
        return new Maximum(
                coefficients, unbounded, totals.number(Sum.VALUE) + totals.number(Sum.UNGUARDED), sizes, converged);
    }

    boolean exists() {
        return converged && unbounded.stream().noneMatch(own -> Double.isNaN(own.norm()));
    }
}
