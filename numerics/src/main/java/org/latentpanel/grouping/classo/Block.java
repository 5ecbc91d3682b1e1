package org.latentpanel.grouping.classo;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Lists;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Eigen;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.UnitLoss;

/**
 * Some units of one partition in flat arrays, rotated once so that loss and penalty are both diagonal.
 *
 * <p>The units' data never change. Their distances under a {@link Trail} are remembered between passes, but only as a
 * shortcut: a task that finds none, because the block was rebuilt or another attempt holds them, replays the trail.
 */
public final class Block implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int UNITS = 1_024;

    /** The distances, by tile, group and lane, after the first {@code applied} centres of a trail. */
    private record Memo(int applied, double[][][] distances) {}

    private final int units;
    private final int size;
    private final int width;
    private final ArrayList<Tile> tiles = new ArrayList<>();
    private final double[] moments;
    private final double[] divisors;

    private final double[] ownSquares;
    private final int[] ranks;
    private final int[] spares;
    private transient @Nullable Map<Long, Memo> memos;

    public static Units<Block> cached(Units<UnitLoss> losses, Penalty penalty) {
        return losses.<Block>mapPartitions(
                        input -> Iterators.map(Iterators.chunks(input, UNITS), chunk -> new Block(chunk, penalty)))
                .cache();
    }

    public Block(List<UnitLoss> losses, Penalty penalty) {
        units = losses.size();
        size = losses.get(0).moments().size();
        int count = 1 + (units - 1) / Tile.mostLanes(size);
        int lanes = 1 + (units - 1) / count;
        for (int first = 0; first < units; first += lanes) {
            tiles.add(Tile.of(first, Math.min(lanes, units - first), size));
        }
        width = (1 + losses.get(0).extras().size()) * Moments.width(size);
        moments = new double[units * width];
        divisors = new double[units];

        ownSquares = new double[units];
        ranks = new int[units];
        spares = new int[units];
        double leastVariance = Math.pow(penalty.sigmaFloor() / penalty.scale().outcome(), 2);
        for (int i = 0; i < units; i++) {
            UnitLoss unit = losses.get(i);
            Moments scaled = penalty.scale().apply(unit.moments());
            scaled.write(moments, i * width);
            for (int extra = 0; extra < unit.extras().size(); extra++) {
                penalty.scale()
                        .apply(unit.extras().get(extra))
                        .write(moments, i * width + (1 + extra) * Moments.width(size));
            }
            Cholesky gram = Cholesky.of(scaled.gram());
            ranks[i] = gram.rank();
            spares[i] = Math.max(0, unit.freedom() - ranks[i]);
            ownSquares[i] = Math.max(leastVariance * spares[i], scaled.at(gram.solve(scaled.cross())));
            rotate(unit, scaled, ranks[i], penalty, tiles.get(i / lanes), i % lanes);
            double sigma = penalty.sigma(unit);
            divisors[i] = unit.divisor();
            tiles.get(i / lanes).weights()[i % lanes] = penalty.lengthFactor(unit) * sigma;
            tiles.get(i / lanes).inverseSigmas()[i % lanes] = 1 / sigma;
        }
    }

    /** With {@code A⁺ H A⁺ = V diag(g) V'}, stores g, Rb and R = V'A. Directions without information get g = 0. */
    private void rotate(UnitLoss unit, Moments scaled, int rank, Penalty penalty, Tile tile, int lane) {
        Matrix gram = scaled.gram();
        Matrix cross = scaled.cross();
        boolean plain = penalty.metric() == Penalty.Metric.IDENTITY;
        Matrix metric = penalty.matrix(unit);
        if (!plain) {
            Eigen parts = penalty.metric() == Penalty.Metric.DIAGONAL ? Eigen.ofDiagonal(metric) : Eigen.of(metric);
            double floor = (penalty.metric() == Penalty.Metric.DIAGONAL ? 1e-9 : 1e-14) * metric.trace();
            Matrix inverse = parts.map(value -> value > floor ? 1 / value : 0);
            gram = inverse.sandwich(gram);
            cross = inverse.times(cross);
        }
        Eigen eigen = Eigen.of(gram);
        Matrix rotated = eigen.vectors().times(cross);

        Matrix rotation = plain ? eigen.vectors() : eigen.vectors().times(metric);
        for (int j = 0; j < rank && eigen.values()[j] > 0; j++) {
            tile.curvatures()[j][lane] = eigen.values()[j] / unit.divisor();
            tile.targets()[j][lane] = rotated.get(j) / eigen.values()[j];
            for (int l = 0; l < size; l++) {
                tile.rotation()[j * size + l][lane] = rotation.get(j, l);
            }
        }
    }

    public int units() {
        return units;
    }

    public Moments moments(int unit) {
        return Moments.read(moments, unit * width, size);
    }

    /** The squared residuals of the unit's own fit, kept above zero if it has residual degrees of freedom. */
    public double ownSquares(int unit) {
        return ownSquares[unit];
    }

    public int rank(int unit) {
        return ranks[unit];
    }

    /** The degrees of freedom that the unit's own fit leaves. */
    public int spare(int unit) {
        return spares[unit];
    }

    /** Adds a multiple of the unit's moments, in the layout of {@link Moments#write}. */
    public void addMoments(int unit, double weight, double[] sums) {
        for (int cell = 0; cell < sums.length; cell++) {
            sums[cell] += weight * moments[unit * width + cell];
        }
    }

    public Partition partition(int[] groupOfUnit, int groups) {
        double[][] own = Vectors.zeros(groups, 1 + width);
        double[] row = new double[1 + width];
        row[0] = 1;
        for (int i = 0; i < units; i++) {
            // Only a loop over arrays that line up is vectorised.
            System.arraycopy(moments, i * width, row, 1, width);
            Vectors.addScaled(own[groupOfUnit[i]], 1, row);
        }
        double[] sums = new double[groups * (1 + width)];
        for (int k = 0; k < groups; k++) {
            System.arraycopy(own[k], 0, sums, k * (1 + width), 1 + width);
        }
        return new Partition(sums, groups, size);
    }

    /** Unit by centre, the sum of squared residuals above the unit's least. */
    public double[] excessSquares(List<double[]> centres) {
        UnitStep step = step();
        int groups = centres.size();
        double[] excess = new double[units * groups];
        for (Tile tile : tiles) {
            for (int k = 0; k < groups; k++) {
                step.excessLosses(tile, centres.get(k));
                for (int lane = 0, i = tile.first(); lane < tile.lanes(); lane++, i++) {
                    excess[i * groups + k] = divisors[i] * step.results[lane];
                }
            }
        }
        return excess;
    }

    private UnitStep step() {
        return UnitStep.ofThisThread(size, tiles.get(0).lanes());
    }

    /**
     * Adds the objective of each request's next substep, at its trial centre, to its sums. A tile serves them all while
     * it is in the cache.
     */
    void evaluate(Solver.Request[] requests, Evaluation[] sums) {
        UnitStep step = step();
        List<Memo> known = Lists.map(List.of(requests), request -> recall(request.key(), request.trail()));
        for (int index = 0; index < tiles.size(); index++) {
            Tile tile = tiles.get(index);
            for (int r = 0; r < requests.length; r++) {
                Trail trail = requests[r].trail();
                double[][] distances = known.get(r).distances[index];
                catchUp(step, tile, trail, known.get(r).applied, distances);
                weigh(step, tile, trail.nextGroup(), trail, distances);
                step.accumulate(tile, requests[r].trial(), sums[r]);
            }
        }
        for (int r = 0; r < requests.length; r++) {
            memos().put(
                            requests[r].key(),
                            new Memo(requests[r].trail().centres().size(), known.get(r).distances));
        }
    }

    /** Unit by group, the distances at the trail's end. */
    double[] follow(long key, Trail trail) {
        Memo memo = recall(key, trail);
        UnitStep step = step();
        int groups = trail.groups();
        double[] all = new double[units * groups];
        for (int index = 0; index < tiles.size(); index++) {
            Tile tile = tiles.get(index);
            catchUp(step, tile, trail, memo.applied, memo.distances[index]);
            for (int k = 0; k < groups; k++) {
                for (int lane = 0; lane < tile.lanes(); lane++) {
                    all[(tile.first() + lane) * groups + k] = memo.distances[index][k][lane];
                }
            }
        }
        return all;
    }

    private Memo recall(long key, Trail trail) {
        Memo memo = memos().remove(key);
        return memo == null || memo.applied > trail.centres().size()
                ? new Memo(
                        0,
                        tiles.stream()
                                .map(tile -> Vectors.zeros(trail.groups(), tile.lanes()))
                                .toArray(double[][][]::new))
                : memo;
    }

    /** Takes a tile's distances through the centres from the one given on. */
    private static void catchUp(UnitStep step, Tile tile, Trail trail, int from, double[][] distances) {
        for (int index = from; index < trail.centres().size(); index++) {
            int group = index % trail.groups();
            if (index < trail.groups()) {
                Arrays.fill(step.weights, 0, tile.lanes(), 0);
            } else {
                weigh(step, tile, group, trail, distances);
            }
            step.distances(tile, trail.centres().get(index));
            System.arraycopy(step.results, 0, distances[group], 0, tile.lanes());
        }
    }

    /** λ m_i Π_{l≠k} D_il. */
    private static void weigh(UnitStep step, Tile tile, int group, Trail trail, double[][] distances) {
        Arrays.fill(step.weights, 0, tile.lanes(), trail.lambda());
        Lanes.product(step.weights, step.weights, tile.weights(), tile.lanes());
        for (int other = 0; other < distances.length; other++) {
            if (other != group) {
                Lanes.multiply(step.weights, distances[other], tile.inverseSigmas(), tile.lanes());
            }
        }
    }

    private synchronized Map<Long, Memo> memos() {
        if (memos == null) {
            memos = Collections.synchronizedMap(new HashMap<>());
        }
        return memos;
    }

    /** Each unit's penalised estimate, in scaled variables: that of the substep whose centre is nearest to it. */
    public List<Matrix> estimates(Trail trail) {
        UnitStep step = step();

        List<Matrix> estimates = new ArrayList<>();
        for (Tile tile : tiles) {
            double[][] distances = Vectors.zeros(trail.groups(), tile.lanes());
            catchUp(step, tile, trail, 0, distances);
            List<double[][]> pulls = Lists.of(trail.groups(), k -> {
                weigh(step, tile, k, trail, distances);
                return step.pulls(tile, trail.latest().get(k));
            });
            // The objective's slope in the centre is that of the unit's loss at its estimate.
            estimates.addAll(Lists.of(tile.lanes(), lane -> {
                int i = tile.first() + lane;
                double[] apart =
                        Arrays.stream(distances).mapToDouble(row -> row[lane]).toArray();
                double[][] pull = pulls.get(AssignmentRule.least(apart, apart.length)[0]);
                Moments own = moments(i);
                return Cholesky.of(own.gram())
                        .solve(own.cross().plus(-divisors[i], Matrix.of(size, 1, (j, unused) -> pull[j][lane])));
            }));
        }
        return estimates;
    }
}
