package org.latentpanel.fitting.checks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.Lists;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

class ChecksTest {
    private static Output sample(String name, String options) {
        return Output.fit(Run.sample("tables/" + name) + " --unit id --time year --y y " + options);
    }

    private static double statistic(Output fit, String check) {
        return fit.check(check).numbers("statistic")[0];
    }

    /** The figures of Stata's xthst. */
    @ParameterizedTest
    @CsvSource({"'',6.327777", "',lag(diff(log_rgdpo))',2.957164"})
    void delta(String further, double expected) {
        Output fit = Output.fit(Outside.reference("data/pwt8-sample.csv")
                + " --unit id --time year --y diff(log_rgdpo) --x log_hc,log_ck,log_ngd" + further);
        assertThat(statistic(fit, "equal slopes: Delta")).isCloseTo(expected, within(1e-6));
    }

    /** The figures of R's plm. */
    @Test
    void dependenceAndCommonCorrelatedEffects() {
        String model =
                Outside.reference("data/house-prices.csv") + " --unit names --time year --y log(price) --x log(income)";
        Output within = Output.fit(model);
        assertThat(statistic(within, "dependence: pooled CD")).isCloseTo(47.8774804, within(1e-7));
        assertThat(within.run().err()).contains("move together", "--effects cce");
        Output cce = Output.fit(model + " --effects cce --groups 1");
        assertThat(cce.estimates()[0]).isCloseTo(1.1994065, within(1e-7));
        assertThat(StatUtils.mean(cce.table("units").numbers("estimate_log(income)")))
                .isCloseTo(1.1354048, within(1e-7));
    }

    @Test
    void dependenceInAnUnbalancedPanelAndTheLmTest() {
        Path data = Scratch.csv(Panels.linear(25, 15, 0.2, 1));
        Output fit = Output.fit(data + Panels.COLUMNS + "--groups 1");
        double[] expected = Outside.r("stats", """
    d <- read.csv('%s'); d$e <- resid(lm(y ~ x1 + x2 + factor(unit), d))
    e <- tapply(d$e, d[c('time', 'unit')], sum); low <- lower.tri(diag(25))
    show(sum((sqrt(crossprod(!is.na(e))) * cor(e, use = 'pairwise'))[low]) / sqrt(sum(low)))
    """.formatted(data));
        assertThat(statistic(fit, "dependence: pooled CD")).isCloseTo(expected[0], within(1e-9));

        Path savings = Outside.reference("data/saving.csv");
        double[] lm = Outside.r("stats", """
    d <- read.csv('%s'); x <- c('lagsavings', 'cpi', 'interest', 'gdp')
    d$e <- resid(lm(reformulate(c(x, 'factor(code)'), 'savings'), d))
    m <- unlist(lapply(split(d, d$code), function(u) {
      h <- tcrossprod(qr.Q(qr(scale(u[x])))); u$e * (h * lower.tri(h)) %%*%% u$e }))
    show(sum(m) / sqrt(sum(m^2)))
    """.formatted(savings));
        Output pooled =
                Output.fit(savings + " --unit code --time year --y savings --x lagsavings,cpi,interest,gdp --groups 1");
        assertThat(statistic(pooled, "more groups: LM")).isCloseTo(lm[0], within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " --refine none"})
    void unevenSpacingDoesNotHidePersistence(String procedure) {
        Output fit = sample("uneven-false-groups.csv", "--x x" + procedure);
        assertThat(fit.json().get("groups").asInt()).isOne();
        assertThat(statistic(fit, "persistence")).isGreaterThan(0.6);
    }

