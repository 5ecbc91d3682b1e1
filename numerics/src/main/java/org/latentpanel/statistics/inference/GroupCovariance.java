package org.latentpanel.statistics.inference;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.inference.GroupRegression.Solved;
import org.latentpanel.statistics.inference.GroupRegression.Sum;
import org.latentpanel.statistics.inference.GroupRegression.Unit;

/**
 * The covariances of a {@link GroupRegression}, from a second pass: the classical {@code s² (X'X)⁻¹}; the sandwich
 * {@code (X'X)⁻¹ S (X'X)⁻¹}, with S White's, a kernel estimate within units, or the paper's; or the jackknife {@code (N
 * - 1)/N Σ_i (α_(i) - ᾱ)(α_(i) - ᾱ)'}, with α_(i) the estimate without unit i. The jackknife gives way to the kernel in
 * a group of under five units, or where one unit alone identifies a coefficient.
 */
record GroupCovariance(GroupRegression regression) implements Serializable {
    private static final double MOST_LEVERAGE = 0.99;

    record Completed(Estimates estimates, Totals<Sum> sums) {}

    /** @param rows the same units with their rows */
    Completed complete(
            Units<? extends Contribution> units,
            Supplier<Units<Unit>> rows,
            Totals<Sum> first,
            List<List<Solved>> solved) {
        long[] sizes = IntStream.range(0, regression.groups())
                .mapToLong(group -> first.count(Sum.UNITS, group))
                .toArray();
        Vcov[] kinds = Arrays.stream(sizes)
                .mapToObj(size -> regression.vcov() == Vcov.CLUSTER && size < GroupRegression.LEAST_CLUSTERS
                        ? Vcov.HAC
                        : regression.vcov())
                .toArray(Vcov[]::new);
        Totals<Sum> second = spread(units, rows, solved, kinds.clone(), sizes);
        boolean again = false;
        for (int group = 0; group < regression.groups(); group++) {
            if (second.has(Sum.PIVOTAL, group)) {
                kinds[group] = Vcov.HAC;
                again = true;
            }
        }
        second = again ? spread(units, rows, solved, kinds, sizes) : second;
        List<GroupEstimate> estimates = new ArrayList<>();
        for (int group = 0; group < regression.groups(); group++) {
            estimates.add(finish(group, solved.get(group), kinds[group], first, second));
        }
        Estimates each = Estimates.independent(estimates);
        if (!regression.vcov().crossesUnits() || estimates.get(0).usable().rows() == 0) {
            return new Completed(each, second);
        }
        var across = new AcrossUnits(
                regression.vcov(),
                regression.longRun(),
                regression.groups(),
                estimates.get(0).usable().rows());
        List<List<Matrix>> breads = Lists.of(
                solved.size(),
                group -> Lists.map(
                        solved.get(group),
                        part -> amplification(
                                        first, group, solved.get(group).get(0).factor())
                                .times(part.factor().inverse())));
        return new Completed(
                across.apply(
                        each,
                        rows.get()
                                .flatMap(unit -> influences(
                                        unit, solved.get(unit.regression()), breads.get(unit.regression())))),
                second);
    }

    /** One for each regression of the combination. A correction is spread evenly over the unit's rows. */
    private Iterator<AcrossUnits.Influence> influences(Unit unit, List<Solved> parts, List<Matrix> breads) {
        return IntStream.range(0, parts.size())
                .filter(part -> unit.equations().get(part).y().length > 0)
                .mapToObj(part -> {
                    Equation equation = unit.equations().get(part);
                    double[][] scores =
                            equation.scores(equation.residuals(parts.get(part).coefficients()));
                    Arrays.setAll(
                            scores,
                            j -> Arrays.stream(scores[j])
                                    .map(score -> score - equation.correction().get(j) / equation.y().length)
                                    .toArray());
                    return new AcrossUnits.Influence(
                            unit.member().series(),
                            unit.regression(),
                            equation.periods(),
                            Vectors.mix(breads.get(part).times(regression.weights()[part]), scores));
                })
                .iterator();
    }

    /**
     * A correction that is computed from the residuals passes the coefficients' own error back to them, which
     * multiplies it by (I - (X'X)⁻¹ feedback)⁻¹. That vanishes as T grows, but at T = 40 it widens an interval by a
     * tenth or more.
     */
    static Matrix amplification(Totals<Sum> totals, int group, Cholesky gram) {
        Matrix identity = Matrix.identity(gram.size());
        if (!totals.has(Sum.FEEDBACK, group)) {
            return identity;
        }
        Matrix loop = identity.minus(gram.solve(totals.matrix(Sum.FEEDBACK, group)));
        return loop.inverse().orElse(identity);
    }

    private Totals<Sum> spread(
            Units<? extends Contribution> units,
            Supplier<Units<Unit>> rows,
            List<List<Solved>> solved,
            Vcov[] kinds,
            long[] sizes) {
        if (Arrays.stream(kinds).noneMatch(List.of(Vcov.ROBUST, Vcov.HAC, Vcov.PAPER)::contains)) {
            return units.total((sums, unit) -> addFit(sums, unit, solved.get(unit.regression()), kinds, sizes));
        }
        return rows.get().total((sums, unit) -> {
            int group = unit.regression();
            addFit(sums, unit, solved.get(group), kinds, sizes);
            if (unit.rows() > unit.absorbed()) {
                addMeat(sums, unit, solved.get(group).get(0).coefficients(), kinds[group]);
            }
        });
    }

