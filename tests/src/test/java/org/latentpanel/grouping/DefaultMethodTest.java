package org.latentpanel.grouping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.Lists;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

class DefaultMethodTest {
    private static final String MODEL = Panels.COLUMNS + "--groups 1..4 ";

    /**
     * R builds the same likelihood from lm and dense matrices, maximises it by BFGS and differentiates it numerically.
     */
    @Test
    void centresAndErrorsAreThoseOfNumericalMaximumLikelihood() {
        Path data = Simulated.file("linear-1 --units 400 --periods 30 --error-spread 0.3 --slope-spread 0.15");
        Output fit = Output.fit(data + Panels.COLUMNS + "--groups 3 --errors independent");
        assertThat(fit.table("selection").where("chosen", "true").texts("spread"))
                .containsExactly("true");
        double[] expected = Outside.r("stats", """
    d <- read.csv('%s'); f <- lapply(split(d, d$unit), function(u) lm(y ~ x1 + x2, u))
    b <- t(sapply(f, function(m) coef(m)[-1])); s <- sapply(f, deviance)
    logs <- log(s / 2) - digamma(13.5); v <- var(logs) - trigamma(13.5)
    a <- (1 + sqrt(1 + 2 * v)) / (2 * v); nu <- 2 * a + 27
    V <- t(sapply(f, function(m) summary(m)$cov.unscaled[-1, -1])) * (2 * exp(mean(logs) + digamma(a)) + s) / nu
    dt2 <- function(at, W, n) {
      C <- sweep(V, 2, c(W), '+'); e <- sweep(b, 2, at); D <- C[, 1] * C[, 4] - C[, 2]^2
      q <- (C[, 4] * e[, 1]^2 - 2 * C[, 2] * e[, 1] * e[, 2] + C[, 1] * e[, 2]^2) / D
      (1 + q / n)^(-n / 2 - 1) / sqrt(D) }
    stray <- 0.01 * dt2(apply(b, 2, median), diag((3 * apply(b, 2, mad))^2), 1)
    each <- function(p) { share <- exp(c(0, p[7:8])); W <- tcrossprod(matrix(c(p[9:10], 0, p[11]), 2))
      log(stray + rowSums(sapply(1:3, function(k) share[k] / sum(share) * dt2(p[2 * k - 1:0], W, nu)))) }
    score <- function(p) sapply(1:11, function(j) { h <- 1e-5 * (1:11 == j); (each(p + h) - each(p - h)) / 2e-5 })
    m <- optim(c(round(c(%s), 1), 0, 0, 0.1, 0, 0.1), function(p) -sum(each(p)), function(p) -colSums(score(p)),
      method = 'BFGS', hessian = TRUE, control = list(reltol = 1e-15, maxit = 500, ndeps = rep(1e-4, 11)))
    i <- solve(m$hessian)
    show(c(m$par[1:6], abs(m$par[9]), sqrt(sum(m$par[10:11]^2)))); show(c(
                  sqrt(diag(i %%*%% crossprod(score(m$par)) %%*%% i))[1:6]))
    """.formatted(
                        data, String.join(",", fit.table("coefficients").texts("estimate"))));
        assertThat(fit.estimates()).containsExactly(Arrays.copyOf(expected, 6), within(1e-5));
        assertThat(fit.table("spread").numbers("std_dev"))
                .containsExactly(Arrays.copyOfRange(expected, 6, 8), within(1e-5));
        // Ours add each unit's leverage, which among 400 units is a percent or two.
        IntStream.range(0, 6)
                .forEach(j -> assertThat(fit.errors()[j] / expected[8 + j]).isBetween(1.0, 1.05));
    }

