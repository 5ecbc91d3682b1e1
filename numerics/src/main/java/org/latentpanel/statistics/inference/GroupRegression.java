package org.latentpanel.statistics.inference;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Lists;
import org.latentpanel.data.Member;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Packed;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.UnitLoss;
import org.latentpanel.statistics.Within;

/**
 * Pooled least squares within each group, {@code α = (Σ X_i'X_i)⁻¹ Σ (X_i'y_i - c_i)} with c_i any correction for bias,
 * and its {@link GroupCovariance}, in two passes over the units.
 *
 * <p>The estimate may combine several regressions, as the half-panel jackknife does. The first is the main one, whose
 * residuals the sandwich formulas use; the leave-one-unit-out jackknife repeats the whole combination.
 *
 * @param weights of each unit's equations in the combination
 * @param periodTerms for each group, the period effects removed from its rows
 * @param paperVariance the paper's formula for the variance of one unit's score, given the coefficients
 */
public record GroupRegression(
        int groups,
        double[] weights,
        int[] periodTerms,
        Vcov vcov,
        LongRun longRun,
        Fn.Two<Unit, Matrix, Matrix> paperVariance)
        implements Serializable {
    /** Below this many units the jackknife's t distribution is too wide to use and its covariance may be singular. */
    public static final int LEAST_CLUSTERS = 5;

    /**
     * A unit's equations, one for each weight.
     *
     * @param regression the regression that it enters: its group's, or 0 in a {@link JointDesign}
     * @param errorVariance the long-run variance of its errors, where the paper's formula needs it ready-made
     */
    public record Unit(Member member, int regression, List<Equation> equations, double errorVariance)
            implements Contribution {
        public Unit(Member member, List<Equation> equations) {
            this(member, member.group(), equations, Double.NaN);
        }

        public Equation main() {
            return equations.get(0);
        }

        @Override
        public int group() {
            return member.group();
        }

        @Override
        public int rows() {
            return main().y().length;
        }

        @Override
        public int absorbed() {
            return main().absorbed();
        }

        @Override
        public Moments moments(int part) {
            Equation equation = equations.get(part);
            return new Moments(equation.gram(), equation.cross(), Vectors.dot(equation.y(), equation.y()));
        }

        @Override
        public double residualSquares(Matrix coefficients) {
            double[] residuals = main().residuals(coefficients);
            return Vectors.dot(residuals, residuals);
        }

        @Override
        public double outcomeSquares() {
            return Vectors.dot(member.series().outcome(), member.series().outcome());
        }

        @Override
        public @Nullable Matrix feedback() {
            return main().feedback();
        }

        @Override
        public double leverage() {
            return main().leverage();
        }
    }

    enum Sum {
        GROUP_FIT,
        MEMBERS,
        UNITS,
        ROWS,
        ABSORBED,
        SQUARES,
        GRAM,
        CROSS,
        FEEDBACK,
        RESIDUALS,
        MEAT,
        SHIFT,
        SHIFT_SQUARES,
        PIVOTAL
    }

    /** One regression of one group, solved. */
    record Solved(Matrix gram, Cholesky factor, Matrix coefficients) implements Serializable {}

    /** One regression a group, with the cluster sandwich as the paper's formula. */
    public static GroupRegression of(int groups, Vcov vcov, LongRun longRun) {
        return new GroupRegression(groups, new double[] {1}, new int[groups], vcov, longRun, (unit, coefficients) -> {
            Equation main = unit.main();
            return main.cross().minus(main.gram().times(coefficients)).outer();
        });
    }

    public GroupRegression combining(double... newWeights) {
        return new GroupRegression(groups, newWeights, periodTerms, vcov, longRun, paperVariance);
    }

    public GroupRegression after(Within within) {
        return afterPeriodTerms(
                IntStream.range(0, groups).map(within::periodTerms).toArray());
    }

    public GroupRegression afterPeriodTerms(int... counts) {
        return new GroupRegression(groups, weights, counts, vcov, longRun, paperVariance);
    }

    public GroupRegression withPaperVariance(Fn.Two<Unit, Matrix, Matrix> formula) {
        return new GroupRegression(groups, weights, periodTerms, vcov, longRun, formula);
    }

    /** The main regression's coefficients alone, in one pass; zero where they are not identified. */
    public List<Matrix> coefficients(Units<Unit> units) {
        return solve(sum(units)).stream()
                .map(parts -> parts.get(0).coefficients())
                .toList();
    }

    /** New coefficients, and the most that a group's fitted values moved, relative to its residuals. */
    public record Moves(List<Matrix> coefficients, double relativeSize) {}

    public Moves moves(Units<Unit> units, List<Matrix> from) {
        Totals<Sum> totals = sum(units);
        List<Solved> solved = solve(totals).stream().map(parts -> parts.get(0)).toList();
        return new Moves(
                Lists.map(solved, Solved::coefficients),
                IntStream.range(0, groups)
                        .mapToDouble(group -> {
                            Solved one = solved.get(group);
                            double squares = totals.number(Sum.SQUARES, group);
                            double residuals = Math.max(
                                    1e-12 * squares, squares - one.gram().quadratic(one.coefficients()));
                            return Math.sqrt(Math.abs(one.gram()
                                            .quadratic(one.coefficients().minus(from.get(group))))
                                    / (residuals + Double.MIN_NORMAL));
                        })
                        .max()
                        .orElseThrow());
    }

    /** A move of the coefficients, with the regressors' cross-product by which its size is judged. */
    public record Step(Matrix change, Matrix gram, double relativeSize, Totals<Sum> sums) {
        /** The cosine of its angle with another move. */
        public double alignment(Matrix other) {
            return change.dot(gram.times(other))
                    / Math.sqrt(gram.quadratic(change) * gram.quadratic(other) + Double.MIN_NORMAL);
        }
    }

    /** How far one regression moves the coefficients from {@code from}: in fitted values, relative to the outcome. */
    public Step step(Units<Unit> units, Matrix from) {
        Totals<Sum> totals = sum(units);
        Solved solved = solve(totals).get(0).get(0);
        Matrix change = GroupCovariance.amplification(totals, 0, solved.factor())
                .times(solved.coefficients().minus(from));
        return new Step(
                change,
                solved.gram(),
                Math.sqrt(solved.gram().quadratic(change) / (totals.number(Sum.SQUARES) + Double.MIN_NORMAL)),
                totals);
    }

    public Estimates estimate(Units<Unit> units) {
        return complete(units, sum(units)).estimates();
    }

    /** The same for units whose rows are dear to read: one pass reduces them to their cross-products. */
    public Estimates estimateInOnePass(Units<Unit> units) {
        int parts = weights.length;
        Packed<Integer> reduced = Packed.of(units, (pack, unit) -> {
            List<Moments> further = Lists.of(parts - 1, part -> unit.moments(part + 1));
            Moments main = unit.moments(0);
            new UnitLoss("", unit.rows(), unit.rows() - unit.absorbed(), main, 1, main.gram(), further)
                    .putIn(pack.put(main.size()));
            pack.name("", unit.group());
        });
        Estimates estimates = estimate(
                reduced.view(numbers ->
                        new Contribution.Reduced(numbers.shared(), UnitLoss.read(numbers, (int) numbers.next()))),
                () -> units);
        reduced.packs().release();
        return estimates;
    }

    /** From the units' cross-products. Their rows are read only for a covariance that needs them. */
    public Estimates estimate(Units<Contribution> reduced, Supplier<Units<Unit>> rows) {
        Totals<Sum> first = sum(reduced);
        return new GroupCovariance(this)
                .complete(reduced, rows, first, solve(first))
                .estimates();
    }

    /** A {@link JointDesign}, on series net of the effects, in which each group has {@code size} own coefficients. */
    public Estimates estimateJointly(Units<Unit> units, int count, int size) {
        return byGroup(complete(units, sum(units)), count, size);
    }

    /** The same, taking up the pass of a step on these units. */
    public Estimates estimateJointly(Units<Unit> units, Step step, int count, int size) {
        return byGroup(complete(units, step.sums()), count, size);
    }

    private GroupCovariance.Completed complete(Units<Unit> units, Totals<Sum> first) {
        return new GroupCovariance(this).complete(units, () -> units, first, solve(first));
    }

    private static Estimates byGroup(GroupCovariance.Completed joint, int count, int size) {
        return JointDesign.byGroup(
                joint.estimates().groups().get(0),
                Lists.of(count, group -> joint.sums().matrix(Sum.GROUP_FIT, group)),
                size);
    }

    private Totals<Sum> sum(Units<? extends Contribution> units) {
        return units.total((sums, unit) -> {
            int group = unit.regression();
            sums.add(Sum.UNITS, group, unit.rows() > unit.absorbed() ? 1 : 0);
            sums.add(Sum.MEMBERS, group, 1);
            Matrix feedback = unit.feedback();
            if (feedback != null) {
                sums.add(Sum.FEEDBACK, group, feedback);
            }
            sums.add(Sum.ROWS, group, unit.rows());
            sums.add(Sum.ABSORBED, group, unit.absorbed());
            for (int part = 0; part < weights.length; part++) {
                Moments moments = unit.moments(part);
                sums.add(Sum.SQUARES, group, part == 0 ? moments.squares() : 0);
                sums.add(Sum.GRAM, group * weights.length + part, moments.gram());
                sums.add(Sum.CROSS, group * weights.length + part, moments.cross());
            }
        });
    }

    private List<List<Solved>> solve(Totals<Sum> totals) {
        return Lists.of(
                groups,
                group -> IntStream.range(group * weights.length, (group + 1) * weights.length)
                        .mapToObj(index -> {
                            Cholesky factor = Cholesky.of(totals.matrix(Sum.GRAM, index));
                            return new Solved(
                                    totals.matrix(Sum.GRAM, index),
                                    factor,
                                    factor.solve(totals.matrix(Sum.CROSS, index)));
                        })
                        .toList());
    }

    /** The jackknife's covariance, from the sums of the estimate's shifts and of their squares. */
    public static Matrix jackknife(Matrix shifts, Matrix squares, long units) {
        return squares.plus(-1.0 / units, shifts.outer()).times((units - 1.0) / units);
    }
}
