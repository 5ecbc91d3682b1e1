package org.latentpanel.models.interactive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Simulated;

class InteractiveTest {
    private static final String MODEL = " --unit unit --time time --model interactive --y y ";
    private static final String AS_PUBLISHED = MODEL + "--effects none --penalty-scale outcome ";
    private static final Path DYNAMIC = Simulated.file("interactive-3 --units 30 --periods 25 --error-spread 0.3");
    /** Matrices of N by T, and the pieces of a fit at given coefficients. */
    private static final String MATRICES = "d <- read.csv('" + DYNAMIC + "')\n" + """
            m <- function(v) t(matrix(v, 25)); Y <- m(d$y); X <- list(m(d$x1), m(d$x2))
            E <- function(b) Y - b[1] * X[[1]] - b[2] * X[[2]]; tr <- function(A) sum(diag(A))
            gram <- function(A, B) outer(1:2, 1:2, Vectorize(function(j, k) sum(A[[j]] * B[[k]])))
            parts <- function(b, f) { L <- E(b) %*% f; Mf <- diag(25) - tcrossprod(f); e <- E(b) %*% Mf
              G <- L %*% solve(crossprod(L)); Ml <- diag(30) - G %*% t(L); Z <- lapply(X, function(x) Ml %*% x %*% Mf)
              ahead <- outer(1:25, 1:25, function(t, s) s > t & s <= t + 3)
              list(Z = Z, e = e, Mf = Mf, B = sapply(X, function(x) sum(tcrossprod(f) * ahead * (t(e) %*% x)) +
                tr(diag(rowSums(e^2)) %*% Ml %*% x %*% f %*% t(G)) +
                tr(diag(colSums(e^2)) %*% Mf %*% t(x) %*% G %*% t(f)))) }
            raw <- optim(c(1, 0.25), function(b) sum(svd(E(b))$d[-(1:2)]^2), method = 'BFGS',
              control = list(reltol = 1e-16, ndeps = c(1e-5, 1e-5)))$par
            p <- parts(raw, svd(E(raw), 0, 2)$v); corrected <- raw + solve(gram(p$Z, p$Z), p$B)
            """;

    @ParameterizedTest
    @CsvSource({"twoway,-0.478788,0.402017", "none,-0.634291,0.440173"})
    void cigarettes(String effects, double price, double income) {
        assertThat(Output.fit(Outside.reference("data/cigar.csv")
                                + " --model interactive --unit state --time year --y log(sales) --x"
                                + " log(price/cpi),log(ndi/cpi) --factors 2 --bias-correction none --effects "
                                + effects)
                        .estimates())
                .containsExactly(new double[] {price, income}, within(6e-7));
    }

    @Test
    void theCorrectionIsThatOfMoonAndWeidnersTraces() {
        assertThat(Output.fit(DYNAMIC + AS_PUBLISHED + "--x x1,x2 --factors 2").estimates())
                .containsExactly(Outside.r("stats", MATRICES + "show(corrected)"), within(1e-6));
    }

    /** R minimises equation 2.6 by alternating its two soft thresholds. */
    @Test
    void theLassoSolvesThePapersProblem() {
        Output fit = Output.fit(DYNAMIC + AS_PUBLISHED
                + "--x x1,x2 --max-factors 2 --tuning rule-of-thumb --c-gamma 0.5 --standardize none --tolerance 1e-8");
        assertThat(fit.table("coefficients").numbers("classo_estimate"))
                .containsExactly(Outside.r("stats", MATRICES + """
                Fhat <- crossprod(E(corrected)) %*% svd(E(corrected), 0, 2)$v * 5 / 750; tau <- colSums(Fhat^2) / 25
                g <- 0.5 * mean((Y - mean(Y))^2) / sqrt(750) / log(750); b <- corrected
                for (i in 1:500) {
                  L <- E(b) %*% Fhat %*% diag(1 / colSums(Fhat^2))
                  cut <- 750 * g * tau[1]^2 / sqrt(30) / tau^2 / 2 / colSums(Fhat^2)
                  L <- L %*% diag(pmax(0, 1 - cut / sqrt(colSums(L^2))))
                  for (k in 1:2) { s <- sum(X[[k]] * (E(b) - L %*% t(Fhat))) + b[k] * sum(X[[k]]^2)
                    b[k] <- sign(s) * max(0, abs(s) - 750 * g / corrected[k]^2 / 2) / sum(X[[k]]^2) } }
                show(b)
                """), within(1e-6));
    }

