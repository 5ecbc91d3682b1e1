package org.latentpanel.grouping.classo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latentpanel.exec.Hashing;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Eigen;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Moments;

/** Starting centres: the best of several k-means++ runs in which a unit's distance is its own loss. */
public final class KMeans {
    private static final int RUNS = 10;
    private static final int MANY_COEFFICIENTS = 5;
    private static final int MOST_ITERATIONS = 50;

    /** Pulls a centre towards the pooled estimate just enough to fill in what its units do not identify. */
    private static final double RIDGE = 1e-8;

    private record Run(List<double[]> centres, double loss, boolean largeEnough) {
        boolean beats(Run other) {
            return largeEnough != other.largeEnough ? largeEnough : loss < other.loss * (1 - 1e-10);
        }
    }

    private final Block block;
    private final Moments pooled;
    private final double leastSize;
    private final long seed;

    /** @param block units in an order that does not depend on how the data were stored */
    public KMeans(Block block, double leastSize, long seed) {
        this.block = block;
        this.leastSize = leastSize;
        this.seed = seed;
        pooled = block.partition(new int[block.units()], 1).moments(0);
    }

    public List<double[]> centres(int groups) {
        var random = new SplittableRandom(Hashing.of(seed, groups));
        IntFunction<double[]> own = unit -> fit(block.moments(unit));
        List<IntFunction<double[]>> seeds = new ArrayList<>(Collections.nCopies(RUNS, own));
        if (pooled.size() >= MANY_COEFFICIENTS) {
            seeds.addAll(Collections.nCopies(RUNS, denoised(groups)));
        }
        return seeds.stream()
                .map(kind -> refine(spread(groups, kind, random)))
                .reduce((best, next) -> next.beats(best) ? next : best)
                .orElseThrow()
                .centres();
    }

    /**
     * With many coefficients a unit's own estimate is mostly noise. K centres span only K - 1 directions, so this keeps
     * the leading principal components of the units' steps away from the pooled estimate.
     */
    private IntFunction<double[]> denoised(int groups) {
        Matrix centre = pooled.minimiser();
        Cholesky gram = Cholesky.of(pooled.gram().times(1.0 / block.units()));
        Matrix whitening = gram.solve(gram.factor());
        List<Matrix> steps = IntStream.range(0, block.units())
                .mapToObj(block::moments)
                .map(unit -> whitening
                        .transpose()
                        .times(unit.cross().minus(unit.gram().times(centre))))
                .toList();
        Matrix leading = Eigen.of(
                        steps.stream().map(Matrix::outer).reduce(Matrix::plus).orElseThrow())
                .vectors()
                .block(0, 0, Math.min(groups - 1, pooled.size()), pooled.size());
        Matrix back = whitening.times(leading.transpose());
        return unit -> centre.plus(back.times(leading.times(steps.get(unit)))).data();
    }

    /** Draws each centre from the units' own estimates, favouring those that the earlier centres fit worst. */
    private List<double[]> spread(int groups, IntFunction<double[]> estimate, SplittableRandom random) {
        List<double[]> centres = new ArrayList<>();
        double[] misfit = new double[block.units()];
        Arrays.fill(misfit, 1);
        while (centres.size() < groups) {
            double remaining = random.nextDouble() * Vectors.sum(misfit);
            int unit = 0;
            for (; unit < misfit.length - 1 && remaining >= misfit[unit]; unit++) {
                remaining -= misfit[unit];
            }
            double[] centre = estimate.apply(unit);
            double[] excess = block.excessSquares(List.of(centre));
            Arrays.setAll(misfit, i -> centres.isEmpty() ? excess[i] : Math.min(misfit[i], excess[i]));
            centres.add(centre);
        }
        return centres;
    }

    /** Lloyd's iteration. A group that empties keeps its centre. */
    private Run refine(List<double[]> centres) {
        int groups = centres.size();
        int[] previous = {};
        for (int iteration = 0; ; iteration++) {
            double[] excess = block.excessSquares(centres);
            int[] members = AssignmentRule.least(excess, groups);
            Partition partition = block.partition(members, groups);
            if (Arrays.equals(members, previous) || iteration == MOST_ITERATIONS) {
                double loss = IntStream.range(0, members.length)
                        .mapToDouble(i -> excess[i * groups + members[i]])
                        .sum();
                return new Run(centres, loss, partition.found() == groups && partition.smallest() >= leastSize);
            }
            for (int k = 0; k < groups; k++) {
                if (partition.units(k) > 0) {
                    centres.set(k, fit(partition.moments(k)));
                }
            }
            previous = members;
        }
    }

    private double[] fit(Moments moments) {
        double ridge = RIDGE / block.units();
        Cholesky plain = Cholesky.of(moments.gram());
        return (plain.isSingular()
                        ? Cholesky.of(moments.gram().plus(ridge, pooled.gram()))
                                .solve(moments.cross().plus(ridge, pooled.cross()))
                        : plain.solve(moments.cross()))
                .data();
    }
}