    /** Small versions of the validation, with three Monte Carlo errors of room. */
    @ParameterizedTest
    @CsvSource({
        "rough-persistent,30,0.021",
        "rough-ragged,40,0.089",
        "rough-slips,30,0.043",
        "rough-shocks,30,0.03",
        "rough-dynamic,21,0.035"
    })
    void roughPanelsGiveTheirGroups(String design, int periods, double misclassified) {
        Csv results =
                Simulated.monteCarlo(design + " --units 200 --periods " + periods + " --replications 24 --groups 1..4");
        assertThat(Simulated.value(results, "K", "3")).isGreaterThan(0.9);
        assertThat(Simulated.value(results, "misclassified", ""))
                .isLessThan(misclassified + 3 * Simulated.error(results, "misclassified", ""));
        assertThat(Simulated.value(results, "coverage", "x1")).isGreaterThan(0.95 - 3 * Math.sqrt(0.95 * 0.05 / 72));
    }

    @ParameterizedTest
    @CsvSource({
        "one-slope-persistent,homogeneous",
        "one-slope-heteroskedastic,homogeneous",
        "spread-normal,spread",
        "spread-skewed,bands",
        "rough-loose,groups"
    })
    void theVerdictHeadsTheSummary(String design, String verdict) {
        Output fit = Output.fit(Simulated.fitArguments(design, 400, 40));
        assertThat(fit.structure()).isEqualTo(verdict);
        assertThat(fit.run().out().lines().toList().get(2)).matches("Verdict +" + verdict + "\\..*");
        assertThat(Scratch.read(fit.folder().resolve("report.html")))
                .contains("<dl><dt>Verdict</dt>", "<h2>Checks</h2>");
    }

    @ParameterizedTest
    @ValueSource(strings = {"spread-normal", "one-slope-persistent"})
    void groupsThatAreImposedAreBands(String design) {
        Output fit = Output.fit(Simulated.fitArguments(design, 200, 30) + "--groups 3");
        assertThat(fit.structure()).isEqualTo("bands");
        assertThat(fit.json().get("groups").asInt()).isEqualTo(3);
        assertThat(fit.table("selection").where("chosen", "true").texts("spread"))
                .containsExactly("false");
    }

    @Test
    void theTableOfUnitsIsCalibrated() {
        Path data = Simulated.file("linear-1 --units 3000 --periods 12");
        Map<String, String> truth = Csv.read(data).map("unit", "true_group");
        Output fit = Output.fit(data + MODEL);
        Csv units = fit.table("units");
        double[] slopes = fit.estimates();
        Map<String, String> number = IntStream.range(0, 3)
                .boxed()
                .collect(Collectors.toMap(k -> "" + Math.round((slopes[2 * k] + 0.2) / 0.6), k -> "" + (k + 1)));
        List<String> right = Lists.map(units.texts("unit"), unit -> number.get(truth.get(unit)));
        List<String> possible = units.texts("possible_groups");
        assertThat(IntStream.range(0, 3000)
                        .filter(i -> possible.get(i).contains(right.get(i)))
                        .count())
                .isGreaterThan(2850);
        List<String> groups = units.texts("group");
        assertThat(IntStream.range(0, 3000)
                                .filter(i -> !groups.get(i).equals(right.get(i)))
                                .count()
                        / 3000.0)
                .isCloseTo(fit.json().get("misclassified").asDouble(), within(0.02));
        ToDoubleFunction<double[]> error = own -> IntStream.range(0, 3000)
                .mapToDouble(i -> Math.pow(own[i] - slopes[2 * Integer.parseInt(right.get(i)) - 2], 2))
                .sum();
        assertThat(error.applyAsDouble(units.numbers("shrunken_x1")))
                .isLessThan(0.5 * error.applyAsDouble(units.numbers("estimate_x1")));
    }

