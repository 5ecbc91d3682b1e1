package org.latentpanel.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LargeEigenTest {
    /** The matrix min(s, t) of a random walk has the eigenvalues 1 / (2 - 2 cos((2j - 1)π / (2n + 1))). */
    @ParameterizedTest
    @ValueSource(ints = {30, 410})
    void bothLibrariesDecomposeARandomWalksCovariance(int size) {
        Matrix covariance = Matrix.of(size, size, (s, t) -> 1 + Math.min(s, t));
        Eigen eigen = LargeEigen.of(covariance);
        for (int j = 0; j < 5; j++) {
            double value = 1 / (2 - 2 * Math.cos((2 * j + 1) * Math.PI / (2 * size + 1)));
            Matrix vector = Matrix.vector(eigen.vectors().row(j));
            assertThat(eigen.values()[j]).isCloseTo(value, withinPercentage(1e-7));
            assertThat(covariance.times(vector).plus(-value, vector).norm()).isLessThan(1e-8 * value);
        }
    }
}
