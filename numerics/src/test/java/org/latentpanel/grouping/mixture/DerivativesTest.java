package org.latentpanel.grouping.mixture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.latentpanel.Lists;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.inference.JointDesign;

class DerivativesTest {
    private static final double STEP = 1e-5;

    /** A unit whose last direction is not identified. */
    private static Evidence unit(int size, Random random) {
        Matrix root = Matrix.of(size, size, (a, b) -> a > b || a == size - 1 ? 0 : random.nextGaussian());
        return new Evidence(
                random.doubles(size).toArray(),
                root.transpose().outer().data(),
                root.data(),
                size - 1,
                7,
                -6,
                1,
                Double.NaN,
                List.of(),
                Evidence.NO_CELLS,
                random.doubles(2).toArray());
    }

    private static double[] score(SlopeMixture mixture, Evidence unit, Matrix hessian) {
        var posterior = new UnitPosterior(mixture);
        var derivatives = new Derivatives(posterior);
        posterior.weigh(unit);
        derivatives.add(unit, hessian.data());
        return derivatives.score;
    }

    @Property(tries = 60, seed = "1")
    void theyAreTheNumericalOnes(
            @ForAll long seed, @ForAll @IntRange(min = 2, max = 8) int size, @ForAll Spread.Kind kind) {
        var random = new Random(seed);
        Evidence unit = unit(size, random);
        int groups = random.nextBoolean() ? 1 : 3;
        SlopeMixture plain = SlopeMixture.of(
                Lists.of(groups, k -> random.doubles(size).toArray()),
                new double[] {0.2, 0.3, 0.5},
                kind == Spread.Kind.OWN
                        ? Spread.own(IntStream.range(0, groups * size)
                                .filter(cell -> random.nextBoolean())
                                .toArray())
                        : Spread.of(kind, groups, size),
                unused -> Matrix.of(size, size, (a, b) -> random.nextDouble()));
        SlopeMixture mixture = plain.at(JointDesign.stack(List.of(
                plain.parameters(),
                Matrix.vector(random.doubles(random.nextBoolean() ? 0 : 2L * plain.shifted())
                        .toArray()))));
        int count = mixture.count();
        Matrix hessian = Matrix.zeros(count, count);
        double[] score = score(mixture, unit, hessian);
        for (int j = 0; j < count; j++) {
            Matrix direction = Matrix.identity(count).column(j);
            SlopeMixture above = mixture.at(mixture.parameters().plus(STEP, direction));
            SlopeMixture below = mixture.at(mixture.parameters().plus(-STEP, direction));
            assertThat(score[j])
                    .isCloseTo(
                            (new UnitPosterior(above).weigh(unit) - new UnitPosterior(below).weigh(unit)) / (2 * STEP),
                            within(1e-6));
            Matrix unused = Matrix.zeros(count, count);
            Matrix bend = Matrix.vector(score(above, unit, unused))
                    .minus(Matrix.vector(score(below, unit, unused)))
                    .times(1 / (2 * STEP));
            assertThat(hessian.mirrored().row(j)).containsExactly(bend.data(), within(1e-5));
        }
    }
}
