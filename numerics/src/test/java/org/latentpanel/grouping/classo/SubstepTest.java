package org.latentpanel.grouping.classo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.latentpanel.Progress;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.Scale;
import org.latentpanel.statistics.UnitLoss;

/** A substep against its optimality conditions, which are checked here in the original coordinates. */
class SubstepTest {
    private static final int UNITS = 25;

    /** Units of which some have a constant regressor, two equal regressors or no information at all. */
    static List<UnitLoss> units(long seed, int size) {
        var random = new Random(seed);
        List<UnitLoss> units = new ArrayList<>();
        for (int i = 0; i < UNITS; i++) {
            double[][] x = new double[size][];
            Arrays.setAll(
                    x,
                    j -> DoubleStream.generate(random::nextGaussian).limit(12).toArray());
            if (i % 5 == 1) {
                Arrays.fill(x[0], 0);
            } else if (i % 5 == 2) {
                x[size - 1] = x[0];
            } else if (i == 3) {
                x = new double[size][12];
            }
            double[] y = DoubleStream.generate(random::nextGaussian).limit(12).toArray();
            Vectors.addScaled(y, i % 3, x[size - 1]);
            units.add(new UnitLoss("u" + i, 12, 12, Moments.of(y, x), 12));
        }
        return units;
    }

    static Penalty penalty(int size, Penalty.Metric metric) {
        return new Penalty(Scale.none(size), metric, 0.01, 12, 0);
    }

    /** Proximal gradient descent on one unit's problem: slow, but it shares nothing with the closed form. */
    private static Matrix bruteForce(UnitLoss unit, Matrix centre, double weight) {
        Matrix gram = unit.moments().gram().times(2 / unit.divisor());
        Matrix pull = unit.moments().cross().times(2 / unit.divisor()).minus(gram.times(centre));
        double rate = 1 / (gram.trace() + 1);
        Matrix offset = Matrix.zeros(centre.rows(), 1);
        for (int iteration = 0; iteration < 6000; iteration++) {
            Matrix moved = offset.plus(rate, pull.minus(gram.times(offset)));
            offset = moved.norm() <= rate * weight ? moved.times(0) : moved.times(1 - rate * weight / moved.norm());
        }
        return offset;
    }

    @Property(tries = 40, seed = "1")
    void reachesTheJointOptimum(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 4) int size,
            @ForAll @IntRange(min = -2, max = 1) int power) {
        List<UnitLoss> units = units(seed, size);
        var block = new Block(units, penalty(size, Penalty.Metric.IDENTITY));
        var random = new Random(seed);
        Trail trail = Trail.from(
                Math.pow(10, power),
                Stream.generate(() -> random.doubles(size).toArray()).limit(2).toList());
        // After one substep some units are fused with the first centre, which gives them weight zero in the second.
        trail = trail.then(solve(block, trail));
        double[] before = block.follow(1, trail);
        Matrix centre = Matrix.vector(solve(block, trail));
        double[] after = block.follow(1, trail.then(centre.data()));

        Matrix gradient = Matrix.zeros(size, 1);
        double scale = 0;
        for (int i = 0; i < UNITS; i++) {
            UnitLoss unit = units.get(i);
            double weight = trail.lambda() * before[2 * i];
            Matrix offset = bruteForce(unit, centre, weight);
            assertThat(after[2 * i + 1]).isCloseTo(offset.norm(), within(1e-6));
            Matrix force = unit.moments()
                    .gram()
                    .times(centre.plus(offset))
                    .minus(unit.moments().cross())
                    .times(2 / unit.divisor());
            assertThat(force.norm()).isLessThanOrEqualTo(weight + 1e-6);
            gradient.accumulate(1, force);
            scale += force.norm();
        }
        assertThat(gradient.norm()).isLessThan(1e-6 * (1 + scale));
    }

    private static double[] solve(Block block, Trail trail) {
        var substep = new Substep(trail.centres().get(trail.centres().size() - trail.groups()), null);
        Evaluation sums;
        do {

            sums = evaluate(block, trail, substep.trial(), substep.needsCurvature());
        } while (!substep.accept(sums));
        return substep.trial();
    }

    @Property(tries = 30, seed = "2")
    void derivativesMatchDifferences(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int size, @ForAll Penalty.Metric metric) {
        var block = new Block(units(seed, size), penalty(size, metric));
        var random = new Random(seed + 1);
        Trail trail = Trail.from(
                0.7,
                Stream.generate(() -> random.doubles(size).toArray()).limit(3).toList());
        Function<Matrix, Evaluation> at = centre -> evaluate(block, trail, centre.data(), true);
        Matrix centre = Matrix.vector(random.doubles(size).toArray());
        Matrix direction = Matrix.vector(random.doubles(size).toArray());
        double h = 1e-6;
        Evaluation up = at.apply(centre.plus(h, direction));
        Evaluation down = at.apply(centre.plus(-h, direction));
        Evaluation here = at.apply(centre);
        assertThat((up.value - down.value) / (4 * h))
                .isCloseTo(direction.dot(Matrix.vector(here.gradient)), within(1e-5));
        assertThat(Matrix.vector(up.gradient)
                        .minus(Matrix.vector(down.gradient))
                        .times(0.5 / h)
                        .data())
                .containsExactly(here.curvature(0).times(direction).data(), within(1e-3));
    }

    @Test
    void aRebuiltBlockReplaysToTheSameDistances() {
        Supplier<Block> build = () -> new Block(units(3, 2), penalty(2, Penalty.Metric.SPREAD));
        Block kept = build.get();
        Units<Block> blocks = LocalEngine.sequential().distribute(List.of(kept));
        Solver.Solution solution = new Solver(1e-4, 100, Progress.SILENT)
                .solve(blocks, List.of(Trail.from(0.5, Collections.nCopies(3, new double[2]))))
                .get(0);
        assertThat(solution.trail().sweeps()).isGreaterThan(2);
        assertThat(kept.follow(solution.key(), solution.trail()))
                .containsExactly(build.get().follow(0, solution.trail()));
    }

    private static Evaluation evaluate(Block block, Trail trail, double[] centre, boolean curved) {
        Evaluation[] sums = {new Evaluation(centre.length, curved)};
        block.evaluate(new Solver.Request[] {new Solver.Request(0, trail, centre, curved)}, sums);
        return sums[0];
    }

    @Property(tries = 15, seed = "3")
    void borrowedHessiansLeadToTheSameCentres(
            @ForAll long seed,
            @ForAll @IntRange(min = 9, max = 11) int size,
            @ForAll @IntRange(min = -2, max = 0) int power) {
        var block = new Block(units(seed, size), penalty(size, Penalty.Metric.IDENTITY));
        var random = new Random(seed);
        Trail start = Trail.from(
                Math.pow(10, power),
                Stream.generate(() -> random.doubles(size).toArray()).limit(2).toList());
        Trail frugal = new Solver(0, 3, Progress.SILENT)
                .solve(LocalEngine.sequential().distribute(List.of(block)), List.of(start))
                .get(0)
                .trail();
        Trail exact = start;
        while (exact.centres().size() < frugal.centres().size()) {
            var substep = new Substep(exact.centres().get(exact.centres().size() - 2), null);
            boolean done = false;
            while (!done) {
                done = substep.accept(evaluate(
                        new Block(units(seed, size), penalty(size, Penalty.Metric.IDENTITY)),
                        exact,
                        substep.trial(),
                        true));
            }
            exact = exact.then(substep.trial());
        }
        for (int k = 0; k < 2; k++) {
            assertThat(frugal.latest().get(k)).containsExactly(exact.latest().get(k), within(1e-8));
        }
    }
}
