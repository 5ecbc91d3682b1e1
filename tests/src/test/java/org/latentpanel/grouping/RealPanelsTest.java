package org.latentpanel.grouping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.testing.Audit;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;

/** The default on real panels. {@code tests/benchmark real} has many more. */
class RealPanelsTest {
    private static final String OKUN = "--y diff(log(emp)) --x diff(log(rgdpna)) --effects twoway ";

    private static Output audited(String file, String arguments) {
        Output fit = Output.fit(Outside.reference("data/" + file) + " " + arguments);
        assertThat(Audit.of(fit)).isEmpty();
        return fit;
    }

    @Test
    void theReadmesVerdictSurvives() {
        Output fit = Output.fit(Run.GROWTH + OKUN);
        assertThat(fit.structure()).isEqualTo("bands");
        assertThat(fit.failedChecks()).contains("interpolation", "slopes and precision", "slopes over time");
        assertThat(Audit.of(fit)).isEmpty();
        assertThat((fit.run().out() + fit.run().err()).lines().count()).isLessThan(35);
        assertThat(Scratch.read(fit.folder().resolve("report.html"))).contains("doubtful: 1 or 2");
        String precise = Arrays.stream(mostPreciseTenth())
                .map(code -> "isocode!=\"" + code + "\"")
                .collect(Collectors.joining("&"));
        for (String change :
                List.of("--where year<=1987", "--where year>1987", "--errors independent", "--where " + precise)) {
            assertThat(Output.fit(Run.GROWTH + OKUN + change).structure())
                    .as(change)
                    .isEqualTo("bands");
        }
    }

    /** By the standard errors of the countries' own regressions, in R. */
    private static String[] mostPreciseTenth() {
        Path file = Run.ROOT.resolve("examples/data/pwt-growth.csv");
        List<String> codes = Csv.read(file).texts("isocode");
        return Arrays.stream(Outside.r("stats", """
                        d <- read.csv('%s'); s <- split(d, d$isocode)
                        e <- sapply(s, function(u) { y <- diff(log(u$emp)); x <- diff(log(u$rgdpna))
                          if (sum(!is.na(x + y)) > 3) coef(summary(lm(y ~ x)))[2, 2] else NA })
                        show(match(names(sort(e))[1:18], d$isocode))
                        """.formatted(file)))
                .mapToObj(row -> codes.get((int) row - 1))
                .toArray(String[]::new);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cce", "twoway"})
    void housePricesKeepAnElasticityNearOne(String effects) {
        Output fit = audited(
                "house-prices.csv",
                "--unit names --time year --y log(price) --x log(income) --model cointegrated --effects " + effects);
        assertThat(fit.estimates()[0]).isCloseTo(1.1, within(0.6));
    }

    @Test
    void levelsAreAnsweredInLevels() {
        Output fit = audited("gapminder.tsv", "--unit country --time year --y lifeExp --x log(gdpPercap)");
        assertThat(fit.structure()).isEqualTo("undecided");
        assertThat(fit.estimates()[0]).isCloseTo(9.8, within(2.1));
        assertThat(fit.table("coefficients").numbers("mean_group_estimate")[0]).isCloseTo(11.8, within(0.05));
    }

    @Test
    void aSlopeThatFewUnitsIdentifyHasItsStandardError() {
        Output fit = audited(
                "wages.csv", "--unit id --time year --y log(wage) --x experience,experience^2,weeks,union==\"yes\"");
        assertThat(fit.errors()[3]).isCloseTo(0.018, within(0.002));
    }

    @Test
    void rareChangesOfADummyAreNoLagOfTheOutcome() {
        assertThat(audited("participation.csv", "--unit ID --time TIME --y diff(LFP) --x diff(KID1) --groups 1..2")
                        .summary())
                .doesNotContain("is a lag of the outcome");
    }
}
