package org.latentpanel.models.ecm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

class EcmTest {
    private static final String ECM = " --unit unit --time time --model ecm ";
    private static final Path DATA = Simulated.file("ecm-1 --units 10 --periods 80");

    /** Five variables: the three of a design, and two of a second draw. */
    private static Path fiveVariables() {
        List<String> second = Scratch.read(Simulated.file("ecm-3 --units 10 --periods 80 --seed 2"))
                .lines()
                .toList();
        List<String> first = Scratch.read(DATA).lines().toList();
        return Scratch.csv(IntStream.range(0, first.size())
                .mapToObj(i -> first.get(i)
                        + (i == 0
                                ? ",y4,y5"
                                : "," + second.get(i).split(",")[2] + ","
                                        + second.get(i).split(",")[4]))
                .toList());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"y1,y2,y3|2|2", "y1,y2,y3|1|3", "y2,y3|1|4", "y1,y2,y4,y3,y5|3|2"})
    void aUnitsEstimatesAreThoseOfUrca(String variables, int rank, int lags) {
        Path data = fiveVariables();
        Output fit = Output.fit(data + ECM + "--effects unit --groups 1 --variables " + variables + " --rank " + rank
                + " --lags " + lags);
        assertThat(ownEstimates(fit))
                .containsExactly(Outside.r("urca", """
                d <- read.csv('%s'); y <- d[d$unit == 7, strsplit('%s', ',')[[1]]]; r <- %d
                m <- ca.jo(y, type = 'trace', ecdet = 'none', K = %d, spec = 'transitory'); v <- cajorls(m, r)
                show(c(m@lambda, rev(m@teststat), coef(v$rlm)[1:r, ], v$beta[-(1:r), ]))
                """.formatted(data, variables, rank, lags)), within(1e-6));
    }

    /** Unit 7's eigenvalues, trace statistics, α and b. */
    private static double[] ownEstimates(Output fit) {
        Csv units = fit.table("units").where("unit", "7");
        return Stream.concat(
                        Arrays.stream(fit.table("johansen")
                                        .where("unit", "7")
                                        .rows()
                                        .get(0))
                                .skip(1),
                        units.header().stream()
                                .filter(name -> name.startsWith("estimate_"))
                                .map(name -> units.texts(name).get(0)))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    /** urca always has a constant and a lagged change. */
    @Test
    void withoutThemTheyAreCanonicalCorrelations() {
        assertThat(ownEstimates(Output.fit(DATA + Simulated.options("ecm-1") + "--groups 1")))
                .containsExactly(Outside.r("stats", """
                d <- read.csv('%s'); y <- as.matrix(d[d$unit == 7, 3:5])
                m <- cancor(y[-80, ], diff(y), xcenter = FALSE, ycenter = FALSE)
                b <- m$xcoef[, 1:2] %%*%% solve(m$xcoef[1:2, 1:2])
                show(c(m$cor^2, -79 * rev(cumsum(rev(log(1 - m$cor^2)))), qr.solve(y[-80, ] %%*%% b, diff(y)), b[3, ]))
                """.formatted(DATA)), within(1e-6));
    }

    @Test
    void theIteratedEstimatorMaximisesThePooledLikelihood() {
        Path data = Simulated.file("ecm-1 --units 10 --periods 60 --homogeneous");
        assertThat(Output.fit(data + Simulated.options("ecm-1") + "--groups 1 --bias-correction none --tolerance 1e-9")
                        .estimates())
                .containsExactly(Outside.r("stats", """
                d <- read.csv('%s'); units <- lapply(split(d[3:5], d$unit), as.matrix)
                f <- function(b) sum(sapply(units, function(y)
                  log(det(crossprod(qr.resid(qr(y[-60, ] %%*%% rbind(diag(2), b)), diff(y)))))))
                exact <- list(reltol = 1e-15, ndeps = c(1e-6, 1e-6))
                show(optim(c(-1 / 3, -1), f, method = 'BFGS', control = exact)$par)
                """.formatted(data)), within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"none", "unit"})
    @Tag("long")
    void theTraceTestsHaveTheirSizeAndSuggestTheRank(String effects) {
        Output fit = Output.fit(Simulated.file("ecm-1 --units 1000 --periods 150") + ECM
                + "--variables y1,y2,y3 --groups 1 --factors 0 --effects " + effects);
        assertThat(fit.run().out()).contains("2 (suggested)");
        assertThat(fit.table("ranks").numbers("share_rejecting")[2]).isBetween(0.03, 0.07);
        Path walks = Simulated.file("cointegrated-1 --units 1000 --periods 150");
        assertThat(Output.fit(walks + ECM + "--variables y,x1,x2 --rank 1 --groups 1 --factors 0 --effects " + effects
                                + " --bias-correction none")
                        .table("ranks")
                        .numbers("share_rejecting")[0])
                .isGreaterThan(0.9);
        Run.of("fit " + walks + ECM + "--variables x1,x2 --effects " + effects)
                .refused("look not cointegrated", "--rank");
    }

    @Test
    void theEfficientPriceIsRecovered() {
        Path data = Simulated.file("ecm-quotes --units 30 --periods 390");
        Output fit = Output.fit(data + Simulated.options("ecm-quotes") + "--factors 0");
        assertThat(fit.estimates()).containsExactly(new double[] {-1, -1.2, -0.8}, within(0.02));
        assertThat(fit.table("weights").numbers("beta"))
                .containsExactly(new double[] {0.5, 0.5, 1.2 / 2.2, 1 / 2.2, 0.8 / 1.8, 1 / 1.8}, within(0.005));
        Csv prices = fit.table("prices");
        Csv quotes = Csv.read(data);
        assertThat(prices.numbers("beta")).containsExactly(quotes.numbers("efficient"), within(0.25));
        double onBid = fit.table("adjustment").numbers("alpha_bid:bid")[0];
        double onAsk = fit.table("adjustment").numbers("alpha_ask:bid")[0];
        assertThat(prices.numbers("gonzalo_granger")[9])
                .isCloseTo(
                        (onAsk * quotes.numbers("bid")[9] - onBid * quotes.numbers("ask")[9]) / (onAsk - onBid),
                        within(1e-9));
    }

    @Test
    void enginesAgree() {
        Output fit = Simulated.assertEnginesAgree(
                Simulated.fitArguments("ecm-2", 40, 50) + "--groups 2 --c-lambda 0.1 --tolerance 0.001");
        assertThat(fit.json().get("factors").asInt()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"information", "equal"})
    void aSmallMonteCarloIsNearThePublishedOne(String weighting) {
        Csv results = Simulated.monteCarlo(
                "ecm-1 --units 40 --periods 50 --replications 20 --groups 2 --c-lambda 0.1 --weighting " + weighting);
        assertThat(Simulated.value(results, "misclassified", "")).isLessThan(weighting.equals("equal") ? 0.25 : 0.0157);
    }

    @Test
    void badInputSaysWhatToChange() {
        Run.of("fit " + DATA + ECM + "--variables y1,y3,true_group --rank 1")
                .refused("'true_group' is constant", "Remove it");
        Run.of("fit " + DATA + ECM + "--variables y1,y3,2*y1 --rank 1").refused("collinear");
        Run.of("fit " + DATA + ECM + "--variables y1,y2,y3 --rank 3").refused("from 1 to 2");
        Run.of("fit " + DATA + ECM + "--variables y1,y2,y3 --rank 0").refused("from 1 to 2");
        Run.of("fit " + DATA + ECM + "--variables y1").refused("from 2 to");
        Run.of("fit " + fiveVariables() + ECM + "--variables y5,y2,y3 --rank 1")
                .refused("cannot be normalised on 'y5'", "--variables y");
    }

    /** Ten of these currencies stop moving by 1977, and fit b = 0 without error. */
    @ParameterizedTest
    @ValueSource(strings = {"dols", "none"})
    void nearlyPeggedCurrenciesDoNotOutweighTheRest(String correction) {
        Path all = Run.ROOT.resolve("examples/data/pwt-ppp.csv");
        Path floating = Scratch.csv(Scratch.read(all)
                .lines()
                .filter(line -> !line.matches(".*\"(AIA|ATG|BLZ|BRB|DMA|GRD|KNA|LCA|MSR|VCT)\".*"))
                .toList());
        String model = " --model ecm --unit isocode --time year --variables log_rate,log_price_ratio --effects"
                + " unit --rank 1 --groups 1 --bias-correction " + correction;
        Output without = Output.fit(floating + model);
        assertThat(Output.fit(all + model).estimates())
                .containsExactly(without.estimates(), within(without.errors()[0]));
    }

    @Test
    void aUnitWithAConstantVariableIsKeptAndCounted() {
        List<String> lines = Panels.edit(
                Scratch.read(DATA).lines().toList(), cells -> cells[3] = cells[0].equals("4") ? "1" : cells[3]);
        Output fit = Output.fit(Scratch.csv(lines) + Simulated.options("ecm-1") + "--groups 2");
        assertThat(fit.run().err()).contains("In 1 unit no regressor varies, or the data are too degenerate");
        assertThat(fit.table("adjustment").where("unit", "4").numbers("alpha_y1:y1")[0])
                .isNaN();
        assertThat(Arrays.stream(fit.errors())).allMatch(Double::isFinite);
    }
}
