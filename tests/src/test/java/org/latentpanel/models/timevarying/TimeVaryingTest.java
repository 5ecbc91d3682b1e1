package org.latentpanel.models.timevarying;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

class TimeVaryingTest {
    private static final String MODEL = " --unit unit --time time --model time-varying --y y ";

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 4})
    void theBasisIsThatOfR(int knots) {
        assertThat(IntStream.rangeClosed(0, 20)
                        .mapToObj(t -> new BSplines(knots).at(t / 20.0))
                        .flatMapToDouble(Arrays::stream)
                        .toArray())
                .containsExactly(
                        Outside.r(
                                "splines",
                                "show(t(bs(0:20 / 20, knots = seq_len(%1$d) / (%1$d + 1), intercept = TRUE)))"
                                        .formatted(knots)),
                        within(1e-13));
    }

    @Test
    void curvesAndBandsAreThoseOfLmInAnUnbalancedPanelWithACommonCurve() {
        Path data = Scratch.csv(Panels.linear(24, 20, 0.15, 1));
        Csv curves = Output.fit(data + MODEL + "--x x1 --common x2 --knots 1 --vcov classical --known-groups "
                        + Panels.trueGroups(24))
                .table("curves")
                .where("group", "2");
        assertThat(DoubleStream.concat(
                                Arrays.stream(curves.numbers("estimate")), Arrays.stream(curves.numbers("std_error")))
                        .toArray())
                .containsExactly(Outside.r("splines", """
                d <- read.csv('%s'); B <- bs(1:20 / 20, knots = 0.5, Boundary.knots = 0:1, intercept = TRUE)
                Z <- cbind(B[d$time, -1], B[d$time, ] * d$x1); g <- d$unit %%%% 3
                m <- lm(d$y ~ 0 + cbind(Z * (g == 1), B[d$time, ] * d$x2, Z * (g == 0), Z * (g == 2)) + factor(d$unit))
                C <- matrix(0, 60, 14); C[1:20, 1:4] <- scale(B[, -1], scale = FALSE)
                C[21:40, 5:9] <- B; C[41:60, 10:14] <- B
                show(c(C %%*%% coef(m)[1:14], sqrt(diag(C %%*%% vcov(m)[1:14, 1:14] %%*%% t(C)))))
                """.formatted(data)), within(1e-9));
    }

    @Test
    void aGroupThatStartsLateHasACurveOnlyWhereItIsObserved() {
        List<String> lines = new ArrayList<>(Panels.linear(24, 40, 0, 1));
        lines.removeIf(line -> line.matches("(3|6|9|12|15|18|21|24),([0-9]|1\\d|20),.*"));
        Output fit = Output.fit(Scratch.csv(lines) + MODEL + "--knots 3 --known-groups " + Panels.trueGroups(24));
        double[] trend = fit.table("curves").where("group", "1").numbers("estimate");
        assertThat(Arrays.stream(trend, 0, 20)).allMatch(value -> value.isNaN());
        assertThat(fit.estimates()[0]).isCloseTo((trend[39] - trend[20]) / 19, within(1e-9));
        assertThat(fit.run().err()).contains("Group 1 is observed in only 20 periods, from 21 to 40");
        assertThat(Arrays.stream(trend, 20, 40).sum()).isCloseTo(0, within(1e-9));
    }

    /** Two groups, with slopes 1 + v and 2 - 2v², and two factors that move the regressor too. */
    @Test
    void curvesAreRecoveredBesideInteractiveEffects() {
        var random = new Random(1);
        double[][] factors = Stream.generate(() ->
                        DoubleStream.generate(random::nextGaussian).limit(60).toArray())
                .limit(2)
                .toArray(double[][]::new);
        List<String> lines = new ArrayList<>(List.of("unit,time,y,x1"));
        for (int i = 1; i <= 100; i++) {
            double[] common = Vectors.mix(
                    new Matrix(1, 2, new double[] {1 + random.nextGaussian(), random.nextGaussian()}), factors)[0];
            for (int t = 1; t <= 60; t++) {
                double x = 0.5 * common[t - 1] + random.nextGaussian();
                lines.add(i + "," + t + ","
                        + ((i <= 60 ? 1 + t / 60.0 : 2 - 2 * t * t / 3600.0) * x
                                + common[t - 1]
                                + 0.5 * random.nextGaussian())
                        + "," + x);
            }
        }
        String arguments = Scratch.csv(lines) + MODEL + "--x x1 --no-trend --knots 1 --groups 1..3 --c-lambda 2";
        Output fit = Simulated.assertEnginesAgree(arguments + " --max-factors 4");
        assertThat(fit.json().get("factors").asInt()).isEqualTo(2);
        assertThat(fit.groups())
                .allSatisfy((unit, group) -> assertThat(group).isEqualTo(Integer.parseInt(unit) <= 60 ? "1" : "2"));
        assertThat(fit.table("curves").numbers("estimate"))
                .containsExactly(
                        IntStream.range(0, 120)
                                .mapToDouble(row ->
                                        row < 60 ? 1 + (row + 1) / 60.0 : 2 - 2 * Math.pow((row - 59) / 60.0, 2))
                                .toArray(),
                        within(0.15));
        assertThat(fit.predict(arguments.split(" ")[0]).map("unit", "group")).isEqualTo(fit.groups());
        assertThat(Output.fit(arguments).estimates()[0]).as("without factors").isGreaterThan(1.8);
    }

    @Test
    void splinesThatAreTooStiffGetAWarning() {
        String arguments = Simulated.fitArguments("time-varying-1", 100, 80) + "--groups 3";
        assertThat(Output.fit(arguments + " --knots paper").run().err()).contains("Raise --knots");
        assertThat(Output.fit(arguments).run().err()).doesNotContain("Raise --knots");
    }

    @Test
    void enginesAgree() {
        Simulated.assertEnginesAgree(Simulated.fitArguments("time-varying-2", 50, 40) + "--groups 3 --c-lambda 4");
    }

    @Test
    void aSmallMonteCarloIsNearThePublishedOne() {
        Csv results = Simulated.monteCarlo(
                "time-varying-1 --units 50 --periods 40 --replications 20 --groups 3 --knots paper");
        assertThat(Simulated.value(results, "curve rmse", "trend"))
                .isCloseTo(0.167, within(3 * Simulated.error(results, "curve rmse", "trend")));
    }

    @Test
    void whatCannotBeIdentifiedIsRefused() {
        String command = "fit " + Simulated.file("linear-1 --units 20 --periods 20") + MODEL;
        Run.of(command + "--no-trend").refused("nothing differs by group");
        Run.of(command + "--effects twoway").refused("--no-trend");
        Run.of(command + "--x x1 --factors 1").refused("--no-trend");
        Run.of(command + "--knots 17").refused("Lower --knots");
        Run.of(command + "--x x1,x2 --group-knots 5").refused("Too few periods");
    }

    @Test
    void thePublishedSearchIsToldOfPersistentErrors() {
        Run run = Run.of("fit " + Run.ROOT.resolve("examples/data/pwt-growth.csv")
                        + " --model time-varying --unit isocode --time year --y log(rgdpna/pop)"
                        + " --balance --refine none")
                .succeeded();
        assertThat(run.err()).contains("The errors' autocorrelation is typically");
    }
}
