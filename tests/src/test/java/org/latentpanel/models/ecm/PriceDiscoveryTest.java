package org.latentpanel.models.ecm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Simulated;

/** The decompositions and shares beside their textbook formulas, from a unit's regression in R. */
class PriceDiscoveryTest {
    @Test
    void transitoryPartsAndInformationShares() {
        Path data = Simulated.file("ecm-quotes --units 10 --periods 200");
        Output fit = Output.fit(
                data + " --model ecm --unit unit --time time --variables bid,ask --rank 1 --lags 1 --groups 1");
        double[] expected = Outside.r("stats", """
                p <- as.matrix(subset(read.csv('%s'), unit == 1)[c('bid', 'ask')]); b <- c(1, %s)
                m <- lm(diff(p) ~ I(head(p, -1) %%*%% b)); a <- coef(m)[2, ]; o <- crossprod(resid(m))
                psi <- c(-a[2], a[1])
                share <- function(k) (psi[k] %%*%% t(chol(o[k, k])))^2 / c(psi %%*%% o %%*%% psi)
                show(c(share(1:2)[1], share(2:1)[1], share(2:1)[2], share(1:2)[2]))
                show(c(b / sum(b * b), a / sum(b * a)) * sum(b * p[1, ]))""".formatted(data, fit.estimates()[0]));
        Csv shares = fit.table("shares").where("unit", "1");
        assertThat(shares.numbers("share_first")).containsExactly(Arrays.copyOfRange(expected, 0, 2), within(1e-6));
        assertThat(shares.numbers("share_last")).containsExactly(Arrays.copyOfRange(expected, 2, 4), within(1e-6));
        Csv parts = fit.table("transitory");
        assertThat(Stream.of("beta_bid", "beta_ask", "gonzalo_granger_bid", "gonzalo_granger_ask")
                        .mapToDouble(name -> parts.numbers(name)[0])
                        .toArray())
                .containsExactly(Arrays.copyOfRange(expected, 4, 8), within(1e-8));
    }
}
