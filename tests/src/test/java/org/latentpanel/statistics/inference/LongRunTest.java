package org.latentpanel.statistics.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Scratch;

class LongRunTest {
    private static int[] periods(int length) {
        return IntStream.range(0, length).toArray();
    }

    /** With u_t = v_{t-1} + e_t, E[v_t u_{t+1}] is 1 and E[u_t v_{t+j}] is 0 for all j ≥ 0. */
    @Test
    void theOneSidedCovarianceHasTheRowVariableFirst() {
        var random = new Random(1);
        int length = 50_000;
        double[] shocks =
                DoubleStream.generate(random::nextGaussian).limit(length).toArray();
        double[] errors = IntStream.range(0, length)
                .mapToDouble(t -> (t > 0 ? shocks[t - 1] : 0) + random.nextGaussian())
                .toArray();
        var window = new LongRun(Kernel.PARZEN, 20);
        Matrix oneSided =
                window.of(new double[][] {shocks, errors}, periods(length)).oneSided();
        assertThat(oneSided.get(0, 1)).isCloseTo(1, within(0.06));
        assertThat(oneSided.get(1, 0)).isCloseTo(0, within(0.06));
        Endogeneity.Link link =
                new Endogeneity(errors, new double[][] {shocks}, periods(length), window, 0).link(errors);
        assertThat(link.serial().get(0)).isCloseTo(oneSided.get(0, 1), within(1e-12));
        assertThat(link.modifiedVariance()).isCloseTo(1, within(0.1));
    }

    /** There the wrong direction would leave fully modified OLS a bias of about 6/T, here 0.06. */
    @Test
    void fullyModifiedOlsRemovesTheBiasOfErrorsThatFollowTheShocks() {
        var random = new Random(2);
        List<String> lines = new ArrayList<>(List.of("unit,time,y,x"));
        for (int i = 0; i < 300; i++) {
            double x = 0;
            double shock = 0;
            for (int t = 0; t < 100; t++) {
                double error = shock + random.nextGaussian();
                shock = random.nextGaussian();
                x += shock;
                lines.add(i + "," + t + "," + (x + error) + "," + x);
            }
        }
        String model = Scratch.csv(lines)
                + " --unit unit --time time --y y --x x --model cointegrated --groups 1 --bias-correction ";
        assertThat(Output.fit(model + "none").estimates()[0]).isCloseTo(1.03, within(0.007));
        assertThat(Output.fit(model + "fm --kernel parzen --bandwidth 8").estimates()[0])
                .isCloseTo(1, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({"BARTLETT,Bartlett", "PARZEN,Parzen", "QUADRATIC_SPECTRAL,Quadratic Spectral"})
    void kernelsAndBandwidthsMatchSandwich(Kernel kernel, String name) {
        double[] expected = Outside.r("sandwich", """
                set.seed(1); w <- cbind(arima.sim(list(ar = 0.6), 400), arima.sim(list(ma = 0.5), 400))
                w <- scale(w, scale = FALSE)
                m <- lm(w ~ 1); show(w)
                show(meatHAC(m, weights = kweights(0:399 / 4.5, '%1$s'), prewhite = FALSE, adjust = FALSE))
                show(bwAndrews(lm(w[, 1] ~ 1), kernel = '%1$s', prewhite = FALSE))
                """.formatted(name));
        double[][] columns = {Arrays.copyOf(expected, 400), Arrays.copyOfRange(expected, 400, 800)};
        var longRun = new LongRun(kernel, 4.5);
        assertThat(longRun.of(columns, periods(400)).twoSided().data())
                .containsExactly(Arrays.copyOfRange(expected, 800, 804), within(1e-12));
        // R fits the autoregression with an intercept, which moves it by the order of 1/T.
        assertThat(longRun.automaticBandwidth(new double[][] {columns[0]}, periods(400)))
                .isCloseTo(expected[804], withinPercentage(0.1));
    }

    @Test
    void rowsAcrossAGapAreNotNeighbours() {
        assertThat(new LongRun(Kernel.BARTLETT, 2)
                        .of(new double[][] {{1, 2, 3}}, new int[] {0, 1, 5})
                        .twoSided()
                        .get(0))
                .isCloseTo((14 + 2) / 3.0, within(1e-14));
    }
}