    @Test
    void oddUnitsDoNotEraseTheGroups() {
        var random = new Random(1);
        Output fit = Output.fit(Scratch.csv(Panels.edit(Panels.linear(90, 30, 0.1, 2), cells -> {
                    switch (cells[0]) {
                        case "1" -> cells[2] = "" + 500 * random.nextGaussian();
                        case "2" -> cells[2] = "7";
                        case "3" -> cells[3] = "1";
                        case "4" -> cells[2] = "" + (Double.parseDouble(cells[2]) - 6 * Double.parseDouble(cells[3]));
                        default -> {}
                    }
                }))
                + MODEL);
        assertThat(fit.structure()).isEqualTo("groups");
        assertThat(Arrays.stream(fit.estimates()).sorted().toArray())
                .containsExactly(new double[] {0.4, 0.4, 1, 1, 1.6, 1.6}, within(0.15));
        assertThat(fit.table("units").where("fits_none", "true").texts("unit")).containsExactly("2", "4");
    }

    @Test
    void thePostLassoEstimateIsLeastSquaresOnTheReportedGroups() {
        String model = Scratch.csv(Panels.linear(60, 20, 0.1, 3)) + Panels.COLUMNS;
        Output fit = Output.fit(model);
        assertThat(fit.table("coefficients").numbers("post_lasso_estimate"))
                .containsExactly(
                        Output.fit(model + "--known-groups " + fit.folder()).estimates(), within(1e-10));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--ic large-n",
                "--start kmeans",
                "--assign best-fit",
                "--vcov cluster",
                "--bias-correction none",
                "--c-rho 0.6666666666666666"
            })
    void aPieceOfThePublishedProcedureSelectsIt(String piece) {
        String model = Scratch.csv(Panels.linear(40, 20, 0, 4)) + MODEL;
        Output fit = Output.fit(model + piece);
        fit.assertAgreesWith(Output.fit(model + "--refine none"));
        assertThat(fit.summary()).contains("the published one");
        assertThat(fit.json().get("structure").isNull()).isTrue();
        Run.of("fit " + model + piece + " --errors independent").refused("--errors has no use");
    }

    @ParameterizedTest
    @CsvSource({
        "rough-slips,--effects trend",
        "rough-ragged,--effects cce",
        "rough-slips,--outliers drop --standardize unit",
        "rough-dynamic,--effects twoway",
        "cointegrated-3,--effects twoway"
    })
    void predictionFindsTheFitsOwnGroups(String design, String options) {
        String arguments = Simulated.fitArguments(design, 120, 30);
        Output fit = Output.fit(arguments + options);
        assertThat(fit.structure()).isIn("groups", "bands");
        Csv predicted = fit.predict(arguments.split(" ")[0]);
        assertThat(predicted.map("unit", "group")).isEqualTo(fit.groups());
        Map<String, String> margins = predicted.map("unit", "margin");
        assertThat(fit.table("units").texts("unit").stream()
                        .mapToDouble(unit -> Double.parseDouble(margins.get(unit)))
                        .toArray())
                .containsExactly(fit.table("units").numbers("margin"), within(1e-9));
    }

    @Test
    void enginesAgree() {
        Simulated.assertEnginesAgree(Simulated.file("rough-dynamic --units 100 --periods 25 --slips 0.05")
                + " --unit unit --time time --y y --x x2,x3 --common x1 --effects twoway");
    }

    @Test
    void aLaggedOutcomeIsFoundFromTheNumbers() {
        Output savings = Output.fit(Outside.reference("data/saving.csv")
                + " --unit code --time year --y savings --x lagsavings,cpi,interest,gdp");
        assertThat(savings.summary()).contains("not whitened since lagsavings");
        assertThat(Arrays.stream(savings.table("coefficients")
                        .where("term", "lagsavings")
                        .numbers("estimate")))
                .allMatch(slope -> slope > 0.55);
        assertThat(Output.fit(Run.GROWTH + "--y diff(log(rgdpna)) --x log(lag(rgdpna)) --groups 1..2")
                        .summary())
                .contains("not whitened");
        assertThat(Output.fit(Run.GROWTH + "--y log(rgdpna) --x log(rnna) --groups 1..2")
                        .summary())
                .doesNotContain("not whitened");
    }
}
