package org.latentpanel.grouping;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.grouping.classo.Solver;
import org.latentpanel.grouping.mixture.MixtureSearch;
import org.latentpanel.grouping.mixture.Optimum;
import org.latentpanel.grouping.mixture.Stability;
import org.latentpanel.grouping.mixture.Weighing;
import org.latentpanel.linalg.Matching;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.Refit;
import org.latentpanel.statistics.UnitLoss;

/**
 * The C-Lasso as the start of the mixtures: for each K, the solution at the λ of least post-Lasso squared residuals.
 */
record Lasso(Problem problem, List<UnitLoss> sample, Map<Integer, Grid.Tried> best) {
    /** With the results of this search in place of any earlier ones for its numbers of groups. */
    Lasso with(Search search) {
        Predicate<Grid.Tried> sound =
                one -> one.partition().found() == one.point().groups()
                        && one.partition().smallest() >= search.leastGroupSize();
        ToDoubleFunction<Grid.Tried> squares = one -> one.partition().residualSquares(Refit.LEAST_SQUARES);
        Map<Integer, Grid.Tried> found = new TreeMap<>();
        Grid.of(problem, search, Progress.SILENT)
                .tryOn(sample)
                .forEach(one -> found.merge(
                        one.point().groups(),
                        one,
                        (old, next) -> (sound.test(old) != sound.test(next)
                                        ? sound.test(next)
                                        : squares.applyAsDouble(next) < squares.applyAsDouble(old) * (1 - 1e-10))
                                ? next
                                : old));
        best.forEach(found::putIfAbsent);
        return new Lasso(problem, sample, found);
    }

    Grid.Tried at(int groups) {
        return Objects.requireNonNull(best.get(groups));
    }

    /** The groups' own estimates, for each K and for one group. */
    Map<Integer, List<double[]>> starts(Weighing weighing) {
        Map<Integer, List<double[]>> starts = new TreeMap<>();
        starts.put(1, List.of(weighing.fromDataUnits(problem.losses().pooled().minimiser())));
        best.forEach((groups, one) -> starts.putIfAbsent(
                groups,
                Lists.of(
                        groups,
                        k -> weighing.fromDataUnits(problem.losses()
                                .scale()
                                .toDataUnits(one.partition()
                                        .moments(k)
                                        .minimiserNear(Matrix.vector(
                                                one.solution().trail().latest().get(k))))))));
        return starts;
    }

    /** For each reported group, the centre of the C-Lasso group with which it shares the most units. */
    List<Matrix> centres(MixtureSearch.Fitted winner, int[] order) {
        if (order.length == 1) {
            return List.of(problem.losses().pooled().minimiser());
        }
        Grid.Tried one = at(order.length);
        int[] match = Matching.best(Stability.shared(winner.members(), one.members(), order.length));
        return Lists.of(
                order.length,
                k -> problem.losses()
                        .scale()
                        .toDataUnits(
                                Matrix.vector(one.solution().trail().latest().get(match[order[k]]))));
    }

    /**
     * @param solved the fit on all units if it was chosen
     * @param factor the units of the panel for each of the sample
     */
    Candidate candidate(MixtureSearch.Fitted fit, @Nullable Optimum solved, double factor) {
        Grid.Tried start = at(fit.groups());
        long[] sizes = solved != null
                ? solved.sizes()
                : Arrays.stream(fit.sizes())
                        .mapToLong(size -> Math.round(size * factor))
                        .filter(size -> size > 0)
                        .toArray();
        Solver.Solution solution = start.solution();
        return new Candidate(
                fit.groups(),
                start.point().constant(),
                solution.trail().lambda(),
                fit.bic(),
                solution.trail().sweeps(),
                solution.converged(),
                solved != null,
                sizes.length,
                Arrays.stream(sizes).min().orElseThrow(),
                fit.mixture().hasSpread());
    }
}
