package org.latentpanel.factor;

import org.latentpanel.panel.Effects;
import org.latentpanel.inference.Equation;
import org.latentpanel.inference.Estimates;
import org.latentpanel.inference.GroupRegression;
import org.latentpanel.inference.JointDesign;
import java.util.List;
import org.latentpanel.longrun.LongRun;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.panel.Member;
import org.latentpanel.linalg.Projection;
import java.io.Serializable;
import org.latentpanel.panel.Series;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.inference.Vcov;
import org.latentpanel.linalg.Vectors;
/**
 * Group coefficients beside common factors, for given groups.
 *
 * <p>Given the coefficients, the factors are the principal components of the residuals. Given the factors, the
 * coefficients move by a regression on {@code Z_i = M_F X_i - Σ_j a_ij M_F X_j}, with {@code a_ij = λ_i'(Λ'Λ)⁻¹λ_j}: the
 * part of the regressors that neither a change of loadings nor a change of factors could stand in for (Bai, 2009). That
 * is a Gauss-Newton step, and the same regression gives a covariance that allows for the estimated factors. Z has a
 * column for each group and regressor, because the factors tie the groups together.
 */
public record FactorRegression(int count, Effects effects, Correction correction, Vcov vcov, LongRun longRun, double tolerance, int mostIterations) implements Serializable {
    /** A unit's bias correction: what to subtract from its outcome, and what from its score X'u. */
    public record Adjustment(double[] outcome, Matrix score, double errorVariance) {}

    /** Finds a unit's adjustment from its series and its residuals net of the factors. */
    @FunctionalInterface
    public interface Correction extends Serializable {
        Adjustment of(Series series, double[] residuals, Factors factors);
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
                .withPaperVariance((unit, unused) -> Matrix.cross(unit.main().x(), unit.main().x()).times(unit.errorVariance()));
        double share = 1;
        Matrix previous = current.times(0);
        for (int iteration = 1; ; iteration++) {
            Units<GroupRegression.Unit> equations = equations(members, JointDesign.split(current, groups), factors);
            GroupRegression.Step next = regression.step(equations, current);
            boolean converged = next.relativeSize() <= tolerance;
            if (converged || iteration >= mostIterations) {
                Estimates estimates = JointDesign.byGroup(regression.estimate(equations).get(0), equations, groups, current.rows() / groups);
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
        return Vectors.residuals(member.series().outcome(), member.series().regressors(), coefficients.get(member.group()));
    }

    private Units<GroupRegression.Unit> equations(Units<Member> members, List<Matrix> coefficients, Factors factors) {
        int groups = coefficients.size();
        int size = coefficients.get(0).rows();
        int periods = factors.eigenvalues().length;
        // For each group and regressor, Σ_j λ_j x_j' (a row a factor), and then net of the factors.
        Totals<Sum> totals = members.total((sums, member) -> {
            Matrix loadings = factors.loadings(residuals(member, coefficients));
            for (int j = 0; j < size; j++) {
                sums.add(Sum.LOADED, member.group() * size + j, loadings.times(new Matrix(1, periods, member.series().values()[1 + j])));
            }
        });
        double[][][] loaded = new double[groups * size][count][];
        for (int column = 0; column < loaded.length; column++) {
            for (int factor = 0; factor < count; factor++) {
                loaded[column][factor] = factors.projection().residual(totals.matrix(Sum.LOADED, column).row(factor));
            }
        }
        Matrix stacked = JointDesign.stack(coefficients);
        return members.map(member -> equation(member, residuals(member, coefficients), stacked, factors, loaded));
    }

    private GroupRegression.Unit equation(Member member, double[] composite, Matrix coefficients, Factors factors, double[][][] loaded) {
        Series series = member.series();
        int size = series.values().length - 1;
        Projection outside = factors.projection();
        Matrix loadings = factors.loadings(composite);
        Matrix weights = factors.weights(loadings);
        double[][] z = new double[loaded.length][];
        for (int column = 0; column < z.length; column++) {
            double[] own = column / size == member.group() ? outside.residual(series.values()[1 + column % size]) : new double[composite.length];
            z[column] = Vectors.residuals(own, loaded[column], weights);
        }
        double[] residuals = outside.residual(composite);
        Adjustment adjustment = correction.of(series, residuals, factors);
        Vectors.addScaled(residuals, -1, outside.residual(adjustment.outcome()));
        double leverage = loadings.dot(weights);
        Matrix bias = Matrix.zeros(z.length, 1);
        bias.place(member.group() * size, 0, adjustment.score().times(1 - leverage));
        Equation equation = Equation.of(series.periods(), Vectors.residuals(residuals, z, coefficients.times(-1)), z, count + effects.unitTerms());
        return new GroupRegression.Unit(member, 0, List.of(equation.corrected(bias).withLeverage(leverage)), adjustment.errorVariance());
    }
}
