package org.latentpanel.models.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentpanel.Text;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

/** The probit, logit and Poisson models. */
class LikelihoodTest {
    private static final String GLM = "control = glm.control(epsilon = 1e-14, maxit = 200)";

    @ParameterizedTest
    @CsvSource({
        "probit,2.954183632,-0.543943774,-0.106509243,-272.533194",
        "logit,5.290218843,-1.110589810,-0.173988511,-272.711093"
    })
    void theCivilWarFitsAreThoseOfGlm(String model, double war, double growth, double people, String likelihood) {
        Path data = Outside.reference("data/civil-war.csv");
        String arguments = data
                + " --unit ccode --time year --y war --x lag_war,gdp_growth_std,pop_growth_std"
                + " --bias-correction none --model "
                + model;
        Output pooled = Output.fit(arguments + " --groups 1");
        assertThat(pooled.estimates()).containsExactly(new double[] {war, growth, people}, within(1e-6));
        assertThat(pooled.run().out()).contains(likelihood);
        Path groups = Scratch.csv(Stream.concat(
                        Stream.of("unit,group"),
                        Csv.read(data).texts("ccode").stream()
                                .distinct()
                                .map(code -> code + "," + (Integer.parseInt(code) < 600 ? 1 : 2)))
                .toList());
        assertThat(Output.fit(arguments + " --known-groups " + groups).estimates())
                .containsExactly(
                        Outside.r(
                                "stats",
                                Text.format(
                                        "d <- read.csv('%s'); show(sapply(split(d, d$ccode >= 600), function(g)"
                                                + " coef(glm(war ~ lag_war + gdp_growth_std + pop_growth_std +"
                                                + " factor(ccode), binomial('%s'), g, %s))[2:4]))",
                                        data, model, GLM)),
                        within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "poisson|--offset time/10 --vcov classical|poisson, offset = time/10|vcov(m)",
                "poisson|--weight-by time --vcov paper|poisson, weights = time|vcovCL(m, d$unit, type = 'HC0',"
                        + " cadjust = FALSE)",
                "probit|--vcov classical|binomial('probit')|vcov(m)",
                "logit|--cluster-by time|binomial|vcovCL(m, d$time, type = 'HC1')"
            })
    void knownGroupsWithACommonSlopeEqualGlmAndItsSandwiches(
            String model, String options, String family, String covariance) {
        Path data = Simulated.file(model + "-1 --units 40 --periods 15");
        Output fit =
                Output.fit(data + " --unit unit --time time --y y --x x1 --common x2 --bias-correction none --model "
                        + model + " " + options + " --known-groups "
                        + Scratch.csv(Stream.concat(
                                        Stream.of("unit,group"),
                                        IntStream.rangeClosed(1, 40).mapToObj(i -> i + "," + (1 + i % 2)))
                                .toList()));
        double[] expected = Outside.r("sandwich", """
                d <- read.csv('%s'); all <- nrow(d); d <- d[ave(d$y, d$unit, FUN = sd) > 0, ]
                d$a <- d$x1 * (d$unit %%%% 2 == 0); d$b <- d$x1 - d$a
                m <- glm(y ~ a + b + x2 + factor(unit), data = d, %s, family = %s); k <- c(2, 4, 3, 4)
                show(c(coef(m)[k], sqrt(diag(%s))[k], (all - nrow(d)) / 15))
                """.formatted(data, GLM, family, covariance));
        assertThat(fit.estimates()).containsExactly(Arrays.copyOf(expected, 4), within(1e-6));
        assertThat(fit.errors()).containsExactly(Arrays.copyOfRange(expected, 4, 8), within(1e-6));
        assertThat(fit.json().at("/sample/steadyUnits").asDouble()).isEqualTo(expected[8]);
        assertThat(fit.run().out().contains("never varies")).isEqualTo(expected[8] > 0);
    }

    @Test
    void partialEffectsAndFittedValuesAreThoseOfGlm() {
        Path data = Simulated.file("probit-1 --units 30 --periods 20");
        Output fit = Output.fit(data + Simulated.options("probit-1") + "--groups 1 --bias-correction none");
        double[] expected = Outside.r("stats", """
                d <- read.csv('%s'); g <- d[ave(d$y, d$unit, FUN = sd) > 0, ]
                m <- glm(y ~ x1 + x2 + factor(unit), binomial('probit'), g, %s)
                at <- function(v) mean(predict(m, transform(g, x1 = v), type = 'response'))
                show(c(at(1) - at(0), coef(m)['x2'] * mean(dnorm(predict(m))), sum(resid(m, 'response')^2),
                  nrow(g) / nrow(d)))
                """.formatted(data, GLM));
        assertThat(fit.table("partial_effects").numbers("estimate_if_varying"))
                .containsExactly(Arrays.copyOf(expected, 2), within(1e-6));
        assertThat(fit.table("partial_effects").numbers("estimate"))
                .containsExactly(Vectors.scaled(Arrays.copyOf(expected, 2), expected[3]), within(1e-6));
        double[] residuals = fit.predict(data.toString()).numbers("residual");
        assertThat(Vectors.dot(residuals, residuals)).isCloseTo(expected[2], within(1e-5));
    }

