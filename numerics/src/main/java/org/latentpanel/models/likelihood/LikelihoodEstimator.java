package org.latentpanel.models.likelihood;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.data.Member;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Eigen;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.Equation;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupEstimate;
import org.latentpanel.statistics.inference.GroupRegression;
import org.latentpanel.statistics.inference.JointDesign;
import org.latentpanel.statistics.inference.LongRun;
import org.latentpanel.statistics.inference.Vcov;

/**
 * The post-Lasso estimator: maximum likelihood in each group, less its incidental-parameter bias. With H the
 * information and B the expected profile score, the corrections are {@code α - H⁻¹B} (Fernández-Val, 2009), the root of
 * the score less B, the half-panel jackknife {@code 2α - (α₁ + α₂)/2}, and the conditional logit.
 *
 * @param lags over which a row's error may move later regressors
 */
record LikelihoodEstimator(Likelihood form, BiasCorrection correction, int lags, Vcov vcov, LongRun longRun)
        implements Serializable {
    private static final double MOST_TAKEN = 0.75;

    private enum Sum {
        FIT,
        TAKEN
    }

    /**
     * @param maximum that the estimates correct, or the root of the adjusted score; {@code plain} is always the maximum
     */
    record Result(Estimates estimates, Maximum maximum, List<Matrix> plain) {}

    Result estimate(Units<Member> members, List<Matrix> start) {
        int groups = start.size();
        Maximum maximum = correction == BiasCorrection.ADJUSTED
                ? Maximum.adjusted(this, members, Lists.map(start, own -> own.times(0)))
                : Maximum.of(form, members, start, Maximum.EXACT);
        if (correction == BiasCorrection.ANALYTIC && form.family().isBinary() && maximum.exists()) {
            requireModestCorrection(members, maximum);
        }
        boolean joint = form.size() > form.grouped() && groups > 1;
        Units<GroupRegression.Unit> units = members.map(member -> unit(member, maximum, joint));
        GroupRegression regression = GroupRegression.of(joint ? 1 : groups, vcov, longRun);
        Estimates plain =
                joint ? regression.estimateJointly(units, groups, form.grouped()) : regression.estimate(units);
        List<Matrix> shifts =
                correction == BiasCorrection.JACKKNIFE ? halfPanelShifts(members, maximum) : maximum.unbounded();
        double allSquares = plain.groups().stream()
                .mapToDouble(GroupEstimate::residualSquares)
                .sum();
        // The regression's classical covariance has an estimated dispersion, and the likelihood's has none.
        double[] factors = plain.groups().stream()
                .mapToDouble(own ->
                        vcov == Vcov.CLASSICAL ? own.freedom() / (joint ? allSquares : own.residualSquares()) : 1)
                .toArray();
        List<GroupEstimate> each = Lists.of(groups, k -> {
            GroupEstimate own = plain.groups().get(k);
            Matrix coefficients = own.coefficients().plus(shifts.get(k));
            Matrix usable = Double.isNaN(shifts.get(k).norm())
                    ? maximum.coefficients().get(k)
                    : own.usable().plus(shifts.get(k));
            return new GroupEstimate(
                    own.units(),
                    own.idleUnits(),
                    own.observations(),
                    coefficients,
                    usable,
                    own.covariance().times(factors[k]),
                    vcov == Vcov.CLASSICAL ? Double.POSITIVE_INFINITY : own.freedom(),
                    own.vcov(),
                    own.residualSquares(),
                    Double.NaN);
        });
        Matrix all = plain.covariance();
        return new Result(
                new Estimates(
                        each,
                        Matrix.of(all.rows(), all.rows(), (a, b) -> all.get(a, b) * factors[a / form.size()]),
                        maximum.converged()),
                maximum,
                (correction == BiasCorrection.ADJUSTED
                                ? Maximum.of(form, members, maximum.coefficients(), Maximum.ROUGH)
                                : maximum)
                        .coefficients());
    }

    /** At the maximum, least squares on the working regression repeats it, and gives its sandwiches. */
    private GroupRegression.Unit unit(Member member, Maximum maximum, boolean joint) {
        Matrix at = maximum.coefficients().get(member.group());
        Likelihood.Expansion expansion = form.at(member.series(), at).expand(true);
        NetSeries working = expansion.working(at, form.size());
        Equation equation = Equation.of(form.conditional() ? withExactInformation(working, expansion, at) : working);
        boolean adjusts = correction == BiasCorrection.ADJUSTED;
        Matrix bias = adjusts || (correction == BiasCorrection.ANALYTIC && maximum.exists())
                ? bias(expansion)
                : equation.correction();
        int groups = joint ? maximum.sizes().length : 1;
        int group = joint ? member.group() : 0;
        Matrix widening = Matrix.of(
                form.size() + (groups - 1) * form.grouped(),
                form.size(),
                (row, j) -> row == JointDesign.place(group, j, groups, form.grouped()) ? 1 : 0);
        Equation corrected = JointDesign.widen(equation, group, groups, form.grouped())
                .corrected(
                        widening.times(bias),
                        adjusts
                                ? widening.sandwich(expansion
                                        .hessian()
                                        .minus(steepness(
                                                expansion,
                                                at,
                                                unit -> unit.gradient().minus(bias(unit)))))
                                : null);
        return new GroupRegression.Unit(member, joint ? 0 : member.group(), List.of(corrected), Double.NaN);
    }

    /** Minus the derivative of a unit's score, by central differences, and made symmetric. */
    private Matrix steepness(Likelihood.Expansion unit, Matrix at, Function<Likelihood.Expansion, Matrix> score) {
        Matrix slope = unit.derivative(
                at, moved -> score.apply(form.at(unit.profile().series(), moved).expand(true)));
        return slope.plus(slope.transpose()).times(-0.5);
    }

    /**
     * The working regression turned so that X'X is the conditional likelihood's exact information H, found by
     * differences of its exact score, while X'u stays that score.
     */
    private NetSeries withExactInformation(NetSeries working, Likelihood.Expansion unit, Matrix at) {
        Matrix exact = steepness(unit, at, Likelihood.Expansion::gradient);
        Cholesky approximate = Cholesky.of(unit.hessian());
        Matrix inverseRoot = approximate.solve(approximate.factor()).transpose();
        Matrix turn = approximate
                .factor()
                .times(Eigen.of(inverseRoot.sandwich(exact)).map(value -> Math.sqrt(Math.max(0, value))))
                .times(inverseRoot);
        double[][] x = Vectors.mix(turn, working.x());
        double[] residuals = working.residuals(at);
        Matrix lost = Cholesky.of(Matrix.cross(x, x)).solve(unit.gradient().minus(Matrix.cross(x, residuals)));
        return new NetSeries(
                working.id(),
                working.periods(),
                Vectors.residuals(residuals, x, at.plus(lost).times(-1)),
                x,
                working.nuisance());
    }

    /**
     * The analytic correction is one step from the maximum. Where outcomes are all but predicted, the likelihood is so
     * flat that the step overshoots, and can reverse the signs. It is refused if it takes back over three quarters of
     * the fit.
     */
    private void requireModestCorrection(Units<Member> members, Maximum maximum) {
        var exogenous = new LikelihoodEstimator(form, correction, 0, vcov, longRun);
        Totals<Sum> totals = members.total((sums, member) -> {
            Matrix at = maximum.coefficients().get(member.group());
            Likelihood.Expansion unit = form.at(member.series(), at).expand(true);
            sums.add(Sum.FIT, member.group(), unit.hessian().quadratic(at));
            sums.add(Sum.TAKEN, member.group(), exogenous.bias(unit).dot(at));
        });
        if (IntStream.range(0, maximum.sizes().length)
                .anyMatch(k -> totals.number(Sum.TAKEN, k) > MOST_TAKEN * totals.number(Sum.FIT, k))) {
            throw new InputException(
                    "The analytic bias correction breaks down, since the regressors all but predict the outcome"
                            + (maximum.sizes().length > 1 ? " in some group" : "") + ". Pass --bias-correction "
                            + (form.family() == Family.LOGIT && lags == 0 ? "conditional." : "adjusted."));
        }
    }

    /** The expected profile score. */
    Matrix bias(Likelihood.Expansion unit) {
        return Matrix.cross(unit.x(), biasWeights(unit));
    }

    /** About its derivative in the coefficients: half the effect's variance times X'ΩX, each row by -(F''/F')'. */
    Matrix biasRate(Likelihood.Expansion unit) {
        double[] weights = new double[unit.information().length];
        double[] index = unit.profile().index();
        Arrays.setAll(weights, t -> unit.information()[t] * form.family().bendRate(index[t]) * variance(unit) / 2);
        return new Likelihood.Expansion(unit.profile(), unit.scores(), weights, unit.x()).hessian();
    }

    /**
     * The expected profile score is Σ x_t b_t, with {@code b_t = -ω_t (F''/2F' + Σ_j s_{t-j}) / Σω} for information ω
     * and scores s (Fernández-Val, 2009). The effect's own bias is Σb / Σω.
     */
    double[] biasWeights(Likelihood.Expansion unit) {
        double[] weights = earlierScores(unit);
        double total = Vectors.sum(unit.information());
        double spread = variance(unit) * total;
        Arrays.setAll(
                weights,
                t -> -unit.information()[t]
                        * (spread * form.family().bend(unit.profile().index()[t]) / 2 + weights[t])
                        / total);
        return weights;
    }

    /** That of the unit's estimated effect. Weights are no counts of rows, so they enter squared. */
    static double variance(Likelihood.Expansion unit) {
        return Vectors.dot(unit.information(), unit.profile().weights()) / Math.pow(Vectors.sum(unit.information()), 2);
    }

    /** For each row, the sum of the scores in the {@code lags} periods before it. */
    double[] earlierScores(Likelihood.Expansion unit) {
        int[] periods = unit.profile().series().periods();
        double[] sums = new double[periods.length];
        for (int t = 0; t < sums.length; t++) {
            for (int s = t - 1; s >= 0 && periods[t] - periods[s] <= lags; s--) {
                sums[t] += unit.scores()[s] * sums.length / (sums.length - (t - s));
            }
        }
        return sums;
    }

    /** Dhaene and Jochmans (2015). A unit is left out of a half in which its outcome never varies. */
    private List<Matrix> halfPanelShifts(Units<Member> members, Maximum whole) {
        List<Maximum> halves = Lists.of(
                2,
                half -> Maximum.of(
                        form,
                        members.map(member -> {
                                    int length = member.series().length();
                                    return member.with(
                                            member.series().rows(half * (length / 2), half == 0 ? length / 2 : length));
                                })
                                .filter(member -> form.varies(member.series())),
                        whole.coefficients(),
                        Maximum.EXACT));
        return Lists.of(
                whole.sizes().length,
                k -> halves.stream()
                        .map(half -> half.coefficients()
                                .get(k)
                                .plus(half.unbounded().get(k))
                                .times(half.sizes()[k] == 0 ? Double.NaN : -0.5))
                        .reduce(
                                whole.coefficients()
                                        .get(k)
                                        .plus(whole.unbounded().get(k)),
                                Matrix::plus));
    }
}
