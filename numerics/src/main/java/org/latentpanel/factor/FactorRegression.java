package org.latentpanel.factor;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.inference.Equation;
import org.latentpanel.inference.Estimates;
import org.latentpanel.inference.GroupRegression;
import org.latentpanel.inference.JointDesign;
import org.latentpanel.inference.Vcov;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.longrun.LongRun;
import org.latentpanel.panel.Effects;
import org.latentpanel.panel.Member;
import org.latentpanel.panel.Series;

/**
 * Group coefficients beside common factors, for given groups.
 *
 * <p>Given the coefficients, the factors are the principal components of the residuals. Given the factors, the
 * coefficients move by a regression on {@code Z_i = M_F X_i - Σ_j a_ij M_F X_j}, with {@code a_ij = λ_i'(Λ'Λ)⁻¹λ_j}:
 * the part of the regressors that neither a change of loadings nor a change of factors could stand in for (Bai, 2009).
 * That is a Gauss-Newton step, and the same regression gives a covariance that allows for the estimated factors. Z has
 * a column for each group and regressor, because the factors tie the groups together.
 */
public record FactorRegression(
        int count,
        Effects effects,
        Correction correction,
        Vcov vcov,
        LongRun longRun,
        double tolerance,
        int mostIterations)
        implements Serializable {
    /** What to subtract from a unit's outcome, and what from its score X'u. */
    public record Bias(double[] outcome, Matrix score) {}

    /** A unit's long-run error variance (NaN if there is no correction), and its bias as a linear function of its errors. */
    public record Adjustment(double errorVariance, Function<double[], Bias> bias) {}

    /**
     * Finds a unit's adjustment from its series and its residuals net of {@code nuisance}: its effects and the factors.
     */
    @FunctionalInterface
    public interface Correction extends Serializable {
        Correction NONE = (series, residuals, nuisance) -> new Adjustment(Double.NaN, errors -> new Bias(new double[errors.length], Matrix.zeros(series.values().length - 1, 1)));

        Adjustment of(Series series, double[] residuals, Projection nuisance);
    }

    /** The estimates, and the factors of their residuals. */
    public record Result(Estimates estimates, Factors factors, boolean converged) {}

    private enum Sum {
        LOADED
    }

    /** @param members balanced, and net of the effects */
    public Result estimate(Units<Member> members, List<Matrix> start) {
        int groups = start.size();
        Matrix current = JointDesign.stack(start);
        Factors factors = factors(members, start);
        GroupRegression regression = GroupRegression.of(1, vcov, longRun)
                .afterPeriodTerms(count * (factors.eigenvalues().length - count - effects.unitTerms()))
                .withPaperVariance((unit, unused) ->
                        Matrix.cross(unit.main().x(), unit.main().x()).times(unit.errorVariance()));
        double share = 1;
        Matrix previous = current.times(0);
        for (int iteration = 1; ; iteration++) {
            Units<GroupRegression.Unit> equations = equations(members, JointDesign.split(current, groups), factors);
            GroupRegression.Step next = regression.step(equations, current);
            boolean converged = next.relativeSize() <= tolerance;
            if (converged || iteration >= mostIterations) {
                Estimates estimates = regression.estimateJointly(equations, next, groups, current.rows() / groups);
                return new Result(estimates, factors(members, estimates.usable()), converged);
            }
            // Far from a good fit the full step can overshoot, which shows as a reversal.
            share = next.alignment(previous) < -0.5 ? share / 2 : share;
            previous = next.change();
            current = current.plus(share, previous);
            factors = factors(members, JointDesign.split(current, groups));
        }
    }

    public Factors factors(Units<Member> members, List<Matrix> coefficients) {
        return Factors.of(members.map(member -> residuals(member, coefficients)), count);
    }

    public static double[] residuals(Member member, List<Matrix> coefficients) {
        return Vectors.residuals(
                member.series().outcome(), member.series().regressors(), coefficients.get(member.group()));
    }

    private Units<GroupRegression.Unit> equations(Units<Member> members, List<Matrix> coefficients, Factors factors) {
        int groups = coefficients.size();
        int size = coefficients.get(0).rows();
        int periods = factors.eigenvalues().length;
        // For each group and regressor, Σ_j λ_j x_j' (a row a factor), and then net of the factors.
        Totals<Sum> totals = members.total((sums, member) -> {
            Matrix loadings = factors.loadings(residuals(member, coefficients));
            for (int j = 0; j < size; j++) {
                sums.add(
                        Sum.LOADED,
                        member.group() * size + j,
                        loadings.times(new Matrix(1, periods, member.series().values()[1 + j])));
            }
        });
        double[][][] loaded = new double[groups * size][count][];
        for (int column = 0; column < loaded.length; column++) {
            for (int factor = 0; factor < count; factor++) {
                loaded[column][factor] = factors.projection()
                        .residual(totals.matrix(Sum.LOADED, column).row(factor));
            }
        }
        Matrix stacked = JointDesign.stack(coefficients);
        Projection nuisance = factors.withEffects(effects);
        return members.map(
                member -> equation(member, residuals(member, coefficients), stacked, factors, nuisance, loaded));
    }

    private GroupRegression.Unit equation(
            Member member,
            double[] composite,
            Matrix coefficients,
            Factors factors,
            Projection nuisance,
            double[][][] loaded) {
        Series series = member.series();
        double[][] own = nuisance.residuals(series.regressors());
        int first = member.group() * own.length;
        Matrix loadings = factors.loadings(composite);
        Matrix weights = factors.weights(loadings);
        double leverage = loadings.dot(weights);
        double[][] z = new double[loaded.length][];
        Arrays.setAll(
                z,
                column -> Vectors.residuals(
                        column >= first && column < first + own.length
                                ? own[column - first]
                                : new double[composite.length],
                        loaded[column],
                        weights));
        double[] residuals = nuisance.residual(composite);
        Adjustment adjustment = correction.of(series, residuals, nuisance);
        Function<double[], Matrix> scoreBias = errors -> {
            Bias bias = adjustment.bias().apply(errors);
            Matrix direct = Matrix.zeros(z.length, 1);
            direct.place(first, 0, bias.score());
            return Matrix.cross(z, bias.outcome()).plus(1 - leverage, direct);
        };
        Matrix feedback = Matrix.zeros(z.length, z.length);
        for (int j = 0; j < own.length && !Double.isNaN(adjustment.errorVariance()); j++) {
            feedback.place(0, first + j, scoreBias.apply(own[j]));
        }
        Equation equation = Equation.of(
                        series.periods(), Vectors.residuals(residuals, z, coefficients.times(-1)), z, nuisance.rank())
                .corrected(scoreBias.apply(residuals), feedback)
                .withLeverage(leverage);
        return new GroupRegression.Unit(member, 0, List.of(equation), adjustment.errorVariance());
    }
}
