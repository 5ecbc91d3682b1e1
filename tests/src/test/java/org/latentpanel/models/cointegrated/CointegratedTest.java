package org.latentpanel.models.cointegrated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.Text;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

class CointegratedTest {
    private static final String PPP = Run.ROOT.resolve("examples/data/pwt-ppp.csv")
            + " --model cointegrated --unit isocode --time year --y log_rate --x log_price_ratio ";

    @ParameterizedTest
    @ValueSource(strings = {"local", "spark"})
    void purchasingPowerParity(String engine) {
        Output fit = Output.fit(PPP + "--leads-lags 2 --groups 1 --test log_price_ratio=1" + Outside.engine(engine));
        assertThat(fit.estimates()[0]).isCloseTo(1.0126704, within(5e-8));
        assertThat(fit.json().get("observations").asInt()).isEqualTo(155 * 35);
        assertThat(fit.table("tests").numbers("statistic")[0])
                .isCloseTo(Math.pow((fit.estimates()[0] - 1) / fit.errors()[0], 2), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "--ic paper",
                "--groups 4 --bias-correction fm --vcov paper --start zero",
                "--groups 3 --classify dpls --effects trend"
            })
    void aSearchSurvivesPeggedCurrencies(String options) {
        Output fit = Output.fit(PPP + options);
        assertThat(fit.summary()).contains("fit without error");
        assertThat(fit.groups()).hasSize(155);
        assertThat(fit.table("selection").numbers("criterion")).doesNotContain(Double.NaN);
        assertThat(fit.estimates()).doesNotContain(Double.NaN);
    }

    @Test
    void dolsWithTrendsAndCovariatesIsTheDummyRegression() {
        Path data = Simulated.file("cointegrated-3 --units 10 --periods 30");
        Output fit = Output.fit(data + Simulated.options("cointegrated-3")
                + "--groups 1 --effects trend --leads-lags 1 --vcov classical");
        double[] expected = Outside.r("stats", """
                d <- read.csv('%s'); d$f <- factor(d$unit)
                at <- function(v, k) v[match(paste(d$unit, d$time + k), paste(d$unit, d$time))]
                changes <- function(k) cbind(at(d$x1, k) - at(d$x1, k - 1), at(d$x2, k) - at(d$x2, k - 1))
                d$z <- do.call(cbind, lapply(-1:1, changes))
                show(summary(lm(y ~ x1 + x2 + f * (time + x3 + z), d))$coef[2:3, 1:2])
                b <- c(%s, %s); one <- d[d$unit == 1, ]
                show(coef(lm(y - b[1] * x1 - b[2] * x2 ~ x3 + time, one))[2])
                """.formatted(data, fit.estimates()[0], fit.estimates()[1]));
        assertThat(new double[] {
                    fit.estimates()[0],
                    fit.estimates()[1],
                    fit.errors()[0],
                    fit.errors()[1],
                    fit.table("covariates").numbers("estimate_x3")[0]
                })
                .containsExactly(expected, within(1e-9));
    }

    /** In a long panel the paper's formula and the jackknife estimate the same variance, which checks its constants. */
    @ParameterizedTest
    @CsvSource({"unit,dols", "trend,dols", "unit,fm"})
    @Tag("long")
    void thePapersStandardErrorsAgreeWithTheJackknife(String effects, String correction) {
        String model = Simulated.file("cointegrated-4 --units 1500 --periods 300 --homogeneous")
                + Simulated.options("cointegrated-4")
                + "--groups 1 --kernel quadratic-spectral --bandwidth 4 --effects " + effects + " --bias-correction "
                + correction;
        assertThat(Output.fit(model + " --vcov paper").errors()[0])
                .isCloseTo(Output.fit(model).errors()[0], withinPercentage(10));
    }

    /** OLS is biased, which the jackknife's variance feels and the paper's does not, so here the scores are used. */
    @ParameterizedTest
    @CsvSource({"unit,0", "trend,1"})
    @Tag("long")
    void thePapersStandardErrorOfOlsIsTheSpreadOfTheScoresAtTheTruth(String effects, int degree) {
        Path data = Simulated.file("cointegrated-4 --units 1500 --periods 300 --homogeneous");
        double expected = Outside.r("stats", """
                d <- read.csv('%s')
                x <- qr.resid(qr(outer(1:300, 0:%d, '^')), matrix(d$x1, 300))
                show(sd(colSums(x * matrix(d$y - 0.9 * d$x1, 300))) * sqrt(1500) / sum(x^2))
                """.formatted(data, degree))[0];
        Output fit = Output.fit(data + Simulated.options("cointegrated-4")
                + "--groups 1 --kernel quadratic-spectral --bandwidth 4 --bias-correction none --vcov paper --effects "
                + effects);
        assertThat(fit.errors()[0]).isCloseTo(expected, withinPercentage(10));
    }

    @Test
    void enginesAgree() {
        Simulated.assertEnginesAgree(
                Simulated.fitArguments("cointegrated-3", 50, 40) + "--groups 3 --c-lambda 1000 --bias-correction fm");
    }

    @Test
    void optionsWithoutAUseAreRefused() {
        Run.of("fit " + PPP + "--bias-correction fm --leads-lags 2").refused("--leads-lags has no use");
        Run.of("fit " + PPP + "--factors 2").refused("--factors has no use in --model cointegrated");
        Run.of("fit " + PPP + "--bias-correction jackknife").refused("Choose from dols, fm, none");
        Run.of("fit " + PPP + "--leads-lags 12").refused("Too few periods", "--leads-lags");
    }

    @Test
    void theCovariatesErrorsAreNeweyWest() {
        Path data = Scratch.csv(Panels.linear(12, 40, 0, 1));
        Output fit = Output.fit(data
                + " --model cointegrated --unit unit --time time --y y --x x1 --stationary x2 --groups"
                + " 1 --bandwidth 4");
        assertThat(fit.table("covariates").numbers("std_error_x2")[0])
                .isCloseTo(
                        Outside.r(
                                "sandwich",
                                Text.format(
                                        "m <- lm(I(y - %s * x1) ~ x2, subset(read.csv('%s'), unit == 1));"
                                                + " show(sqrt(NeweyWest(m, 3, prewhite = FALSE, adjust = TRUE)[2, 2]))",
                                        fit.estimates()[0], data))[0],
                        within(1e-10));
    }
}
