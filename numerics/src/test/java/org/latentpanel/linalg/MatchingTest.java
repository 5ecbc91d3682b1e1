package org.latentpanel.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class MatchingTest {
    private static double best(Matrix gains, int row, int used) {
        if (row == gains.rows()) {
            return 0;
        }
        double most = best(gains, row + 1, used);
        for (int column = 0; column < gains.columns(); column++) {
            if ((used >> column & 1) == 0) {
                most = Math.max(most, gains.get(row, column) + best(gains, row + 1, used | 1 << column));
            }
        }
        return most;
    }

    @Property(tries = 200, seed = "1")
    void equalsAnExhaustiveSearch(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 5) int rows,
            @ForAll @IntRange(min = 1, max = 5) int columns) {
        var random = new Random(seed);
        Matrix gains = Matrix.of(rows, columns, (i, j) -> random.nextInt(9));
        int[] match = Matching.best(gains);
        assertThat(Arrays.stream(match).filter(column -> column >= 0).boxed().toList())
                .doesNotHaveDuplicates()
                .hasSize(Math.min(rows, columns));
        assertThat(IntStream.range(0, rows)
                        .filter(row -> match[row] >= 0)
                        .mapToDouble(row -> gains.get(row, match[row]))
                        .sum())
                .isEqualTo(best(gains, 0, 0));
    }
}
