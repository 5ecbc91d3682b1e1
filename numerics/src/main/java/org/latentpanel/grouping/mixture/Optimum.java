package org.latentpanel.grouping.mixture;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Progress;
import org.latentpanel.data.Panel;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Eigen;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * The mixture's maximum likelihood estimate on all units, by damped Newton steps from the sample's.
 *
 * @param information the negative Hessian there
 * @param sizes how many units, in the likelihood or not, have each group as their most probable
 * @param misclassified the expected share of units in a wrong group
 * @param strays how many units more probably belong to no group than to any
 */
public record Optimum(
        SlopeMixture mixture, Matrix information, long[] sizes, double misclassified, long strays, boolean converged) {
    /** The squared length of a Newton step, in standard errors, at which to stop. */
    private static final double PRECISION = 1e-12;

    /** A step that promises less than this is taken on trust, since rounding could hide its gain. */
    private static final double SURE = 1e-4;

    private static final double LEAST_DAMPING = 1e-10;

    /**
     * A normal prior this wide on the log odds per standard deviation of a trait keeps them finite where the trait
     * separates the groups, and moves no other estimate by more than a hundredth of its standard error or so.
     */
    private static final double PRIOR_DEVIATION = 25;

    private enum Sum {
        LIKELIHOOD,
        SCORE,
        HESSIAN,
        SIZES,
        WRONG,
        STRAYS
    }

    public static Optimum of(Units<List<Evidence>> blocks, SlopeMixture start, int mostPasses, Progress progress) {
        SlopeMixture current = start.pivoted();
        Totals<Sum> totals = evaluate(blocks, current);
        double damping = LEAST_DAMPING;
        boolean converged = false;
        double units = Vectors.sum(totals.matrix(Sum.SIZES).data());
        for (int pass = 1; pass <= mostPasses; pass++) {
            Matrix score = totals.matrix(Sum.SCORE);
            Matrix step = damped(information(totals), damping).solve(score);
            double promise = step.dot(score);
            // One more step from within the precision squares the error, so that both engines end in the same place.
            if (promise < PRECISION * (converged ? 1 : PRECISION)) {
                converged = true;
                break;
            }
            if (promise < PRECISION * units && units > Panel.LARGE) {
                // The step is under a millionth of a unit's standard error, so the curvature is the same at its end.
                current = current.at(current.parameters().plus(step));
                converged = true;
                break;
            }
            converged = promise < PRECISION;
            int shown = pass;
            progress.report(() -> "Solving the mixture on all units, pass " + shown);
            SlopeMixture trial = current.at(current.parameters().plus(step));
            Totals<Sum> next = evaluate(blocks, trial);
            boolean better = next.number(Sum.LIKELIHOOD) > totals.number(Sum.LIKELIHOOD) - (promise < SURE ? SURE : 0);
            damping = better ? Math.max(LEAST_DAMPING, damping / 100) : Math.max(1e-2, damping * 10);
            current = better ? trial : current;
            totals = better ? next : totals;
        }
        double[] sizes = totals.matrix(Sum.SIZES).data();
        return new Optimum(
                current,
                information(totals),
                Arrays.stream(sizes).mapToLong(Math::round).toArray(),
                totals.number(Sum.WRONG) / Vectors.sum(sizes),
                totals.count(Sum.STRAYS),
                converged);
    }

    private static Matrix information(Totals<Sum> totals) {
        return totals.matrix(Sum.HESSIAN).mirrored().times(-1);
    }

    /** With at least this share of its diagonal added, and as much more as makes it positive definite. */
    private static Cholesky damped(Matrix information, double least) {
        int count = information.rows();
        Matrix diagonal = Matrix.of(count, count, (a, b) -> a == b ? Math.abs(information.get(a, a)) + 1e-3 : 0);
        Cholesky factor = Cholesky.of(information.plus(least, diagonal));
        for (double damping = 10 * least; factor.isSingular() && damping < 1e6; damping *= 10) {
            factor = Cholesky.of(information.plus(damping, diagonal));
        }
        return factor;
    }

    /** The covariance of the parameters if the model is right in every detail. */
    public Matrix inverseInformation() {
        return damped(information, LEAST_DAMPING).inverse();
    }

    /**
     * The same with any infinite log odds held fixed. The likelihood is flat in those directions, so that a linear
     * approximation would let one unit move the centres far.
     */
    Matrix bread() {
        Matrix all = inverseInformation();
        int[] odds = IntStream.range(mixture.sharesAt(), mixture.count())
                .filter(a -> a < mixture.spreadAt() || a >= mixture.traitsAt())
                .toArray();
        if (mixture.groups() == 1
                || IntStream.range(mixture.traitsAt(), mixture.count())
                        .noneMatch(a -> all.get(a, a) > TraitFit.SEPARATED)) {
            return all;
        }
        Matrix onto = Matrix.of(all.rows(), odds.length, (a, b) -> a == odds[b] ? 1 : 0);
        Matrix flat = Eigen.of(onto.transpose().sandwich(all))
                .map(variance -> variance > TraitFit.SEPARATED ? 1 / variance : 0);
        return all.minus(all.times(onto).sandwich(flat));
    }

    private static Totals<Sum> evaluate(Units<List<Evidence>> blocks, SlopeMixture mixture) {
        int count = mixture.count();
        Totals<Sum> totals = blocks.total((sums, block) -> {
            var posterior = new UnitPosterior(mixture);
            var derivatives = new Derivatives(posterior);
            double[] score = sums.cells(Sum.SCORE, 0, count, 1).data();
            double[] hessian = sums.cells(Sum.HESSIAN, 0, count, count).data();
            double[] sizes = sums.cells(Sum.SIZES, 0, mixture.groups(), 1).data();
            double[] likelihood = sums.cells(Sum.LIKELIHOOD, 0, 1, 1).data();
            double[] wrong = sums.cells(Sum.WRONG, 0, 1, 1).data();
            double[] strays = sums.cells(Sum.STRAYS, 0, 1, 1).data();
            block.forEach(unit -> {
                double own = posterior.weigh(unit);
                sizes[posterior.best]++;
                wrong[0] += 1 - posterior.stray - posterior.probability[posterior.best];
                strays[0] += posterior.stray > 0.5 ? 1 : 0;
                if (unit.steers()) {
                    likelihood[0] += unit.weight() * own;
                    derivatives.add(unit, hessian);
                    Vectors.addScaled(score, 1, derivatives.score);
                }
            });
        });
        for (int a = mixture.traitsAt(); mixture.groups() > 1 && a < count; a++) {
            double precision = 1 / (PRIOR_DEVIATION * PRIOR_DEVIATION);
            double value = mixture.parameters().get(a);
            totals.add(Sum.LIKELIHOOD, -precision * value * value / 2);
            totals.matrix(Sum.SCORE).add(a, 0, -precision * value);
            totals.matrix(Sum.HESSIAN).add(a, a, -precision);
        }
        return totals;
    }
}
