package org.latentpanel.models.interactive;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Panel;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.Table;
import org.latentpanel.statistics.Standardization;
import org.latentpanel.statistics.factors.QuasiLikelihood;

/**
 * Chooses the Lasso's two penalties on a grid, by the criterion of Lu and Su (2015), equation 3.5 and section 4.2:
 * {@code SSR/NT + v (0.05 regressors + factors) ln(m)/(2m)}, with m = min(N, T). The paper's v is var(y), for which our
 * default is 2.1 times the errors' variance.
 *
 * @param table the best point of the grid for each number of regressors and factors
 */
record Selection(GroupLasso.Solution chosen, Table table) {
    /** What the Lasso may drop. */
    enum Scope {
        BOTH,
        FACTORS,
        REGRESSORS,
        NONE
    }

    private static final double LEAST_CONSTANT = 0.01;
    private static final double MOST_CONSTANT = 25;
    private static final double REGRESSOR_CHARGE = 0.05;
    /** The paper's constants were set on outcomes with about this standard deviation, and regressors with 1. */
    private static final double PAPER_SPREAD = 3;

    private record Point(
            double regressorConstant, double factorConstant, GroupLasso.Solution solution, double criterion) {}

    /**
     * @param first the bias-corrected fit with all regressors and factors
     * @param variances that which stands for the outcome's, and then each regressor's
     */
    static Selection of(Panel net, QuasiLikelihood.Minimum first, double[] variances, InteractiveOptions options) {
        Scope scope = options.scope();
        GroupLasso lasso = GroupLasso.of(net.units(), first.factors());
        double rows = net.sample().observations();
        double least = Math.min(net.sample().units(), net.periods().length);
        double charge = variances[0] * Math.log(least) / 2 / least;
        boolean raw = options.shared().scaling() == Standardization.NONE;
        // A variable's unit, such that the data are on the scale of the paper's.
        IntToDoubleFunction unit = j -> raw ? 1 : Math.sqrt(variances[j]) / (j == 0 ? PAPER_SPREAD : 1);
        double rate = options.cGamma() * variances[0] / (2 * Math.log(rows));
        double[] eigenvalues = first.factors().eigenvalues();
        double[] penalties = IntStream.range(0, first.coefficients().rows())
                .mapToDouble(k -> rate
                        * Math.sqrt(rows)
                        * unit.applyAsDouble(0)
                        / unit.applyAsDouble(1 + k)
                        / Math.pow(first.coefficients().get(k), 2))
                .toArray();
        double[] thresholds = IntStream.range(0, first.factors().count())
                .mapToDouble(r -> rate
                        * unit.applyAsDouble(0)
                        * Math.pow(eigenvalues[0] / eigenvalues[r], 4)
                        * rows
                        / eigenvalues[r])
                .toArray();

        Map<List<Integer>, Point> best = new LinkedHashMap<>();
        for (double onFactors : constants(scope != Scope.REGRESSORS && thresholds.length > 0, options)) {
            Matrix start = first.coefficients();
            for (double onRegressors : constants(scope != Scope.FACTORS && penalties.length > 0, options)) {
                GroupLasso.Solution solution =
                        lasso.solve(times(penalties, onRegressors), times(thresholds, onFactors), start);
                start = solution.coefficients();
                double criterion = solution.squares() / rows
                        + charge * (REGRESSOR_CHARGE * solution.regressors() + solution.factors());
                best.merge(
                        List.of(solution.regressors(), solution.factors()),
                        new Point(onRegressors, onFactors, solution, criterion),
                        (old, next) -> next.criterion() < old.criterion() ? next : old);
            }
        }
        Point chosen = Collections.min(best.values(), Comparator.comparingDouble(Point::criterion));
        List<Column> columns =
                Column.of("regressors:integer factors:integer c_regressors c_factors criterion chosen:flag");
        return new Selection(
                chosen.solution(),
                new Table(
                        "tuning",
                        columns,
                        Lists.map(
                                best.values(),
                                point -> Line.of(
                                        point.solution().regressors(),
                                        point.solution().factors(),
                                        point.regressorConstant(),
                                        point.factorConstant(),
                                        point.criterion(),
                                        point == chosen ? 1 : 0))));
    }

    private static double[] times(double[] weights, double constant) {
        return constant == 0 ? new double[weights.length] : Vectors.scaled(weights, constant);
    }

    private static double[] constants(boolean penalised, InteractiveOptions options) {
        if (!penalised || options.grid() == 0) {
            return new double[] {penalised ? 1 : 0};
        }
        int count = options.grid();
        return IntStream.range(0, count)
                .mapToDouble(i -> LEAST_CONSTANT * Math.pow(MOST_CONSTANT / LEAST_CONSTANT, i / (count - 1.0)))
                .toArray();
    }
}
