package org.latentpanel.models.ardl;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Member;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupEstimate;
import org.latentpanel.statistics.inference.GroupRegression;
import org.latentpanel.statistics.inference.Vcov;

/**
 * The pooled mean group estimator of Pesaran, Shin and Smith (1999) in each group: the θ that maximises the sum of the
 * units' {@link Profile}s, by Newton's method.
 *
 * <p>A unit's score s has a mean that does not shrink with T, and so do the scores s₁ and s₂ of its two halves. The
 * correction therefore takes one Newton step on {@code s - (s₁ + s₂)/2} (Dhaene and Jochmans, 2015). That has the
 * share c of the curvature: 1/2 for stationary regressors, and 3/4 for those with unit roots.
 *
 * @param corrects whether it takes that step
 */
record PooledMeanGroup(Units<PooledMeanGroup.Unit> units, int groups, boolean corrects, Vcov vcov, int mostSteps) {
    private static final double PRECISION = 1e-14;

    /** @param halves empty unless both can be fitted */
    record Unit(String id, int group, Profile whole, List<Profile> halves, Ardl.Own own, boolean used)
            implements Serializable {
        static Unit of(Ardl form, Member member) {
            Series series = member.series().withoutGrossRows();
            NetSeries net = form.regression(series);
            int half = series.length() / 2;
            List<Profile> halves = Lists.of(
                    2,
                    part -> Profile.of(form.regression(series.rows(part * half, part == 0 ? half : series.length()))));
            Profile whole = Profile.of(net);
            return new Unit(
                    series.id(),
                    member.group(),
                    whole,
                    halves.stream().allMatch(Profile::hasResiduals) ? halves : List.of(),
                    Ardl.Own.of(net),
                    whole.hasResiduals() && !member.series().hasGrossCells());
        }

        /** Its φ at this θ, less the bias that the halves show. */
        double correctedSpeed(Matrix longRun) {
            double speed = whole.at(longRun).speed();
            return 2 * speed
                    - halves.stream()
                            .mapToDouble(half -> half.at(longRun).speed())
                            .average()
                            .orElse(speed);
        }

        /** The mean of the halves' scores. */
        Matrix bias(Matrix longRun) {
            return halves.stream()
                    .map(half -> half.at(longRun).score().times(0.5))
                    .reduce(longRun.times(0), Matrix::plus);
        }
    }

    private enum Sum {
        MEMBERS,
        UNITS,
        ROWS,
        VALUE,
        SCORE,
        INFORMATION,
        CURVATURE,
        BIAS,
        HALVES,
        RESIDUALS,
        SQUARES,
        SPREAD
    }

    /**
     * @param maxima each group's θ before the correction
     * @param curvatures the factor of minus the Hessian there
     */
    record Result(Estimates estimates, List<Matrix> maxima, List<Cholesky> curvatures, double logLikelihood) {}

    private Totals<Sum> totals(List<Matrix> at, boolean withHalves) {
        return units.total((sums, unit) -> {
            int k = unit.group;
            int size = at.get(k).rows();
            sums.add(Sum.MEMBERS, k, 1);
            sums.add(Sum.ROWS, k, unit.whole.rows());
            List.of(Sum.SCORE, Sum.BIAS).forEach(name -> sums.cells(name, k, size, 1));
            List.of(Sum.INFORMATION, Sum.CURVATURE, Sum.HALVES).forEach(name -> sums.cells(name, k, size, size));
            if (unit.used) {
                Profile.Point point = unit.whole.at(at.get(k));
                sums.add(Sum.UNITS, k, 1);
                sums.add(Sum.VALUE, k, point.logLikelihood());
                sums.add(Sum.SCORE, k, point.score());
                sums.add(Sum.INFORMATION, k, point.information());
                sums.add(Sum.CURVATURE, k, point.curvature());
                sums.add(Sum.RESIDUALS, k, point.squares());
                sums.add(Sum.SQUARES, k, unit.whole.moments().squares());
                if (withHalves) {
                    sums.add(Sum.BIAS, k, unit.bias(at.get(k)));
                    unit.halves.forEach(
                            half -> sums.add(Sum.HALVES, k, half.at(at.get(k)).curvature()));
                }
            }
        });
    }

    /** The observed curvature where the likelihood is concave, and otherwise the paper's information. */
    private static Cholesky curvature(Totals<Sum> totals, int group) {
        Cholesky observed = Cholesky.of(totals.matrix(Sum.CURVATURE, group));
        return observed.isSingular() ? Cholesky.of(totals.matrix(Sum.INFORMATION, group)) : observed;
    }

