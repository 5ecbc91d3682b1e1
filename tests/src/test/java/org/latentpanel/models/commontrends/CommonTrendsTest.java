package org.latentpanel.models.commontrends;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

class CommonTrendsTest {
    private static final String GROWTH = Run.GROWTH + "--model common-trends --y log(rgdpna/emp) --x log(rnna/emp) ";

    @Test
    void enginesAgree() {
        Output fit = Simulated.assertEnginesAgree(
                Simulated.fitArguments("common-trends-3", 50, 40) + "--groups 3 --c-lambda 0.1");
        assertThat(fit.json().get("factors").asInt()).isEqualTo(3);
        assertThat(fit.table("factors").rows()).hasSize(40);
    }

    @Test
    void leastSquaresMinimisesTheProfileObjectiveAndFactorsTimesLoadingsIsTheCommonComponent() {
        Path data = Simulated.file("common-trends-2 --units 20 --periods 130 --homogeneous");
        Output fit = Output.fit(data + Simulated.options("common-trends-2")
                + "--groups 1 --factors 2 --bias-correction none --tolerance 1e-9");
        double[] expected = Outside.r("stats", """
                d <- read.csv('%s'); e <- function(b) matrix(d$y - b[1] * d$x1 - b[2] * d$x2, 130)
                b <- optim(c(0.4, 1.6), function(b) sum(svd(e(b))$d[-(1:2)]^2), method = 'BFGS',
                           control = list(reltol = 1e-15, ndeps = c(1e-5, 1e-5)))$par
                s <- svd(e(b), 2, 2); show(c(b, (s$u %%*%% (s$d[1:2] * t(s$v)))[7, 3]))
                """.formatted(data));
        double common = IntStream.of(1, 2)
                .mapToDouble(j -> fit.table("factors").numbers("factor_" + j)[6]
                        * fit.table("loadings").numbers("loading_" + j)[2])
                .sum();
        assertThat(new double[] {fit.estimates()[0], fit.estimates()[1], common})
                .containsExactly(expected, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"analytic", "fm"})
    void correctionsRemoveMostOfTheBias(String correction) {
        String run =
                "common-trends-2 --units 50 --periods 40 --replications 40 --homogeneous --groups 1 --bias-correction ";
        double plain = Simulated.value(Simulated.monteCarlo(run + "none"), "bias", "x1");
        assertThat(Math.abs(Simulated.value(Simulated.monteCarlo(run + correction), "bias", "x1")))
                .isLessThan(0.5 * plain);
    }

    @Test
    void anUnbalancedPanelIsRefusedByNameOrTrimmed() {
        Run.of("fit " + GROWTH).refused("'ABW'", "--balance", "from 19");
        List<String> lines = new ArrayList<>(Scratch.read(Simulated.file("common-trends-1 --units 20 --periods 20"))
                .lines()
                .toList());
        lines.removeIf(line -> line.matches("(3,10|[4-9],1),.*"));
        Output fit = Output.fit(Scratch.csv(lines) + Simulated.options("common-trends-1") + "--balance --groups 3");
        assertThat(fit.run().out())
                .contains("19 units, 361 observations, 2 to 20", "32 rows outside the largest balanced block");
        assertThat(fit.groups()).doesNotContainKey("3");
    }

    @Test
    void tooManyFactorsAreRefused() {
        Run.of("fit " + Simulated.fitArguments("common-trends-1", 10, 12) + "--factors 9")
                .refused("room for 8 factors");
    }
}
