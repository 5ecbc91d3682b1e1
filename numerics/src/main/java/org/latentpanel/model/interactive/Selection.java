package org.latentpanel.model.interactive;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.model.ModelOptions;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Panel;
import org.latentpanel.result.Column;
import org.latentpanel.result.Line;
import org.latentpanel.result.Table;

/**
 * The choice of regressors and factors, with the tuning of Lu and Su (2015), section 4.2.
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

    /** How γ is set. */
    enum Rule {
        CRITERION,
        RULE_OF_THUMB
    }

    static final Option<Scope> SELECT = Option.choice(
            "select",
            Scope.class,
            "",
            "What to select: both, factors, regressors or none. Default: both, or none with --factors.");
    static final Option<Rule> TUNING = Option.choice(
            "tuning", Rule.class, "criterion", "Set the penalties by the criterion or the rule-of-thumb.");
    static final Option<Double> C_GAMMA =
            Option.positive("c-gamma", "1", Double.POSITIVE_INFINITY, "A factor on both penalties.");
    static final Option<Integer> GRID =
            Option.whole("grid", "25", 2, 300, "The values of each penalty that the criterion tries.");

    private static final double LEAST_CONSTANT = 0.01;
    private static final double MOST_CONSTANT = 25;
    private static final double REGRESSOR_CHARGE = 0.05;
    /** The paper's constants were set on outcomes with about this standard deviation, and regressors with 1. */
    private static final double PAPER_SPREAD = 3;

    private record Point(
            double regressorConstant, double factorConstant, GroupLasso.Solution solution, double criterion) {}

    static Scope scope(Settings settings) {
        boolean given = settings.isGiven(ModelOptions.FACTORS);
        Scope scope = settings.find(SELECT).orElse(given ? Scope.NONE : Scope.BOTH);
        if (given == (scope == Scope.BOTH || scope == Scope.FACTORS)) {
            throw new InputException(
                    given
                            ? "--factors fixes their number, so it cannot be selected. Pass --max-factors instead, or"
                                    + " --select regressors."
                            : "--select " + Option.word(scope) + " needs the number of factors. Pass --factors.");
        }
        if (scope == Scope.NONE) {
            settings.refuse(List.of(TUNING, C_GAMMA, GRID), "without selection");
        } else if (settings.get(TUNING) == Rule.RULE_OF_THUMB) {
            settings.refuse(List.of(GRID), "with the rule of thumb");
        }
        return scope;
    }

    /**
     * @param first the bias-corrected fit with all regressors and factors
     * @param variances of the outcome and then of each regressor
     */
    static Selection of(Panel net, QuasiLikelihood.Minimum first, double[] variances, Settings settings) {
        Scope scope = scope(settings);
        GroupLasso lasso = GroupLasso.of(net.units(), first.factors());
        double rows = net.sample().observations();
        double least = Math.min(net.sample().units(), net.periods().length);
        double charge = variances[0] * Math.log(least) / 2 / least;
        boolean raw = settings.get(ModelOptions.STANDARDIZE) == ModelOptions.Standardize.NONE;
        // A variable's unit, such that the data are on the scale of the paper's.
        IntToDoubleFunction unit = j -> raw ? 1 : Math.sqrt(variances[j]) / (j == 0 ? PAPER_SPREAD : 1);
        double rate = settings.get(C_GAMMA) * variances[0] / (2 * Math.log(rows));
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
        for (double onFactors : constants(scope != Scope.REGRESSORS && thresholds.length > 0, settings)) {
            Matrix start = first.coefficients();
            for (double onRegressors : constants(scope != Scope.FACTORS && penalties.length > 0, settings)) {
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
        List<Column> columns = new ArrayList<>(Column.withNumbers(
                List.of(Column.integer("regressors"), Column.integer("factors")),
                List.of("c_regressors", "c_factors", "criterion")));
        columns.add(Column.flag("chosen"));
        return new Selection(
                chosen.solution(),
                new Table(
                        "tuning",
                        columns,
                        best.values().stream()
                                .map(point -> new Line(List.of(), new double[] {
                                    point.solution().regressors(),
                                    point.solution().factors(),
                                    point.regressorConstant(),
                                    point.factorConstant(),
                                    point.criterion(),
                                    point == chosen ? 1 : 0
                                }))
                                .toList()));
    }

    private static double[] times(double[] weights, double constant) {
        return constant == 0 ? new double[weights.length] : Vectors.scaled(weights, constant);
    }

    private static double[] constants(boolean penalised, Settings settings) {
        if (!penalised || settings.get(TUNING) == Rule.RULE_OF_THUMB) {
            return new double[] {penalised ? 1 : 0};
        }
        int count = settings.get(GRID);
        return IntStream.range(0, count)
                .mapToDouble(i -> LEAST_CONSTANT * Math.pow(MOST_CONSTANT / LEAST_CONSTANT, i / (count - 1.0)))
                .toArray();
    }
}