    @Test
    void theCorrectedLassoFollowsCorollary34() {
        Output fit = Output.fit(
                DYNAMIC + AS_PUBLISHED + "--x x1,x2 --factors 2 --select regressors --estimator lasso --tuning"
                        + " rule-of-thumb --c-gamma 0.1 --tolerance 1e-8");
        double[] expected = Outside.r(
                "stats",
                MATRICES + "b <- c("
                        + String.join(",", fit.table("coefficients").texts("classo_estimate")) + ")\n" + """
                p <- parts(b, svd(E(corrected), 0, 2)$v); D <- gram(lapply(X, function(x) x %*% p$Mf), X)
                W <- gram(p$Z, p$Z); A <- diag(2) + solve(W, D - W); S <- lapply(p$Z, function(z) z * p$e)
                show(c(b + solve(D, p$B), sqrt(diag(solve(D, t(A)) %*% gram(S, S) %*% A %*% solve(D)))))
                """);
        // We weigh loadings by the first fit's eigenvalues, as the paper's H does, and R by the Lasso's own.
        assertThat(DoubleStream.concat(Arrays.stream(fit.estimates()), Arrays.stream(fit.errors()))
                        .toArray())
                .containsExactly(expected, within(5e-4));
    }

    @Test
    void regressorsAndFactorsAreSelectedOnBothEnginesInAnyUnits() {
        String arguments = Simulated.fitArguments("interactive-4", 80, 60) + "--max-factors 4";
        Output fit = Simulated.assertEnginesAgree(arguments);
        assertThat(fit.estimates()).containsExactly(new double[] {1, 1, 0, 0, 0}, within(0.12));
        assertThat(fit.table("coefficients").texts("std_error")).endsWith("", "", "");
        assertThat(fit.json().get("factors").asInt()).isEqualTo(2);
        assertThat(Output.fit(arguments.replace("--y y", "--y 1000*y").replace("x1,", "1000*x1,"))
                        .table("coefficients")
                        .numbers("classo_estimate")[0])
                .isCloseTo(fit.table("coefficients").numbers("classo_estimate")[0], within(1e-6));
        double[] residuals = fit.predict(arguments.split(" ")[0]).numbers("residual");
        assertThat(Vectors.dot(residuals, residuals) / residuals.length)
                .isCloseTo(6.5 * 78 * 58 / 4800, withinPercentage(7));
    }

    @Test
    void everyMethodCountsTheFactorsOfAPureFactorModel() {
        Output fit = Output.fit(Simulated.fitArguments("interactive-1", 100, 100));
        assertThat(fit.json().get("factors").asInt()).isEqualTo(2);
        assertThat(fit.table("factor_counts").texts("factors")).hasSize(7).containsOnly("2");
        assertThat(fit.estimates()).isEmpty();
    }

    @Test
    void twoStagesSeeThroughSeriallyCorrelatedErrors() {
        String arguments = Simulated.file("interactive-2 --units 60 --periods 60 --error-ar 0.8")
                + Simulated.options("interactive-2");
        assertThat(Output.fit(arguments).json().get("factors").asInt()).isGreaterThan(2);
        Output fit = Output.fit(arguments + "--two-stage");
        assertThat(fit.json().get("factors").asInt()).isEqualTo(2);
        assertThat(fit.estimates()).containsExactly(new double[] {1, 1}, within(0.08));
    }

    @Test
    void optionsWithoutAUseAreRefused() {
        String command = "fit " + DYNAMIC + AS_PUBLISHED + "--x x1,x2 ";
        Run.of(command + "--groups 2").refused("--groups has no use");
        Run.of(command + "--select none").refused("Pass --factors");
        Run.of(command + "--factors 2 --grid 10").refused("without selection");
        Run.of(command + "--estimator lasso --vcov hac").refused("Choose from paper");
        Run.of(command.replace("x2", "2*x1")).refused("collinear");
    }
}