    @Test
    void aGrossCellIsNamedAndDoesNotSteer() {
        Output kept = sample("outlier-y.csv", "--x x");
        assertThat(kept.structure()).isEqualTo("groups");
        assertThat(kept.run().err()).contains("'y' is -999 for unit '1' in period 2005", "--outliers drop");
        assertThat(kept.table("outliers").rows()).hasSize(1);
        assertThat(kept.groups().get("1"))
                .isEqualTo(kept.groups().get("2"))
                .isNotEqualTo(kept.groups().get("20"));
        assertThat(kept.estimates()).containsExactly(new double[] {0.44, 1.5}, within(0.05));

        Output dropped = sample("outlier-y.csv", "--x x --outliers drop --refine none");
        assertThat(dropped.run().out()).contains("1 row with a gross cell", "399 observations");
        dropped.assertAgreesWith(sample("outlier-y.csv", "--x x --missing=-999 --refine none"));
    }

    @Test
    void aGrossCellOfARegressorThatInstrumentsItselfCountsOnce() {
        Output fit = Output.fit(Scratch.csv(Panels.edit(
                        Panels.linear(30, 40, 0, 5),
                        cells -> cells[3] = cells[0].equals("7") && cells[1].equals("9") ? "500" : cells[3]))
                + Panels.COLUMNS + "--groups 1 --model gmm --instruments diff(x1),diff(x2)");
        assertThat(Lists.map(fit.table("outliers").rows(), row -> row[0] + " " + row[1] + " " + row[2]))
                .containsExactlyInAnyOrder("7 9 diff(x1)", "7 10 diff(x1)");
    }

    @Test
    void aSlipInATrendIsFoundAndADummyIsNot() {
        Output fit = Output.fit(Scratch.csv(Panels.edit(Panels.linear(30, 40, 0, 5), cells -> {
                    int time = Integer.parseInt(cells[1]);
                    cells[3] = ""
                            + (5 * time + Double.parseDouble(cells[3]) + (cells[0].equals("7") && time == 9 ? 60 : 0));
                    cells[4] = time == 1 + Integer.parseInt(cells[0]) ? "1" : "0";
                }))
                + Panels.COLUMNS + "--groups 1");
        assertThat(Lists.map(fit.table("outliers").rows(), row -> row[0] + " " + row[1] + " " + row[2]))
                .containsExactly("7 9 x1");
    }

    @Test
    void aSharedShockIsReportedAndRemoved() {
        assertThat(sample("shared-shock.csv", "--x x").failedChecks()).containsExactly("dependence: CD");
        Output fit = sample("shared-shock.csv", "--x x --effects cce");
        assertThat(fit.structure()).isEqualTo("homogeneous");
        assertThat(fit.estimates()[0]).isCloseTo(1.02, within(0.01));
        assertThat(fit.run().err()).isEmpty();
    }

    @Test
    void weakEvidenceAndOtherCriteriaAreShown() {
        Output fit = sample("overlap.csv", "--x x");
        assertThat(statistic(fit, "equal slopes: F")).isCloseTo(1.38, within(0.005));
        assertThat(fit.check("equal slopes: F").numbers("p_value")[0]).isCloseTo(0.034, within(0.0005));
        assertThat(fit.summary())
                .contains("--ic paper would choose K = "
                        + sample("overlap.csv", "--x x --ic paper").json().get("groups"));
    }

    @Test
    void seedsGiveOneAnswerOrAWarning() {
        String model = "--x x,z --effects twoway --seed ";
        Output first = sample("seed-dependent.csv", model + 1);
        assertThat(first.structure()).isIn("spread", "bands");
        for (int seed = 2; seed <= 3; seed++) {
            assertThat(sample("seed-dependent.csv", model + seed).estimates())
                    .containsExactly(first.estimates(), within(1e-6));
        }
        assertThat(sample("seed-dependent.csv", model + "1 --refine none").failedChecks())
                .contains("other starts");
    }

    @Test
    void aSpuriousRelationIsToldFromACointegratedOne() {
        Path data = Simulated.file("cointegrated-1 --units 50 --periods 40");
        String model = data + " --unit unit --time time --model cointegrated ";
        assertThat(Output.fit(model + "--y y --x x1,x2").failedChecks()).isEmpty();
        assertThat(Output.fit(model + "--y x1 --x x2").failedChecks()).contains("stationary residuals");
    }
}
