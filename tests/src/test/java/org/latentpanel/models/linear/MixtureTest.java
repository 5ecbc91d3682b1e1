package org.latentpanel.models.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

class MixtureTest {
    private static final String MODEL = Panels.COLUMNS + "--groups 3 --c-lambda 0.4 ";

    @ParameterizedTest
    @ValueSource(strings = {"", " --error-spread 0.5"})
    void theMixtureRemovesTheBiasThatThePlainFitWarnsOf(String errors) {
        Path data = Simulated.file("linear-1 --units 20000 --periods 10" + errors);
        Map<String, String> truth = Csv.read(data).map("unit", "true_group");
        Output plain = Output.fit(data + MODEL + "--refine none");
        Output refined = Output.fit(data + MODEL + "--refine mixture");
        assertThat(plain.run().err()).contains("too narrow", "--refine auto");
        assertThat(refined.run().err()).doesNotContain("too narrow");
        assertThat(largestError(plain)).isGreaterThan(5);
        assertThat(largestError(refined)).isLessThan(3.5);

        for (Output fit : List.of(plain, refined)) {
            double[] slopes = fit.estimates();
            double wrong = fit.groups().entrySet().stream()
                            .filter(unit -> Math.round((slopes[2 * Integer.parseInt(unit.getValue()) - 2] + 0.2) / 0.6)
                                    != Integer.parseInt(truth.get(unit.getKey())))
                            .count()
                    / 20_000.0;
            assertThat(fit.json().get("misclassified").asDouble()).isCloseTo(wrong, within(0.015));
        }
        assertThat(IntStream.rangeClosed(1, 3)
                        .mapToDouble(k -> refined.table("units").numbers("probability_" + k)[7])
                        .sum())
                .isCloseTo(1, within(1e-12));
    }

    /** In standard errors, from the nearest true slope. */
    private static double largestError(Output fit) {
        double[] estimates = fit.estimates();
        return IntStream.range(0, estimates.length)
                .mapToDouble(j -> Math.abs(Math.IEEEremainder(estimates[j] - 1, 0.6)) / fit.errors()[j])
                .max()
                .orElseThrow();
    }

    /** R maximises the same likelihood by BFGS and differentiates it numerically. */
    @Test
    void estimatesAndErrorsAreThoseOfNumericalMaximumLikelihood() {
        Path data = Simulated.file("linear-1 --units 400 --periods 12 --error-spread 0.5");
        Output fit = Output.fit(data + MODEL + "--refine mixture --tolerance 1e-7");
        double[] expected = Outside.r("stats", """
                d <- read.csv('%s'); net <- function(v) scale(matrix(v, 12), scale = FALSE)
                y <- net(d$y); x1 <- net(d$x1); x2 <- net(d$x2)
                s <- sapply(1:400, function(i) sum(lm.fit(cbind(x1[, i], x2[, i]), y[, i])$residuals^2))
                v <- var(log(s)) - trigamma(4.5); a <- (1 + sqrt(1 + 2 * v)) / (2 * v)
                each <- function(p) log(rowSums(sapply(1:3, function(k) {
                  e <- colSums((y - p[2 * k - 1] * x1 - p[2 * k] * x2)^2) - s; share <- exp(c(0, p[7:8]))
                  share[k] / sum(share) * exp(a * p[8 + k] - p[12]) *
                    (exp(p[8 + k]) + s / 2 + e / 2 / exp(p[12]))^-(a + 5.5) })))
                score <- function(p) sapply(1:12, function(j) {
                  h <- 1e-5 * (1:12 == j); (each(p + h) - each(p - h)) / 2e-5 })
                m <- optim(c(round(c(%s), 1), rep(0, 6)), function(p) -sum(each(p)), function(p) -colSums(score(p)),
                  method = 'BFGS', hessian = TRUE, control = list(reltol = 1e-15, maxit = 500))
                b <- solve(m$hessian); show(c(m$par[1:6], sqrt(diag(b %%*%% crossprod(score(m$par)) %%*%% b))[1:6]))
                """.formatted(
                        data, String.join(",", fit.table("coefficients").texts("estimate"))));
        assertThat(DoubleStream.concat(Arrays.stream(fit.estimates()), Arrays.stream(fit.errors()))
                        .toArray())
                .containsExactly(expected, within(1e-5));
    }

    @Test
    void wellSeparatedGroupsGetNoWarning() {
        Output fit = Output.fit(Scratch.csv(Panels.linear(150, 80, 0, 1)) + MODEL + "--refine none");
        assertThat(fit.run().err()).isEmpty();
        assertThat(fit.json().get("misclassified").asDouble()).isLessThan(0.01);
    }

    @Test
    void enginesAgree() {
        Simulated.assertEnginesAgree(Simulated.file("linear-1 --units 200 --periods 20") + MODEL + "--refine mixture");
    }

    @Test
    void whatItCannotServeIsRefused() {
        String command = "fit " + Simulated.file("linear-1 --units 20 --periods 20") + MODEL + "--refine mixture ";
        Run.of(command + "--effects twoway").refused("--effects twoway");
        Run.of(command + "--vcov hac").refused("own estimate and standard errors");
        Run.of(command + "--model cointegrated").refused("--refine has no use");
    }
}
