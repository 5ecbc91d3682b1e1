package org.latentpanel.models.gmm;

import java.io.Serializable;
import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.data.Member;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.inference.AcrossUnits;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupEstimate;
import org.latentpanel.statistics.inference.GroupRegression;
import org.latentpanel.statistics.inference.LongRun;
import org.latentpanel.statistics.inference.Vcov;

/**
 * GMM on each group's pooled moments (Su, Shi and Phillips, 2016, equation 3.7): {@code α = (Q'S⁻¹Q)⁻¹ Q'S⁻¹q}, with Q
 * = Σ Z'Δx and q = Σ Z'Δy. Three passes give the first step, the two-step S from its residuals, and the covariance.
 */
record GmmEstimator(int size, Instrumented.Weights weights, Vcov vcov, LongRun longRun) implements Serializable {
    /** With fewer units an instrument than this, the moments' variance comes from within the units, by a kernel. */
    private static final int UNITS_AN_INSTRUMENT = 5;

    private enum Sum {
        VARIANCE,
        SHIFT,
        SHIFT_SQUARES,
        PIVOTAL
    }

    /**
     * @param overIdentification Hansen's J statistic, at the two-step estimate
     * @param restrictions its degrees of freedom
     */
    record Diagnosis(double firstStage, double overIdentification, int restrictions) {}

    record Result(Estimates estimates, List<Diagnosis> diagnoses) {}

    /** The minimiser of {@code (q - Qα)' S⁻¹ (q - Qα)}, where S is {@code variance}. */
    private record Solved(Matrix variance, Matrix weighted, Cholesky curvature, Matrix coefficients)
            implements Serializable {
        static Solved of(Matrix slopes, Matrix outcomes, Matrix variance) {
            Matrix weighted = Cholesky.of(variance).solve(slopes).transpose();
            Cholesky curvature = Cholesky.of(weighted.times(slopes));
            return new Solved(variance, weighted, curvature, curvature.solve(weighted.times(outcomes)));
        }

        static Solved of(GroupMoments group, Matrix variance) {
            return of(group.slopes(), group.outcomes(), variance);
        }
    }

    Result estimate(Units<Member> members, int count) {
        List<GroupMoments> groups = GroupMoments.of(members, count, size);
        List<Solved> first = Lists.map(
                groups,
                group -> Solved.of(
                        group,
                        switch (weights) {
                            case IDENTITY -> Matrix.identity(group.instruments());
                            case TSLS -> group.instrumentProducts();
                            default -> group.whiteNoise();
                        }));
        Totals<Sum> variances = members.total(
                (sums, member) -> sums.add(Sum.VARIANCE, member.group(), momentVariance(member, groups, first)));
        List<Solved> second = Lists.of(count, k -> Solved.of(groups.get(k), variances.matrix(Sum.VARIANCE, k)));
        List<Solved> last = weights == Instrumented.Weights.TWO_STEP ? second : first;
        Totals<Sum> spread = vcov == Vcov.CLUSTER
                ? members.total((sums, member) -> leaveOut(sums, member, groups, first, last))
                : new Totals<>();
        List<Vcov> kinds = Lists.of(
                count,
                k -> vcov == Vcov.CLUSTER
                                && (groups.get(k).units() < GroupRegression.LEAST_CLUSTERS
                                        || spread.count(Sum.PIVOTAL, k) > 0)
                        ? Vcov.HAC
                        : vcov);
        if (kinds.contains(Vcov.HAC) || vcov == Vcov.PAPER) {
            spread.merge(members.total((sums, member) -> sums.add(
                    Sum.VARIANCE,
                    member.group(),
                    variance(
                            Instrumented.of(member.series(), size),
                            last.get(member.group()).coefficients(),
                            kinds.get(member.group())))));
        }
        Estimates each = Estimates.independent(
                Lists.of(count, k -> finish(groups.get(k), last.get(k), kinds.get(k), spread, k)));
        return new Result(
                vcov.crossesUnits()
                        ? new AcrossUnits(vcov, longRun, count, size)
                                .apply(each, members.map(member -> influence(member, last.get(member.group()))))
                        : each,
                Lists.of(count, k -> diagnose(groups.get(k), second.get(k))));
    }

    private AcrossUnits.Influence influence(Member member, Solved solved) {
        double[][] scores = Instrumented.of(member.series(), size).scores(solved.coefficients());
        return new AcrossUnits.Influence(
                member.series(),
                member.group(),
                member.series().periods(),
                Vectors.mix(solved.curvature().solve(solved.weighted()), scores));
    }

