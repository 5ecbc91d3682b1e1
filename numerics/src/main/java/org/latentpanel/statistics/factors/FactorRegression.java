package org.latentpanel.statistics.factors;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.latentpanel.data.Member;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Iteration;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.inference.Equation;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupRegression;
import org.latentpanel.statistics.inference.JointDesign;
import org.latentpanel.statistics.inference.LongRun;
import org.latentpanel.statistics.inference.Vcov;

/**
 * Least squares for {@code y_it = α_k'x_it + λ_i'f_t + u_it}, for given groups k, after Bai (2009).
 *
 * <p>Given the coefficients, the factors are the principal components of the residuals. Given the factors, the
 * coefficients move by a regression on the columns of {@link FactorDesign}. That is a Gauss-Newton step, and the same
 * regression gives a covariance that allows for the estimated factors.
 */
public record FactorRegression(
        int count, Effects effects, Correction correction, Vcov vcov, LongRun longRun, Iteration limits)
        implements Serializable {
    /** What to subtract from a unit's outcome, and what from its score X'u. */
    public record Bias(double[] outcome, Matrix score) {}

    /** A unit's long-run error variance (NaN without a correction), and its bias as a linear map of its errors. */
    public record Adjustment(double errorVariance, Function<double[], Bias> bias) {}

    /** Finds a unit's adjustment from its series and its residuals net of {@code nuisance}: its effects and factors. */
    @FunctionalInterface
    public interface Correction extends Serializable {
        Correction NONE = (series, residuals, nuisance) -> new Adjustment(
                Double.NaN, errors -> new Bias(new double[errors.length], Matrix.zeros(series.values().length - 1, 1)));

        Adjustment of(Series series, double[] residuals, Projection nuisance);
    }

    /** The estimates, and the factors of their residuals. */
    public record Result(Estimates estimates, Factors factors) {}

    /** @param members balanced, and net of the effects */
    public Result estimate(Units<Member> members, List<Matrix> start) {
        int groups = start.size();
        Matrix current = JointDesign.stack(start);
        Factors factors = factors(members, start);
        GroupRegression regression = GroupRegression.of(1, vcov, longRun)
                .afterPeriodTerms(factors.periodTerms(effects))
                .withPaperVariance((unit, unused) ->
                        Matrix.cross(unit.main().x(), unit.main().x()).times(unit.errorVariance()));
        double share = 1;
        Matrix previous = current.times(0);
        for (int iteration = 1; ; iteration++) {
            Units<GroupRegression.Unit> equations = equations(members, JointDesign.split(current, groups), factors);
            GroupRegression.Step next = regression.step(equations, current);
            boolean converged = next.relativeSize() <= limits.tolerance();
            if (converged || iteration >= limits.most()) {
                Estimates estimates = regression.estimateJointly(equations, next, groups, current.rows() / groups);
                return new Result(estimates.convergedIf(converged), factors(members, estimates.usable()));
            }
            // Far from a good fit the full step can overshoot, which shows as a reversal.
            share = next.alignment(previous) < -0.5 ? share / 2 : share;
            previous = next.change();
            current = current.plus(share, previous);
            factors = factors(members, JointDesign.split(current, groups));
        }
    }

    public Factors factors(Units<Member> members, List<Matrix> coefficients) {
        return Factors.of(members.map(member -> member.residuals(coefficients)), count);
    }

    private Units<GroupRegression.Unit> equations(Units<Member> members, List<Matrix> coefficients, Factors factors) {
        FactorDesign design = FactorDesign.of(members, coefficients, factors, effects);
        return members.map(member -> equation(member, design));
    }

    private GroupRegression.Unit equation(Member member, FactorDesign design) {
        FactorDesign.Rows rows = design.rows(member);
        double[][] own = rows.own();
        double[][] z = rows.equation().x();
        int first = rows.first();
        double leverage = rows.equation().leverage();
        Adjustment adjustment = correction.of(member.series(), rows.residuals(), design.nuisance());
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
        Equation equation = rows.equation().corrected(scoreBias.apply(rows.residuals()), feedback);
        return new GroupRegression.Unit(member, 0, List.of(equation), adjustment.errorVariance());
    }
}
