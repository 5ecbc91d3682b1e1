package org.latentpanel.models.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.data.Member;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Iteration;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.classo.Block;
import org.latentpanel.grouping.classo.KMeans;
import org.latentpanel.grouping.classo.Penalty;
import org.latentpanel.grouping.classo.Solver;
import org.latentpanel.grouping.classo.Trail;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.UnitLoss;

/**
 * The penalised profile likelihood of Su, Shi and Phillips (2016), {@code Σ_i [-ℓ_i(β_i)/T_i + λ Π_k ‖β_i - α_k‖]},
 * minimised by iterated quadratic approximations. A unit is expanded around the centre at which its exact likelihood is
 * greatest, never around its own estimate, which need not exist.
 *
 * @param units in the scale of {@link Dispersion}
 */
record PenalisedLikelihood(Likelihood form, Units<Series> units, Penalty penalty, Iteration limits, boolean iterated) {
    private static final int MOST_ROUNDS = 12;

    /**
     * One (K, λ), solved.
     *
     * @param centres the C-Lasso's, each followed by the common coefficients
     * @param assigning those by which the units were assigned
     * @param refit the post-Lasso fit
     */
    record Solved(List<Matrix> centres, List<Matrix> assigning, Maximum refit, int sweeps, boolean converged) {}

    PenalisedLikelihood on(Units<Series> others) {
        return new PenalisedLikelihood(form, others, penalty, limits, iterated);
    }

    PenalisedLikelihood within(Iteration others) {
        return new PenalisedLikelihood(form, units, penalty, others, iterated);
    }

    /** k-means on the expansions around the pooled estimate, and then on the exact likelihood. For units on the driver.
     */
    Solved start(int groups, Matrix pooled, double leastSize, long seed) {
        List<double[]> means = groups == 1
                ? List.of(scaled(pooled))
                : new KMeans(new Block(losses(List.of(pooled)).collect(), penalty), leastSize, seed).centres(groups);
        return settled(unscaled(means, pooled), true, 0, true);
    }

    Solved solve(List<Matrix> start, double lambda) {
        var solver = new Solver(limits.tolerance(), limits.most(), Progress.SILENT);

        List<Matrix> centres = start;
        for (int round = 1, sweeps = 0; ; round++) {
            Units<Block> blocks = Block.cached(losses(centres), penalty);
            List<double[]> before = Lists.map(centres, this::scaled);
            Solver.Solution solution =
                    solver.solve(blocks, List.of(Trail.from(lambda, before))).get(0);
            blocks.release();
            sweeps += solution.trail().sweeps();
            centres = unscaled(solution.trail().latest(), start.get(0));
            boolean still = Solver.change(before, solution.trail().latest()) < Math.sqrt(limits.tolerance());
            if (still || round == Math.min(MOST_ROUNDS, limits.most())) {
                return settled(centres, iterated, sweeps, still && solution.converged());
            }
        }
    }

    /** Assigns the units and refits the groups: once, or until the likelihood rises no more. */
    private Solved settled(List<Matrix> centres, boolean repeats, int sweeps, boolean converged) {
        List<Matrix> assigning = centres;
        Maximum refit = refit(assigning);
        for (int round = 0; repeats && centres.size() > 1 && round < limits.most(); round++) {
            assigning = refit.coefficients();
            Maximum before = refit;
            refit = refit(assigning);
            if (refit.logLikelihood() - before.logLikelihood()
                    < limits.tolerance() * Arrays.stream(refit.sizes()).sum()) {
                break;
            }
        }
        return new Solved(centres, assigning, refit, sweeps, converged);
    }

    Units<Member> members(List<Matrix> assigning) {
        Likelihood likelihood = form;
        return units.map(series ->
                new Member(series, likelihood.assign(series, assigning).group()));
    }

    private Maximum refit(List<Matrix> assigning) {
        Units<Member> members = members(assigning).cache();
        Maximum refit = Maximum.of(form, members, assigning, Maximum.ROUGH);
        members.release();
        return refit;
    }

    /** The mean negative log likelihood is half the working regression's mean square. */
    private Units<UnitLoss> losses(List<Matrix> centres) {
        Likelihood likelihood = form;
        return members(centres).map(member -> {
            NetSeries net = likelihood.working(member.series(), centres.get(member.group()));
            int rows = net.y().length;
            return new UnitLoss(net.id(), rows, rows - net.nuisance().length, Moments.of(net.y(), net.x()), 2.0 * rows);
        });
    }

    private double[] scaled(Matrix coefficients) {
        return IntStream.range(0, form.grouped())
                .mapToDouble(j -> coefficients.get(j) * penalty.scale().regressors()[j])
                .toArray();
    }

    /** With the common coefficients of {@code rest}. */
    private List<Matrix> unscaled(List<double[]> centres, Matrix rest) {
        return Lists.map(
                centres,
                centre -> Matrix.of(
                        form.size(),
                        1,
                        (j, unused) ->
                                j < centre.length ? centre[j] / penalty.scale().regressors()[j] : rest.get(j)));
    }
}
