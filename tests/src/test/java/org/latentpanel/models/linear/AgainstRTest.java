package org.latentpanel.models.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Scratch;

/** Estimates, covariances and tests beside R's lm and sandwich, on panels with gaps. */
class AgainstRTest {
    private static final Path GAPPY = Scratch.csv(Panels.linear(24, 16, 0.15, 1));
    private static final Path BALANCED = Scratch.csv(Panels.linear(24, 15, 0, 2));

    private static double[] inR(Path data, String script) {
        return Outside.r("sandwich", "d <- read.csv('" + data + "'); x <- c('x1', 'x2')\n" + script);
    }

    private static double[] estimatesAndErrors(Path data, String options) {
        return Output.fit(data + Panels.COLUMNS + "--groups 1 " + options).estimatesAndErrors();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "unit|classical|factor(unit)|vcov(m)",
                "twoway|classical|factor(unit) + factor(time)|vcov(m)",
                "trend|classical|factor(unit) * time|vcov(m)",
                "none|classical|0|vcov(m)",
                "twoway|robust|factor(unit) + factor(time)|vcovHC(m, 'HC1')",
                "unit|paper|factor(unit)|vcovCL(m, d$unit, type = 'HC0', cadjust = FALSE)"
            })
    void effectsAndSandwiches(String effects, String vcov, String dummies, String covariance) {
        assertThat(estimatesAndErrors(GAPPY, "--effects " + effects + " --vcov " + vcov))
                .containsExactly(
                        inR(
                                GAPPY,
                                "m <- lm(y ~ x1 + x2 + " + dummies + ", d); show(c(coef(m)[x], sqrt(diag(" + covariance
                                        + "))[x]))"),
                        within(1e-10));
    }

    @Test
    void hacIsNeweyWestWithinUnits() {
        assertThat(estimatesAndErrors(BALANCED, "--vcov hac --bandwidth 4"))
                .containsExactly(inR(BALANCED, """
                m <- lm(y ~ x1 + x2 + factor(unit), d)
                v <- vcovPL(m, cluster = d$unit, order.by = d$time, lag = 3, aggregate = FALSE, adjust = TRUE)
                show(c(coef(m)[x], sqrt(diag(v))[x]))"""), within(1e-10));
    }

    @ParameterizedTest
    @CsvSource({"unit,none", "unit,jackknife", "twoway,none", "twoway,jackknife"})
    void theClusterCovarianceIsARefitWithoutEachUnit(String effects, String correction) {
        Path data = effects.equals("unit") ? GAPPY : BALANCED;
        assertThat(estimatesAndErrors(data, "--effects " + effects + " --bias-correction " + correction))
                .containsExactly(
                        inR(data, """
                ols <- function(d) coef(lm(y ~ x1 + x2 + factor(unit) %s, d))[x]
                none <- ols
                jackknife <- function(d) {
                  early <- ave(d$time, d$unit, FUN = function(t) rank(t) <= length(t) %%/%% 2) == 1
                  2 * ols(d) - (ols(d[early, ]) + ols(d[!early, ])) / 2
                }
                fit <- %s
                rest <- sapply(1:24, function(i) fit(d[d$unit != i, ]))
                show(c(fit(d), sqrt(23 / 24 * rowSums((rest - rowMeans(rest))^2))))
                """.formatted(effects.equals("unit") ? "" : "+ factor(time)", correction)),
                        within(1e-10));
    }

    @Test
    void theAnalyticCorrectionIsTheDoubleSumOfAppendixD1() {
        assertThat(Arrays.copyOf(estimatesAndErrors(BALANCED, "--bias-correction analytic"), 2))
                .containsExactly(inR(BALANCED, """
                m <- lm(y ~ x1 + x2 + factor(unit), d)
                w <- sapply(x, function(v) d[[v]] - ave(d[[v]], d$unit))
                lead <- outer(d$time, d$time, '-')
                k <- outer(d$unit, d$unit, '==') * (lead >= 0) * pmax(0, 1 - lead / (2 * floor(15^0.25)))
                show(coef(m)[x] + solve(crossprod(w), t(w) %*% k %*% resid(m)) / 15)"""), within(1e-10));
    }

    @Test
    void waldTestsAndIntervals() {
        Output fit = Output.fit(GAPPY + Panels.COLUMNS + "--vcov classical --level 0.9 --test x1=1 --known-groups "
                + Panels.trueGroups(24));
        double[] expected = inR(GAPPY, """
                m <- lapply(0:2, function(g) lm(y ~ x1 + x2 + factor(unit), d[d$unit %% 3 == g, ]))
                b <- unlist(lapply(m, function(f) coef(f)[x]))
                v <- matrix(0, 6, 6)
                for (g in 1:3) v[2 * g - 1:0, 2 * g - 1:0] <- vcov(m[[g]])[x, x]
                r <- kronecker(rbind(c(1, -1, 0), c(0, 1, -1)), diag(2))
                f <- t(r %*% b) %*% solve(r %*% v %*% t(r), r %*% b) / 4
                show(c(2 * pt(-abs(b[3] - 1) / sqrt(v[3, 3]), df.residual(m[[2]])), f, confint(m[[1]], 'x1', 0.9)))""");
        assertThat(new double[] {
                    fit.table("tests").numbers("p_value")[1],
                    fit.table("tests").numbers("statistic")[5],
                    fit.table("coefficients").numbers("conf_low")[0],
                    fit.table("coefficients").numbers("conf_high")[0]
                })
                .containsExactly(expected, within(1e-9));
    }
}
