package org.latentpanel.models.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

class CommonCoefficientsTest {
    private static final String MODEL = " --unit unit --time time --y y --x x1 --common x2 ";

    /** The slope on x1 is 0.4, 1 or 1.6, and that on x2 is 0.7 for all. */
    private static Path data(int units, int periods) {
        return Scratch.csv(Panels.edit(
                Panels.linear(units, periods, 0.1, 1),
                cells -> cells[2] = Double.toString(Double.parseDouble(cells[2])
                        + (0.6 * (Integer.parseInt(cells[0]) % 3) - 0.9) * Double.parseDouble(cells[4]))));
    }

    @ParameterizedTest
    @CsvSource({"unit,factor(unit)", "twoway,factor(unit) + factor(time):g"})
    void theJointEstimateIsThatOfLm(String effects, String dummies) {
        Path data = data(24, 16);
        Output fit = Output.fit(
                data + MODEL + "--vcov classical --effects " + effects + " --known-groups " + Panels.trueGroups(24));
        assertThat(DoubleStream.concat(Arrays.stream(fit.estimates()), Arrays.stream(fit.errors()))
                        .toArray())
                .containsExactly(
                        Outside.r(
                                "stats",
                                "d <- read.csv('" + data
                                        + "'); d$g <- factor(d$unit %% 3); m <- lm(y ~ 0 + x1:g + x2 + " + dummies
                                        + ", d)\nshow(coef(summary(m))[c(rbind(paste0('x1:g', 0:2), 'x2')), 1:2])"),
                        within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"none", "jackknife", "analytic"})
    void theSearchRecoversGroupsAndTheCommonSlope(String correction) {
        Output fit = Output.fit(data(150, 150) + MODEL + "--bias-correction " + correction);
        assertThat(Arrays.stream(fit.table("coefficients").where("term", "x1").numbers("estimate"))
                        .sorted()
                        .toArray())
                .containsExactly(new double[] {0.4, 1, 1.6}, within(0.04));
        Csv common = fit.table("coefficients").where("term", "x2");
        assertThat(common.numbers("estimate")[0]).isCloseTo(0.7, within(0.025));
        assertThat(Set.copyOf(common.texts("conf_low"))).hasSize(1);
        assertThat(fit.table("tests").texts("hypothesis")).containsExactly("x1 equal across groups");
    }

    @Test
    void enginesAndPredictionAgree() {
        Path data = data(60, 40);
        Output fit = Simulated.assertEnginesAgree(data + MODEL + "--groups 3 --c-lambda 0.4");
        assertThat(fit.predict(data.toString()).map("unit", "group")).isEqualTo(fit.groups());
    }

    @Test
    void aCommonTermThatOwnSlopesAbsorbIsRefused() {
        Run.of("fit " + data(24, 16) + MODEL.replace("x2", "unit*x1")).refused("'unit*x1' is absorbed", "own slopes");
    }
}