    private void addFit(Totals<Sum> sums, Contribution unit, List<Solved> parts, Vcov[] kinds, long[] sizes) {
        int group = unit.regression();
        double squares = unit.residualSquares(parts.get(0).coefficients());
        double[] fit = sums.cells(Sum.GROUP_FIT, unit.group(), 4, 1).data();
        fit[0]++;
        fit[1] += unit.rows();
        fit[2] += squares;
        fit[3] += unit.outcomeSquares();
        if (unit.rows() > unit.absorbed()) {
            sums.add(Sum.RESIDUALS, group, squares);
            if (kinds[group] == Vcov.CLUSTER) {
                leaveOut(sums, unit, parts, sizes[group]);
            }
        }
    }

    private void addMeat(Totals<Sum> sums, Unit unit, Matrix coefficients, Vcov kind) {
        Equation main = unit.main();
        switch (kind) {
            case ROBUST -> {
                double[][] scores = main.scores(main.residuals(coefficients));
                sums.add(Sum.MEAT, unit.regression(), Matrix.cross(scores, scores));
            }
            case HAC ->
                sums.add(
                        Sum.MEAT,
                        unit.regression(),
                        regression
                                .longRun()
                                .of(main.scores(main.residuals(coefficients)), main.periods())
                                .twoSided()
                                .times(unit.rows()));
            case PAPER ->
                sums.add(Sum.MEAT, unit.regression(), regression.paperVariance().apply(unit, coefficients));
            default -> {}
        }
    }

    /**
     * Adds how far the estimate moves without this unit. Period terms would be refitted too, which scales the unit's
     * moments by 1/(1 - leverage). For period effects the leverage is taken as 1/N, which is exact in a balanced panel.
     */
    private void leaveOut(Totals<Sum> sums, Contribution unit, List<Solved> parts, long size) {
        int group = unit.regression();
        double leverage = unit.leverage();
        double refit = 1
                / (1
                        - Math.min(
                                MOST_LEVERAGE,
                                leverage == 0 && regression.periodTerms()[group] > 0 ? 1.0 / size : leverage));
        Matrix shift = Matrix.zeros(parts.get(0).gram().rows(), 1);
        for (int part = 0; part < regression.weights().length; part++) {
            Solved all = parts.get(part);
            Moments moments = unit.moments(part);
            Matrix gram = moments.gram();
            Cholesky rest = Cholesky.of(all.gram().plus(-refit, gram), all.gram());
            if (rest.rank() < all.factor().rank()) {
                sums.add(Sum.PIVOTAL, group, 1);
            }
            shift.accumulate(
                    refit * regression.weights()[part],
                    rest.solve(gram.times(all.coefficients()).minus(moments.cross())));
        }
        sums.add(Sum.SHIFT, group, shift);
        Vectors.addOuter(
                sums.cells(Sum.SHIFT_SQUARES, group, shift.rows(), shift.rows()).data(), 1, shift.data());
    }

    private GroupEstimate finish(int group, List<Solved> parts, Vcov kind, Totals<Sum> first, Totals<Sum> second) {
        Cholesky main = parts.get(0).factor();
        int size = parts.get(0).gram().rows();
        Matrix usable = Matrix.zeros(size, 1);
        Matrix coefficients = Matrix.zeros(size, 1);
        for (int part = 0; part < regression.weights().length; part++) {
            usable.accumulate(regression.weights()[part], parts.get(part).coefficients());
            coefficients.accumulate(
                    regression.weights()[part],
                    parts.get(part).factor().maskUnidentified(parts.get(part).coefficients()));
        }
        long units = first.count(Sum.UNITS, group);
        long rows = first.count(Sum.ROWS, group);
        double residualFreedom =
                rows - first.count(Sum.ABSORBED, group) - regression.periodTerms()[group] - main.rank();
        double residuals = second.number(Sum.RESIDUALS, group);
        Matrix bread = main.inverse();
        boolean scoresSumToZero = kind == Vcov.PAPER && units == 1;
        Matrix covariance = residualFreedom <= 0 || scoresSumToZero
                ? Matrix.zeros(size, size).times(Double.NaN)
                : switch (kind) {
                    case CLUSTER ->
                        GroupRegression.jackknife(
                                second.matrix(Sum.SHIFT, group),
                                second.matrix(Sum.SHIFT_SQUARES, group).mirrored(),
                                units);
                    case CLASSICAL, DRISCOLL_KRAAY, CLUSTER_BY -> bread.times(residuals / residualFreedom);
                    case ROBUST, HAC ->
                        bread.sandwich(second.matrix(Sum.MEAT, group)).times(rows / residualFreedom);
                    case PAPER -> bread.sandwich(second.matrix(Sum.MEAT, group));
                };
        if (kind != Vcov.PAPER) {
            covariance = amplification(first, group, main).sandwich(covariance);
        }

        return new GroupEstimate(
                first.count(Sum.MEMBERS, group),
                first.count(Sum.MEMBERS, group) - units,
                rows,
                coefficients,
                usable,
                covariance,
                kind.freedom(units, residualFreedom),
                kind,
                residuals,
                first.number(Sum.SQUARES, group));
    }
}
