package org.latentpanel.models.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;

class NormalTest {
    @Test
    void theTailsKeepTheirDigits() {
        for (double x = -30; x < 8; x += 0.0137) {
            double probability = Erf.erfc(-x / Math.sqrt(2)) / 2;
            assertThat(Normal.logProbability(x)).isCloseTo(Math.log(probability), within(1e-12 * Math.max(1, x * x)));
            assertThat(Normal.hazard(x) * probability / Normal.density(x)).isCloseTo(1, within(1e-11));
        }
    }
}