    private Matrix momentVariance(Member member, List<GroupMoments> groups, List<Solved> first) {
        GroupMoments group = groups.get(member.group());
        return variance(
                Instrumented.of(member.series(), size),
                first.get(member.group()).coefficients(),
                group.units() >= (long) UNITS_AN_INSTRUMENT * group.instruments() ? Vcov.PAPER : Vcov.HAC);
    }

    /** The variance of a unit's moments: by a kernel for HAC, and otherwise their square. */
    private Matrix variance(Instrumented unit, Matrix coefficients, Vcov kind) {
        return kind == Vcov.HAC
                ? longRun.of(unit.scores(coefficients), unit.periods())
                        .twoSided()
                        .times(unit.y().length)
                : Matrix.cross(unit.z(), unit.residuals(coefficients)).outer();
    }

    /** The jackknife redoes the weights without the unit too, which allows for their estimation. */
    private void leaveOut(
            Totals<Sum> sums, Member member, List<GroupMoments> groups, List<Solved> first, List<Solved> last) {
        int k = member.group();
        GroupMoments group = groups.get(k);
        Solved all = last.get(k);
        Instrumented unit = Instrumented.of(member.series(), size);
        Matrix own =
                switch (weights) {
                    case TWO_STEP -> momentVariance(member, groups, first);
                    case ONE_STEP -> unit.whiteNoiseVariance();
                    case TSLS -> Matrix.cross(unit.z(), unit.z());
                    case IDENTITY -> all.variance().times(0);
                };
        Solved rest = Solved.of(
                group.slopes().minus(Matrix.cross(unit.z(), unit.x())),
                group.outcomes().minus(Matrix.cross(unit.z(), unit.y())),
                all.variance().minus(own));
        Matrix shift = rest.coefficients().minus(all.coefficients());
        Matrix regressors = group.leastSquares().gram();
        sums.add(
                Sum.PIVOTAL,
                k,
                Cholesky.of(regressors.minus(Matrix.cross(unit.x(), unit.x())), regressors)
                                                .rank()
                                        < all.curvature().rank()
                                || rest.curvature().rank() < all.curvature().rank()
                        ? 1
                        : 0);
        sums.add(Sum.SHIFT, k, shift);
        sums.add(Sum.SHIFT_SQUARES, k, shift.outer());
    }

    private GroupEstimate finish(GroupMoments group, Solved solved, Vcov kind, Totals<Sum> spread, int k) {
        long units = group.units();
        double freedom = group.rows() - solved.curvature().rank();
        double residuals = group.leastSquares().at(solved.coefficients());

        Matrix bread = solved.curvature().solve(solved.weighted());
        Matrix covariance =
                switch (kind) {
                    case CLUSTER ->
                        GroupRegression.jackknife(
                                spread.matrix(Sum.SHIFT, k), spread.matrix(Sum.SHIFT_SQUARES, k), units);
                    case CLASSICAL, DRISCOLL_KRAAY, CLUSTER_BY ->
                        bread.sandwich(
                                        weights == Instrumented.Weights.TSLS
                                                ? group.instrumentProducts()
                                                : group.whiteNoise())
                                .times(residuals / freedom);
                    case PAPER -> bread.sandwich(spread.matrix(Sum.VARIANCE, k)).times(units > 1 ? 1 : Double.NaN);
                    default -> bread.sandwich(spread.matrix(Sum.VARIANCE, k)).times(group.rows() / freedom);
                };
        return new GroupEstimate(
                units,
                0,
                group.rows(),
                solved.curvature().maskUnidentified(solved.coefficients()),
                solved.coefficients(),
                covariance.times(freedom > 0 ? 1 : Double.NaN),
                kind.freedom(units, freedom),
                kind,
                residuals,
                Double.NaN);
    }

    private static Diagnosis diagnose(GroupMoments group, Solved twoStep) {
        Matrix moments = group.outcomes().minus(group.slopes().times(twoStep.coefficients()));
        Cholesky variance = Cholesky.of(twoStep.variance());
        int restrictions = variance.rank() - twoStep.curvature().rank();
        return new Diagnosis(
                group.firstStage(), restrictions > 0 ? moments.dot(variance.solve(moments)) : Double.NaN, restrictions);
    }
}