    @ParameterizedTest
    @CsvSource({"logit,analytic", "logit,jackknife", "probit,analytic"})
    void theCorrectionRemovesMostOfTheBias(String model, String correction) {
        String arguments = Simulated.file(model + "-1 --units 3000 --periods 16 --homogeneous")
                + Simulated.options(model + "-1") + "--groups 1 --bias-correction ";
        var truth = Matrix.vector(1, -1);
        double plain = Matrix.vector(Output.fit(arguments + "none").estimates())
                .minus(truth)
                .norm();
        assertThat(Matrix.vector(Output.fit(arguments + correction).estimates())
                        .minus(truth)
                        .norm())
                .isLessThan(plain / 2);
    }

    @ParameterizedTest
    @CsvSource({"logit-1,2", "probit-1,3", "poisson-1,2"})
    void bothEnginesFindTheGroupsAndPredictRepeatsThem(String design, int groups) {
        String arguments = Simulated.fitArguments(design, 60, 50);
        Output fit = Simulated.assertEnginesAgree(arguments + "--groups 1..4");
        assertThat(fit.json().get("groups").asInt()).isEqualTo(groups);
        assertThat(fit.predict(arguments.split(" ")[0]).map("unit", "group")).containsAllEntriesOf(fit.groups());
    }

    @Test
    void theUnitsOfACountDoNotMatter() {
        String arguments = Simulated.file("poisson-1 --units 60 --periods 25")
                + " --unit unit --time time --model poisson --x x1,x2 --y ";
        Output counts = Output.fit(arguments + "y");
        Output scaled = Output.fit(arguments + "y*1234.5");
        assertThat(scaled.groups()).isEqualTo(counts.groups());
        assertThat(scaled.estimates()).containsExactly(counts.estimates(), within(1e-7));
    }

    @Test
    void aSeparatedUnitHasNoEstimateAndStillItsGroup() {
        List<String> lines = Panels.edit(
                Scratch.read(Simulated.file("logit-1 --units 40 --periods 40"))
                        .lines()
                        .toList(),
                cells -> cells[2] = cells[0].equals("1")
                        ? (Double.parseDouble(cells[3]) > Double.parseDouble(cells[4]) ? "1" : "0")
                        : cells[2]);
        Output fit = Output.fit(Scratch.csv(lines) + Simulated.options("logit-1"));
        assertThat(fit.json().get("groups").asInt()).isEqualTo(2);
        assertThat(fit.table("units").map("unit", "estimate_x1").get("1")).isEmpty();
        assertThat(fit.groups().get("1")).isEqualTo(fit.groups().get("2"));
    }

    @Test
    void oneSlopeWithPersistentErrorsStaysOneGroup() {
        Csv results = Simulated.monteCarlo(
                "logit-1 --units 200 --periods 20 --homogeneous --error-ar 0.6 --groups 1..3 --replications 6");
        assertThat(Simulated.value(results, "K", "1")).isEqualTo(1);
    }

    @Test
    void mistakesAreNamed() {
        String arguments = "fit " + Simulated.file("poisson-1 --units 20 --periods 20") + " --unit unit --time time ";
        Run.of(arguments + "--model logit --y y --x x1").refused("'y' is 10 for unit '15' in period 1", "y>0");
        Run.of(arguments + "--model logit --y y>1 --x x1 --groups 1").succeeded();
        Run.of(arguments + "--model poisson --y x2 --x x1").refused("cannot be negative");
        Run.of(arguments + "--model logit --y x1>0 --x x1").refused("'x1' predicts some outcomes without error");
        Run.of(arguments + "--model logit --y unit>5 --x x1").refused("never varies");
        Run.of(arguments + "--model poisson --y y --x x1 --effects twoway").refused("factor(time)");
        Run.of(arguments + "--model poisson --y y --x x1 --common factor(time) --groups 2")
                .succeeded();
    }
}
