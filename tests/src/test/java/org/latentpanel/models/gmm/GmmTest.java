package org.latentpanel.models.gmm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Simulated;

class GmmTest {
    private static final Path DATA = Simulated.file("gmm-2 --units 40 --periods 12 --homogeneous");
    private static final String MODEL = DATA + Simulated.options("gmm-2") + "--groups 1 ";
    private static final String DIFFERENCED = "l <- read.csv('" + DATA
            + "'); d <- as.data.frame(apply(l, 2, diff))[l$time[-1] > 1, ]; d$id <- l$unit[l$time > 1]\n";
    /** Each function takes the rows to use. */
    private static final String MOMENTS = DIFFERENCED + """
            Z <- as.matrix(d[c('z1', 'z2', 'x2')]); X <- as.matrix(d[c('x1', 'x2')]); all <- d$id > 0
            H <- outer(d$id, d$id, '==') * toeplitz(c(2, -1, rep(0, nrow(d) - 2)))
            gmm <- function(S, r) { Q <- crossprod(Z[r, ], X[r, ])
              solve(t(Q) %*% solve(S, Q), t(Q) %*% solve(S, crossprod(Z[r, ], d$y[r]))) }
            one <- function(r) gmm(t(Z[r, ]) %*% H[r, r] %*% Z[r, ], r)
            identity <- function(r) gmm(diag(3), r)
            S <- function(r) crossprod(rowsum(Z[r, ] * c(d$y[r] - X[r, ] %*% one(all)), d$id[r]))
            two <- function(r) gmm(S(r), r)
            """;

    private static double[] estimatesAndErrors(Output fit) {
        return DoubleStream.concat(Arrays.stream(fit.estimates()), Arrays.stream(fit.errors()))
                .toArray();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"classical|vcov(m)", "paper|vcovCL(m, d$id, type = 'HC0', cadjust = FALSE)"})
    void twoStageLeastSquaresIsIvreg(String vcov, String covariance) {
        Output fit = Output.fit(MODEL + "--weights tsls --vcov " + vcov);
        assertThat(DoubleStream.concat(
                                Arrays.stream(estimatesAndErrors(fit)),
                                Arrays.stream(fit.table("diagnostics").numbers("first_stage_f")))
                        .toArray())
                .containsExactly(
                        Outside.r(
                                "AER",
                                DIFFERENCED
                                        + "m <- ivreg(y ~ x1 + x2 - 1 | z1 + z2 + x2 - 1, data ="
                                        + " d)\nshow(c(coef(m), sqrt(diag("
                                        + covariance + ")), summary(m, diagnostics = TRUE)$diagnostics[1, 3]))"),
                        within(1e-8));
    }

    @ParameterizedTest
    @CsvSource({"identity,identity", "one-step,one", "two-step,two"})
    void weightsAndTheJackknifeAreThoseOfTheMatrixFormulas(String weights, String function) {
        assertThat(estimatesAndErrors(Output.fit(MODEL + "--weights " + weights)))
                .containsExactly(Outside.r("stats", MOMENTS + """
                rest <- sapply(1:40, function(i) %1$s(d$id != i))
                show(c(%1$s(all), sqrt(39 / 40 * rowSums((rest - rowMeans(rest))^2))))
                """.formatted(function)), within(1e-9));
    }

    @Test
    void hansensTestAndTheCorrectionOfAppendixD2() {
        Output fit = Output.fit(MODEL + "--weights identity --standardize none --bias-correction analytic");
        double[] expected = Outside.r("stats", MOMENTS + """
                A <- 0; q <- 0; B <- 0; k <- toeplitz(pmax(0, 1 - 0:10 / 2))
                for (i in 1:40) { r <- d$id == i; Q <- crossprod(Z[r, ], X[r, ])
                  A <- A + crossprod(Q); q <- q + t(Q) %*% crossprod(Z[r, ], d$y[r])
                  B <- B + t(X[r, ]) %*% (k * tcrossprod(Z[r, ])) %*% (d$y[r] - X[r, ] %*% identity(all)) }
                show(solve(A, q - B))
                """);
        assertThat(fit.table("coefficients").numbers("classo_estimate")).containsExactly(expected, within(1e-9));
        assertThat(Output.fit(MODEL).table("diagnostics").numbers("j_p_value"))
                .containsExactly(
                        Outside.r(
                                "stats",
                                MOMENTS + "g <- crossprod(Z, d$y - X %*% two(all)); show(1 - pchisq(t(g) %*%"
                                        + " solve(S(all), g), 1))"),
                        within(1e-9));
    }

    @Test
    void enginesAgreeAndAnInstrumentsUnitsDoNotMatter() {
        String arguments = Simulated.fitArguments("gmm-3", 90, 30) + "--groups 3 --c-lambda 0.8";
        Output.fit(arguments.replace("diff(x3)", "1000*diff(x3)"))
                .assertAgreesWith(Simulated.assertEnginesAgree(arguments));
    }

    @Test
    void exactIdentificationClassifiesToo() {
        Output fit = Output.fit(Simulated.fitArguments("gmm-2", 100, 60).replace("diff(z2),", ""));
        assertThat(fit.summary()).contains("Choice of K: 3", "exactly identified");
    }

    @Test
    void badInstrumentsAreNamed() {
        Run.of("fit " + MODEL.replace("diff(z1),diff(z2),", "")).refused("Too few instruments", "1 for 2 regressors");
        Run.of("fit " + MODEL.replace("diff(z2)", "2*diff(z1)")).refused("'2*diff(z1)' is zero, or collinear");
        assertThat(Output.fit(MODEL.replace("diff(z1),diff(z2)", "lag(x2,3)"))
                        .run()
                        .err())
                .contains("instruments are weak");
    }
}
