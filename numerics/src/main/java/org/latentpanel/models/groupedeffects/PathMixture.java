package org.latentpanel.models.groupedeffects;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.special.Gamma;
import org.latentpanel.Lists;
import org.latentpanel.data.Member;
import org.latentpanel.data.Weights;
import org.latentpanel.data.calendar.Spacing;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;

/**
 * Our own likelihood for choosing G: {@code Σ_i ln Σ_k π_k t_ν(u_ik; σ² D R D)}, with u_ik unit i's residuals under
 * group k, R an AR(1) correlation and D the {@link PeriodScales}. Least squares always gains from cutting noise in two,
 * and a mixture does not. The t allows for noisy units, and D for a volatile period, which would pass for paths that
 * part.
 *
 * @param misclassified the expected share of units that are not in the group which they were given
 */
record PathMixture(double logLikelihood, double misclassified) {
    private static final double[] FREEDOMS = {3, 6, 15, 100};
    private static final int SCALE_STEPS = 15;
    private static final double MOST_PERSISTENT = 0.99;

    /** A unit's whitened squares under each group, their number, and the log determinant that goes with them. */
    private record White(double[] squares, int freedom, double logDeterminant) {}

    /** @param scaled whether each period has a scale of its own */
    static PathMixture of(List<Member> members, PathRule rule, boolean scaled) {
        List<double[][]> residuals = Lists.map(
                members,
                member -> Lists.of(rule.paths().size(), k -> {
                            double[] weighted =
                                    rule.residuals(member.series(), k).outcome();
                            double[] roots = Weights.roots(member.series());
                            return IntStream.range(0, roots.length)
                                    .mapToDouble(t -> weighted[t] / roots[t])
                                    .toArray();
                        })
                        .toArray(double[][]::new));
        List<int[]> steps =
                Lists.map(members, member -> Spacing.steps(member.series().periods()));
        boolean levelled = rule.effects() == Effects.UNIT;
        List<int[]> slots = Lists.map(members, member -> member.series().slots(rule.periods()));
        double[] periodScales = PeriodScales.of(
                Lists.of(
                        scaled ? members.size() : 0,
                        i -> residuals.get(i)[members.get(i).group()]),
                slots,
                rule.periods().length,
                levelled);
        List<double[]> scales = Lists.map(
                slots,
                own -> Arrays.stream(own)
                        .mapToDouble(slot -> periodScales[slot])
                        .toArray());
        double rho = new BrentOptimizer(1e-3, 1e-3)
                .optimize(
                        new MaxEval(200),
                        GoalType.MINIMIZE,
                        new SearchInterval(-MOST_PERSISTENT, MOST_PERSISTENT),
                        new UnivariateObjectiveFunction(trial -> profile(Lists.of(
                                members.size(),
                                i -> whiten(
                                        new double[][] {
                                            residuals.get(i)[members.get(i).group()]
                                        },
                                        steps.get(i),
                                        scales.get(i),
                                        trial,
                                        levelled)))))
                .getPoint();
        List<White> units =
                Lists.of(members.size(), i -> whiten(residuals.get(i), steps.get(i), scales.get(i), rho, levelled));
        return Arrays.stream(FREEDOMS)
                .mapToObj(freedom -> at(members, units, freedom))
                .max(Comparator.comparingDouble(PathMixture::logLikelihood))
                .orElseThrow();
    }

    /** Minus twice the log likelihood, with each unit's variance drawn a little towards that of all. */
    private static double profile(List<White> units) {
        double typical = Double.MIN_NORMAL
                + Vectors.median(units.stream()
                        .mapToDouble(unit -> unit.squares[0] / unit.freedom)
                        .toArray());
        return units.stream()
                .mapToDouble(
                        unit -> unit.freedom * Math.log(unit.squares[0] + FREEDOMS[0] * typical) + unit.logDeterminant)
                .sum();
    }

    private static White whiten(double[][] residuals, int[] steps, double[] scales, double rho, boolean levelled) {
        double[] squares = new double[residuals.length];
        double[] withConstant = new double[residuals.length];
        double constant = 0;
        double logDeterminant = 0;
        for (int t = 0; t < steps.length; t++) {
            double link = t == 0 ? 0 : steps[t] == steps[t - 1] + 1 ? rho : Math.pow(rho, steps[t] - steps[t - 1]);
            double variance = 1 - link * link;
            logDeterminant += Math.log(variance * scales[t] * scales[t]);
            double level = 1 / scales[t] - (t == 0 ? 0 : link / scales[t - 1]);
            constant += level * level / variance;
            for (int k = 0; k < squares.length; k++) {
                double innovation =
                        residuals[k][t] / scales[t] - (t == 0 ? 0 : link * residuals[k][t - 1] / scales[t - 1]);
                squares[k] += innovation * innovation / variance;
                withConstant[k] += innovation * level / variance;
            }
        }
        for (int k = 0; levelled && k < squares.length; k++) {
            squares[k] = Math.max(0, squares[k] - withConstant[k] * withConstant[k] / constant);
        }
        return new White(
                squares, steps.length - (levelled ? 1 : 0), logDeterminant + (levelled ? Math.log(constant) : 0));
    }

    private static PathMixture at(List<Member> members, List<White> units, double freedom) {
        double[] shares = new double[units.get(0).squares.length];
        members.forEach(member -> shares[member.group()] += 1.0 / members.size());
        double rows = units.stream().mapToDouble(White::freedom).sum();
        double floor = Double.MIN_NORMAL
                + 1e-13
                        * units.stream()
                                .mapToDouble(unit -> Vectors.sum(unit.squares))
                                .sum()
                        / rows;
        double[] own = IntStream.range(0, units.size())
                .mapToDouble(i -> units.get(i).squares[members.get(i).group()])
                .toArray();
        double scale = floor + Vectors.median(own) * own.length / rows;
        for (int step = 0; step < SCALE_STEPS; step++) {
            double weighted = 0;
            double weights = 0;
            for (int i = 0; i < own.length; i++) {
                double weight = (freedom + units.get(i).freedom) / (freedom + own[i] / scale);
                weighted += weight * own[i];
                weights += weight * units.get(i).freedom;
            }
            scale = floor + weighted / weights;
        }
        double value = 0;
        double wrong = 0;
        for (int i = 0; i < own.length; i++) {
            White unit = units.get(i);
            double power = (freedom + unit.freedom) / 2;
            double least = Arrays.stream(unit.squares).min().orElseThrow();
            double[] odds = new double[shares.length];
            for (int k = 0; k < odds.length; k++) {
                odds[k] = shares[k] * Math.pow((freedom * scale + least) / (freedom * scale + unit.squares[k]), power);
            }
            value += Math.log(Vectors.sum(odds))
                    - power * Math.log1p(least / (freedom * scale))
                    + Gamma.logGamma(power)
                    - Gamma.logGamma(freedom / 2)
                    - (unit.freedom * Math.log(Math.PI * freedom * scale) + unit.logDeterminant) / 2;
            wrong += 1 - odds[members.get(i).group()] / Vectors.sum(odds);
        }
        return new PathMixture(value, wrong / own.length);
    }
}
