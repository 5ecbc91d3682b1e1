package org.latentpanel.models.groupedeffects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

class GroupedEffectsTest {
    private static final String MODEL = " --model grouped-effects --unit unit --time time --y y ";

    /** Table S.XI of Bonhomme and Manresa (2015). */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void theIncomeAndDemocracyTableComesOut(int seed) {
        String arguments = Outside.reference("data/income-democracy.csv")
                + " --model grouped-effects --unit code --time year --y democracy --common"
                + " lag_democracy,lag_income --effects none --seed "
                + seed;
        assertThat(Output.fit(arguments + " --groups 1..10").table("objective").numbers("squares"))
                .containsExactly(
                        new double[] {24.301, 19.847, 16.599, 14.319, 12.593, 11.132, 10.059, 9.251, 8.426, 7.749},
                        within(5e-4));
        assertThat(Arrays.copyOf(Output.fit(arguments + " --groups 4").estimates(), 2))
                .containsExactly(new double[] {0.302, 0.082}, within(5e-4));
    }

    @ParameterizedTest
    @CsvSource({"unit,+ factor(unit)", "none,+ 0"})
    void knownGroupsInAWeightedPanelWithGapsEqualLm(String effects, String dummies) {
        Path data = Scratch.csv(Panels.linear(30, 8, 0.15, 1));
        Output fit = Output.fit(data + MODEL + "--x x1 --common x2 --weight-by exp(x2/3) --vcov classical --effects "
                + effects + " --known-groups " + Panels.trueGroups(30));
        double[] expected = Outside.r("stats", """
                d <- read.csv('%s'); d$g <- factor(d$unit %%%% 3)
                m <- lm(y ~ x1:g + x2 + interaction(g, time) %s, d, weights = exp(x2 / 3))
                k <- c('x1:g0', 'x2', 'x1:g1', 'x2', 'x1:g2', 'x2')
                show(c(coef(m)[k], sqrt(diag(vcov(m)))[k], resid(m)))""".formatted(data, dummies));
        assertThat(fit.estimates()).containsExactly(Arrays.copyOf(expected, 6), within(1e-9));
        assertThat(fit.errors()).containsExactly(Arrays.copyOfRange(expected, 6, 12), within(1e-9));
        assertThat(fit.predict(data.toString()).numbers("residual"))
                .containsExactly(Arrays.copyOfRange(expected, 12, expected.length), within(1e-8));
    }

    @ParameterizedTest
    @CsvSource({"unit,+ factor(unit)", "none,+ 0"})
    void theSearchFindsTheBestOfAllPartitionsOfAPanelWithGaps(String effects, String dummies) {
        Path data = Scratch.csv(Panels.linear(9, 8, 0.1, 2));
        double[] least = Outside.r("stats", """
                d <- read.csv('%s')
                show(min(sapply(1:255, function(m) {
                  d$g <- factor(bitwAnd(m, 2^(d$unit - 1)) > 0)
                  deviance(lm(y ~ x1:g + x2 + interaction(g, time) %s, d))
                })))""".formatted(data, dummies));
        assertThat(Output.fit(data + MODEL + "--x x1 --common x2 --groups 2 --effects " + effects)
                        .table("objective")
                        .numbers("squares"))
                .containsExactly(least, within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"--common x", "--x x", "--common x --factors 2", "--common x --max-factors 4", "--effects unit"})
    void bothEnginesFindThreeGroupsAndPredictRepeatsThem(String options) {
        Path data = Simulated.file("grouped-effects-1 --units 60 --periods 30");
        String arguments = data + MODEL + options + " --groups 2..4";
        Output fit = options.contains("--common x") && !options.contains("max")
                ? Simulated.assertEnginesAgree(arguments)
                : Output.fit(arguments);
        assertThat(fit.json().get("groups").asInt()).isEqualTo(3);
        assertThat(fit.predict(data.toString()).map("unit", "group")).isEqualTo(fit.groups());
        assertThat(fit.table("paths").rows()).hasSize(90);
        assertThat(Scratch.read(fit.folder().resolve("report.html"))).contains("Period effects");
    }

    @Test
    void thePathsBandsCoverTheTruth() {
        Output fit = Output.fit(Simulated.fitArguments("grouped-effects-1", 3000, 20) + "--groups 3");
        Csv rising = fit.table("paths").where("group", fit.groups().get("1"));
        assertThat(IntStream.range(0, 20)
                        .filter(t -> rising.numbers("conf_low")[t] < 2.0 * t / 19 - 1
                                && 2.0 * t / 19 - 1 < rising.numbers("conf_high")[t])
                        .count())
                .isGreaterThanOrEqualTo(17);
        assertThat(rising.numbers("std_error")[10]).isCloseTo(0.5 / Math.sqrt(900), withinPercentage(15));
    }

    @Test
    void persistentAndUnequalNoiseIsNoGroup() {
        Csv results = Simulated.monteCarlo(
                "grouped-effects-1 --units 200 --periods 10 --homogeneous --error-ar 0.8 --error-spread 0.5"
                        + " --groups 1..3 --replications 6");
        assertThat(Simulated.value(results, "K", "1")).isEqualTo(1);
    }
}
