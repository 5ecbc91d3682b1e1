package org.latentpanel.grouping;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.grouping.classo.Partition;

/**
 * The information criterion {@code ln(SSR/NT) + K ρ} of the post-Lasso fit (Su, Shi and Phillips, 2016), with the ρ of
 * {@link Tuning}. That vanishes as N grows, but the gain from cutting a homogeneous group in two does not: it is up to
 * 2/π of that group's sampling noise. So our own {@code LARGE_N} charges each further group {@code max(ρ, -ln(1 - n
 * s))}, with n the {@link Problem}'s {@code splitNoise} and s the share of the largest group that it could have been
 * cut from.
 */
public final class Criterion {
    /** Whether the penalty has a floor; or a sequence of LM tests, beside which the paper's criterion chooses λ. */
    public enum Kind {
        LARGE_N,
        PAPER,
        LM
    }

    private static final double NOISE_CHARGED = 1;

    private Criterion() {}

    static double[] of(List<Partition> partitions, Problem problem, Kind kind) {
        double outcome = problem.penalty().scale().outcome();
        double[] values = new double[partitions.size()];
        for (int i = 0; i < values.length; i++) {
            Partition partition = partitions.get(i);
            // A perfect fit leaves only rounding error, which must not decide the number of groups.
            double floor = 1e-13
                    * IntStream.range(0, partition.groups())
                            .mapToDouble(k -> partition.moments(k).squares())
                            .sum();
            values[i] = Math.log(Math.max(
                                    floor,
                                    partition.residualSquares(problem.tuning().refit()))
                            * outcome
                            * outcome
                            / problem.losses().observations())
                    + problem.tuning().groupPenalty();
            for (int groups = 1; groups < partition.found(); groups++) {
                double noise = NOISE_CHARGED * problem.splitNoise() * largestShare(partitions, groups, problem);
                values[i] += Math.max(
                        problem.tuning().groupPenalty(), kind == Kind.LARGE_N ? -Math.log1p(-Math.min(0.9, noise)) : 0);
            }
        }
        return values;
    }

    /** The largest group's share of the units in the best-fitting partition with this many groups. */
    private static double largestShare(List<Partition> partitions, int groups, Problem problem) {
        return partitions.stream()
                .filter(partition -> partition.found() == groups)
                .min(Comparator.comparingDouble(
                        partition -> partition.residualSquares(problem.tuning().refit())))
                .map(partition -> (double) partition.largest() / problem.units())
                .orElse(1.0 / groups);
    }
}