    Result estimate(List<Matrix> start) {
        List<Matrix> current = new ArrayList<>(start);
        Totals<Sum> totals = totals(start, false);
        double[] shares = Vectors.ones(groups).clone();
        boolean converged = false;
        for (int round = 0; round < mostSteps && !converged; round++) {
            Totals<Sum> before = totals;
            List<Matrix> steps = Lists.of(groups, k -> curvature(before, k).solve(before.matrix(Sum.SCORE, k)));
            converged = IntStream.range(0, groups)
                    .allMatch(k -> steps.get(k).dot(before.matrix(Sum.SCORE, k))
                            < PRECISION * (1 + before.number(Sum.UNITS, k)));
            List<Matrix> trial = Lists.of(groups, k -> current.get(k).plus(shares[k], steps.get(k)));
            Totals<Sum> next = totals(trial, false);
            boolean all = true;
            for (int k = 0; k < groups; k++) {
                boolean better =
                        next.number(Sum.VALUE, k) >= before.number(Sum.VALUE, k) - 1e-11 * before.number(Sum.ROWS, k);
                current.set(k, better ? trial.get(k) : current.get(k));
                shares[k] = better ? 1 : shares[k] / 4;
                all &= better;
            }
            totals = all ? next : totals(List.copyOf(current), false);
        }
        return finish(List.copyOf(current), converged);
    }

    private Result finish(List<Matrix> maxima, boolean converged) {
        Totals<Sum> totals = totals(maxima, corrects);
        int size = maxima.get(0).rows();
        List<Cholesky> curvatures = Lists.of(groups, k -> curvature(totals, k));
        double[] shares = new double[groups];
        for (int k = 0; k < groups; k++) {
            double inHalves =
                    curvatures.get(k).solve(totals.matrix(Sum.HALVES, k)).trace() / (2 * size);
            shares[k] = corrects ? Math.max(0.5, Math.min(0.75, 1 - inHalves)) : 1;
        }
        List<Matrix> shifts = Lists.of(
                groups, k -> curvatures.get(k).solve(totals.matrix(Sum.BIAS, k)).times(-1 / shares[k]));
        boolean halved = corrects;
        Totals<Sum> spread = units.total((sums, unit) -> {
            int k = unit.group;
            Matrix squares = sums.cells(Sum.SPREAD, k, size, size);
            if (unit.used) {
                Profile.Point point = unit.whole.at(maxima.get(k));
                Matrix score = point.score().plus(-shares[k], point.curvature().times(shifts.get(k)));
                squares.accumulate(
                        1,
                        influence(curvatures.get(k), point, halved ? score.minus(unit.bias(maxima.get(k))) : score)
                                .times(1 / shares[k])
                                .outer());
            }
        });
        List<GroupEstimate> each = Lists.of(groups, k -> {
            long used = totals.count(Sum.UNITS, k);
            Cholesky information = Cholesky.of(totals.matrix(Sum.INFORMATION, k));
            Vcov kind = used < GroupRegression.LEAST_CLUSTERS ? Vcov.CLASSICAL : vcov;
            Matrix usable = maxima.get(k).plus(shifts.get(k));
            return new GroupEstimate(
                    totals.count(Sum.MEMBERS, k),
                    totals.count(Sum.MEMBERS, k) - used,
                    totals.count(Sum.ROWS, k),
                    information.maskUnidentified(usable),
                    usable,
                    kind == Vcov.CLASSICAL
                            ? information.inverse()
                            : spread.matrix(Sum.SPREAD, k).times((used - 1.0) / used),
                    kind == Vcov.CLASSICAL ? Double.POSITIVE_INFINITY : used - 1,
                    kind,
                    totals.number(Sum.RESIDUALS, k),
                    totals.number(Sum.SQUARES, k));
        });
        return new Result(
                Estimates.independent(each).convergedIf(converged),
                maxima,
                curvatures,
                IntStream.range(0, groups)
                        .mapToDouble(k -> totals.number(Sum.VALUE, k))
                        .sum());
    }

    /** How far the maximum would move without a unit that has this score, to first order in its leverage. */
    static Matrix influence(Cholesky whole, Profile.Point unit, Matrix score) {
        return whole.solve(score.plus(unit.curvature().times(whole.solve(score))));
    }
}
