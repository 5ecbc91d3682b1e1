package org.latentpanel.grouping.mixture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;

class SingularSpreadTest {
    private static final int SIZE = 4;

    /** Only the first and last slopes are spread, and six units in seven leave the last one open. */
    private static List<Evidence> units(long seed) {
        var random = new Random(seed);
        return Lists.of(600, i -> {
            int rank = i % 7 == 0 ? SIZE : SIZE - 1;
            Matrix root = Matrix.of(SIZE, SIZE, (a, b) -> a == b && a < rank ? 1 : 0);
            double[] own = IntStream.range(0, SIZE)
                    .mapToDouble(j -> random.nextGaussian() * (j % 3 == 0 ? 2 : 0.95))
                    .toArray();
            return new Evidence(
                    own,
                    root.data(),
                    root.data(),
                    rank,
                    30,
                    -40,
                    1,
                    Double.NaN,
                    List.of(),
                    Evidence.NO_CELLS,
                    Evidence.NO_CELLS);
        });
    }

    private static SlopeMixture climbed(Units<List<Evidence>> blocks, Spread.Kind kind) {
        SlopeMixture start = SlopeMixture.of(
                List.of(new double[SIZE]), new double[] {1}, Spread.of(kind, 1, SIZE), unused -> Matrix.identity(SIZE));
        return start.at(
                MixtureEm.climb(blocks, start, Double.POSITIVE_INFINITY, 100).point());
    }

    @Property(tries = 15, seed = "1")
    void newtonConvergesAndTheErrorsAreThoseOfAMean(@ForAll long seed) {
        Units<List<Evidence>> blocks = LocalEngine.sequential().distribute(List.of(units(seed)));
        Optimum optimum = Optimum.of(blocks, climbed(blocks, Spread.Kind.SHARED), 100, Progress.SILENT);
        assertThat(optimum.converged()).isTrue();
        assertThat(Math.sqrt(optimum.inverseInformation().get(3, 3))).isCloseTo(2 / Math.sqrt(86), within(0.06));
    }

    @Property(tries = 10, seed = "1")
    void pruningKeepsTheSlopesThatAreSpread(@ForAll long seed) {
        List<Evidence> units = units(seed);
        SlopeMixture mixture = climbed(LocalEngine.sequential().distribute(List.of(units)), Spread.Kind.OWN);
        assertThat(Pruning.step(units, mixture, Math.log(600))
                        .orElseThrow()
                        .spread()
                        .cells())
                .contains(0, 3)
                .hasSizeLessThan(SIZE);
    }
}
