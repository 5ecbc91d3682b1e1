package org.latentpanel.models.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.Shortage;
import org.latentpanel.Text;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.UnitLoss;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.Equation;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupRegression;
import org.latentpanel.statistics.inference.JointDesign;
import org.latentpanel.statistics.inference.LongRun;
import org.latentpanel.statistics.inference.Vcov;

/**
 * The post-Lasso estimator {@code α_k = (Σ X_i'X_i)⁻¹ Σ X_i'y_i} over group k, net of the effects (Su, Shi and
 * Phillips, 2016, equation 2.10). Its bias is corrected by their appendix D.1, or by the half-panel jackknife {@code 2α
 * - (α₁ + α₂)/2} (Dhaene and Jochmans, 2015).
 */
public record WithinEstimator(
        Panel panel, int size, Effects effects, BiasCorrection correction, Vcov vcov, LongRun longRun) {
    /** @param size how many of the regressors are grouped */
    static WithinEstimator of(Panel panel, int size, SharedOptions options) {
        int needed = 2 * (options.effects().unitTerms() + 1);
        if (options.correction() == BiasCorrection.JACKKNIFE && panel.sample().longest() < needed) {
            throw Shortage.PERIODS.refusal(Text.format(
                    "Too few periods: the half-panel jackknife needs %d, and the longest unit has %d. Pass"
                            + " --bias-correction none.",
                    needed, panel.sample().longest()));
        }
        return new WithinEstimator(
                panel, size, options.effects(), options.correction(), options.vcov(), options.longRun());
    }

    /** A unit's loss. With the jackknife it carries its halves' moments too, for {@link #residualSquares}. */
    Fn<Series, UnitLoss> reduction(Panel reduced, Within within) {
        if (correction != BiasCorrection.JACKKNIFE) {
            return series -> loss(within, series);
        }
        Units<Member> pooled = reduced.units().map(Member::pooled);
        Within early = Within.of(panel, pooled.map(WithinEstimator::firstHalf), 1, effects);
        Within late = Within.of(panel, pooled.map(WithinEstimator::secondHalf), 1, effects);
        return series -> loss(within, series)
                .withExtras(
                        loss(early, firstHalf(Member.pooled(series)).series()).moments(),
                        loss(late, secondHalf(Member.pooled(series)).series()).moments());
    }

    static UnitLoss loss(Within within, Series series) {
        return UnitLoss.of(within.regression(series, 0), 1);
    }

    /** The criterion judges a group by its jackknifed estimate where there is one, as the authors' software does. */
    public static double residualSquares(List<Moments> sums) {
        Moments whole = sums.get(0);
        if (sums.size() == 1
                || sums.stream().anyMatch(part -> Cholesky.of(part.gram()).isSingular())) {
            return whole.minimum();
        }
        return whole.at(whole.minimiser()
                .times(2)
                .plus(-0.5, sums.get(1).minimiser())
                .plus(-0.5, sums.get(2).minimiser()));
    }

    /**
     * @param joint whether some coefficients are common, so that one regression holds all groups
     * @param reduced whether the units' losses are the very regressions to pool, which spares reading their rows
     */
    Estimates estimate(Groups groups, Within within, boolean joint, boolean reduced) {
        int count = groups.count();
        GroupRegression plain = joint
                ? GroupRegression.of(1, vcov, longRun)
                        .afterPeriodTerms(IntStream.range(0, count)
                                .map(within::periodTerms)
                                .sum())
                : GroupRegression.of(count, vcov, longRun).after(within);
        GroupRegression regression = correction == BiasCorrection.JACKKNIFE ? plain.combining(2, -0.5, -0.5) : plain;
        Supplier<Units<GroupRegression.Unit>> rows = () -> units(groups.members(), count, within, joint, plain);
        if (joint) {
            return regression.estimateJointly(rows.get(), count, size);
        }
        if (correction == BiasCorrection.ANALYTIC) {
            return regression.estimate(rows.get());
        }
        return reduced ? regression.estimate(groups.reduced(), rows) : regression.estimateInOnePass(rows.get());
    }

    private Units<GroupRegression.Unit> units(
            Units<Member> members, int groups, Within within, boolean joint, GroupRegression plain) {
        int grouped = size;
        Fn.Two<Member, List<Equation>, GroupRegression.Unit> unit = (member, own) -> joint
                ? new GroupRegression.Unit(
                        member.with(within.apply(member.series(), member.group())),
                        0,
                        Lists.map(own, equation -> JointDesign.widen(equation, member.group(), groups, grouped)),
                        Double.NaN)
                : new GroupRegression.Unit(member, own);
        if (correction == BiasCorrection.JACKKNIFE) {
            // Dhaene and Jochmans (2015): the effects are removed again in each half of each unit's periods.
            Within early = Within.of(panel, members.map(WithinEstimator::firstHalf), groups, effects);
            Within late = Within.of(panel, members.map(WithinEstimator::secondHalf), groups, effects);
            return members.map(member -> unit.apply(
                    member,
                    List.of(
                            equation(within, member),
                            equation(early, firstHalf(member)),
                            equation(late, secondHalf(member)))));
        }
        Units<GroupRegression.Unit> units =
                members.map(member -> unit.apply(member, List.of(equation(within, member))));
        return correction == BiasCorrection.ANALYTIC ? corrected(units, plain.coefficients(units)) : units;
    }

    private static Equation equation(Within within, Member member) {
        return Equation.of(within.regression(member.series(), member.group()));
    }

    private static Member firstHalf(Member member) {
        return member.with(member.series().rows(0, member.series().length() / 2));
    }

    private static Member secondHalf(Member member) {
        return member.with(member.series()
                .rows(member.series().length() / 2, member.series().length()));
    }

    /**
     * Appendix D.1: E[X'u] is {@code -(1/T) Σ_t Σ_{s≥t} k(s - t) x_s û_t}, with a one-sided Bartlett kernel of width
     * 2⌊T^(1/4)⌋, once for each term that the unit has of its own. Here x is net of the effects, so that the result
     * does not depend on its level.
     */
    private static Units<GroupRegression.Unit> corrected(Units<GroupRegression.Unit> units, List<Matrix> coefficients) {
        return units.map(unit -> {
            Equation main = unit.main();
            int length = main.y().length;
            var window = LongRun.forBias(length);
            double[][] ahead = Arrays.stream(main.x())
                    .map(x -> window.weightedFuture(x, main.periods()))
                    .toArray(double[][]::new);
            Matrix bias = Matrix.cross(ahead, main.residuals(coefficients.get(unit.regression())))
                    .times(-(double) main.absorbed() / length);
            return new GroupRegression.Unit(
                    unit.member(), unit.regression(), List.of(main.corrected(bias, null)), Double.NaN);
        });
    }
}
