package org.latentpanel.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.Lists;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

/** The verdict, and rough data, in the models beyond least squares. docs/validation.csv has the same at length. */
class EveryModelTest {
    @ParameterizedTest
    @CsvSource({
        "gmm-2,--homogeneous --error-ar 0.5,verdict,homogeneous",
        "gmm-2,--homogeneous --slope-spread 0.4,verdict,spread",
        "time-varying-1,--error-ar 0.93,K,3",
        "time-varying-1,--homogeneous --error-ar 0.8,K,1",
        "poisson-1,--homogeneous --slope-spread 0.3,verdict,spread",
        "grouped-effects-volatile,--homogeneous,K,1",
        "common-trends-1,--error-spread 0.7,factors,2"
    })
    void mostDrawsGive(String design, String departures, String measure, String value) {
        String size = " --units 60 --periods " + (design.startsWith("grouped") ? 10 : 40);
        Csv results = Simulated.monteCarlo(design + " " + departures + size + " --replications 5 --groups 1.."
                + (value.equals("3") || measure.equals("factors") ? 4 : 3));
        assertThat(Simulated.value(results, measure, value)).isGreaterThanOrEqualTo(0.8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gmm-2", "time-varying-1", "poisson-1", "logit-1", "grouped-effects-1"})
    void clearTypesAreCalledTypes(String design) {
        assertThat(Output.fit(Simulated.fitArguments(design, 80, 50) + "--groups 1..3")
                        .structure())
                .isEqualTo("groups");
    }

    @Test
    void threeCurvesAreThree() {
        Path data = Outside.reference("data/three-curves.csv");
        Map<String, String> found = Output.fit(data + " --model time-varying --unit i --time t --y y --x a")
                .groups();
        Csv table = Csv.read(data);
        List<String> truth = table.texts("g");
        List<String> units = table.texts("i");
        assertThat(Set.copyOf(found.values())).hasSize(3);
        assertThat(Set.copyOf(Lists.of(units.size(), row -> truth.get(row) + found.get(units.get(row)))))
                .hasSize(3);
    }

    @Test
    @Tag("long")
    void noisyUnitsAreNoFactors() {
        Path data = Simulated.file("interactive-2 --units 100 --periods 36 --error-spread 0.7");
        String model = data + Simulated.options("interactive-2");
        Output fit = Simulated.assertEnginesAgree(model);
        assertThat(fit.json().get("factors").asInt()).isEqualTo(2);
        assertThat(fit.summary()).contains("each unit's precision");
        assertThat(Output.fit(model + "--refine none").json().get("factors").asInt())
                .isGreaterThan(2);
        assertThat(Output.fit(model + "--max-factors 2").failedChecks()).contains("factor count");
        // A row's residual is in the outcome's units, whatever its unit weighs.
        double[] predicted = fit.predict(data.toString()).numbers("residual");
        double[] unweighted =
                Output.fit(model + "--factors 2").predict(data.toString()).numbers("residual");
        assertThat(StatUtils.variance(predicted)).isCloseTo(StatUtils.variance(unweighted), withinPercentage(15));
    }

    @Test
    void growthKeepsTheSignOfItsLag() {
        Output fit = Output.fit(Outside.reference("data/pwt7-growth.csv")
                + " --model interactive --unit isocode --time year --y 100*diff(log(rgdpl)) --where year>=1970"
                + " --x kc,kg,ki,lag(100*diff(log(rgdpl))) --select factors");
        assertThat(fit.json().get("factors").asInt()).isBetween(1, 3);
        assertThat(fit.estimates()[3]).isCloseTo(0.08, within(0.03));
    }

    @Test
    void staticGmmIsNotToldThatItIsBiased() {
        Path data = Simulated.file("gmm-2 --units 100 --periods 30 --homogeneous --error-ar 0.5");
        assertThat(Output.fit(data + Simulated.options("gmm-2")).run().err()).doesNotContain("Warning");
    }

    @Test
    void aGroupWithWeakInstrumentsIsNoType() {
        var random = new SplittableRandom(1);
        List<String> lines = Lists.concat(List.of("id,t,y,x,z"), Lists.of(3000, row -> {
            boolean weak = row < 1500;
            double z = random.nextGaussian();
            double error = random.nextGaussian();
            double x = (weak ? 0 : z) + error + random.nextGaussian();
            return row / 30 + "," + row % 30 + "," + ((weak ? 4 : 1) * x + error) + "," + x + "," + z;
        }));
        Output fit = Output.fit(
                Scratch.csv(lines) + " --model gmm --unit id --time t --y y --x x --instruments diff(z) --groups 2");
        assertThat(StatUtils.min(fit.table("diagnostics").numbers("first_stage_f")))
                .isLessThan(10);
        assertThat(fit.structure()).isEqualTo("undecided");
    }

    /** Su, Shi and Phillips (2014), table 7, reject one group and not two. */
    @Test
    void lmTestsChooseTwoGroupsOfSavers() {
        Output fit = Output.fit(Outside.reference("data/saving.csv")
                + " --unit code --time year --y savings --x lagsavings,cpi,interest,gdp --ic lm --groups 1..3"
                + " --c-lambda 1.5485"
                + " --start zero --assign relative");
        Csv tests = fit.table("lm_tests");
        double[] plain = tests.numbers("p_value");
        assertThat(fit.json().get("groups").asInt()).isEqualTo(2);
        assertThat(tests.numbers("holm_p_value")[0]).isLessThan(0.05);
        assertThat(Arrays.copyOf(tests.numbers("holm_p_value"), 2))
                .containsExactly(
                        Outside.r("stats", "show(p.adjust(c(" + plain[0] + ", " + plain[1] + "), 'holm'))"),
                        within(1e-9));
    }

    /** Without its centring, the statistic has a mean of 5 here. */
    @Test
    void lmTestsKeepOneSlopeInAShortPanel() {
        Path data = Simulated.file("linear-1 --units 2000 --periods 6 --homogeneous");
        Output fit = Output.fit(data + Panels.COLUMNS + "--ic lm --groups 1..2");
        assertThat(fit.table("lm_tests").numbers("statistic")[0]).isBetween(-3.0, 3.0);
    }

    @Test
    void datesThatDifferSmoothlyAreNoTypes() {
        var random = new SplittableRandom(1);
        double[] dates = random.doubles(100, 1, 18).toArray();
        List<String> lines = Lists.concat(
                List.of("id,t,y"),
                Lists.of(
                        2000,
                        row -> row / 20 + "," + row % 20 + ","
                                + (4 / (1 + Math.exp(dates[row / 20] - row % 20)) + random.nextGaussian())));
        assertThat(Output.fit(Scratch.csv(lines) + " --model grouped-effects --unit id --time t --y y --groups 3")
                        .structure())
                .isEqualTo("bands");
    }
}
