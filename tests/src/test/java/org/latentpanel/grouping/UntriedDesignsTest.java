package org.latentpanel.grouping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Simulated;
import org.latentpanel.testing.TwoMinima;

/**
 * Small versions of the validation cells for designs that the papers did not try, with three Monte Carlo errors of
 * room.
 */
class UntriedDesignsTest {
    @ParameterizedTest
    @CsvSource({
        "linear-shock,3,x1",
        "cointegrated-steep,3,x1",
        "cointegrated-feedback,3,x1",
        "common-trends-drift,3,x1",
        "common-trends-feedback,3,x1",
        "ecm-drift,2,y:x1"
    })
    @Tag("long")
    void theDefaultFindsTheGroupsAndCovers(String design, int groups, String term) {
        Csv results = Simulated.monteCarlo(design + " --units 60 --periods 60 --replications 20 --groups 1..4");
        assertThat(Simulated.value(results, "K", "" + groups)).isGreaterThan(0.85);
        assertThat(Simulated.value(results, "misclassified", "")).isLessThan(0.03);
        assertThat(Simulated.value(results, "coverage", term))
                .isGreaterThan(0.95 - 3 * Math.sqrt(0.95 * 0.05 / (20 * groups)));
    }

    @Test
    void theOrderOfTheVarComesFromTheData() {
        assertThat(Output.fit(Simulated.fitArguments("ecm-drift", 60, 60))
                        .run()
                        .out()
                        .replaceAll("\\s+", " "))
                .contains("order 2 (chosen)");
        assertThat(Output.fit(Simulated.fitArguments("ecm-1", 60, 60))
                        .run()
                        .out()
                        .replaceAll("\\s+", " "))
                .contains("order 1 (chosen)");
    }

    @Test
    void aStrongRegressorDoesNotHideTheFactors() {
        String model = Simulated.fitArguments("interactive-strong", 50, 40);
        Output fit = Output.fit(model);
        assertThat(fit.json().get("factors").asInt()).isEqualTo(2);
        assertThat(fit.estimates()).containsExactly(new double[] {6, 0.3}, within(0.08));
        assertThat(Output.fit(model + "--penalty-scale outcome").run().err())
                .contains("Every other method counts at least 2");
    }

    @Test
    void leastSquaresBesideFactorsIsTheLeastOnAGrid() {
        assertThat(TwoMinima.first(15)).allMatch(TwoMinima::isSolved);
    }

    @ParameterizedTest
    @ValueSource(strings = {"interactive", "common-trends --groups 1"})
    void falseMinimaArePassedOver(String model) {
        String options = " --factors 2 --bias-correction none --model " + model;
        assertThat(Output.fit(Run.sample("tables/local-minimum.csv") + " --unit id --time year --y y --x x" + options)
                        .estimates()[0])
                .isCloseTo(1.7920, within(2e-3));
        Output houses = Output.fit(Outside.reference("data/house-prices.csv")
                + " --unit names --time year --y log(price) --x log(income)" + options);
        assertThat(houses.estimates()[0]).isCloseTo(1.2785, within(2e-3));
        assertThat(houses.run().err().contains("another minimum within 15% of this one, at -0.417"))
                .isEqualTo(model.equals("interactive"));
    }

    @Test
    void curvesCoverAndMoreKnotsKeepTheGroups() {
        Csv results = Simulated.monteCarlo("time-varying-1 --units 50 --periods 40 --replications 20 --groups 2..4");
        assertThat(Simulated.value(results, "coverage", "trend")).isGreaterThan(0.92);
        assertThat(Simulated.value(results, "uniform coverage", "trend"))
                .isGreaterThan(0.95 - 3 * Math.sqrt(0.95 * 0.05 / 60));
        String model = Simulated.fitArguments("time-varying-1", 50, 40);
        assertThat(Output.fit(model + "--knots 12").groups())
                .isEqualTo(Output.fit(model).groups());
    }

    @Test
    void whatThePublishedFormulasGetWrongIsWarnedOf() {
        String drifting = Simulated.fitArguments("cointegrated-steep", 60, 40);
        assertThat(Output.fit(drifting + "--refine none").run().err()).contains("moves much alike in all units");
        assertThat(Output.fit(drifting.replace("twoway", "unit") + "--vcov paper --groups 1")
                        .run()
                        .err())
                .contains("without drift");
        assertThat(Output.fit(Simulated.fitArguments("cointegrated-2", 50, 40) + "--vcov paper")
                        .run()
                        .err())
                .doesNotContain("without drift");
        assertThat(Output.fit(Simulated.fitArguments("cointegrated-feedback", 60, 40) + "--bias-correction fm")
                        .run()
                        .err())
                .contains("Compare with dols");
        assertThat(Output.fit(Simulated.fitArguments("one-slope-unequal", 100, 30) + "--standardize unit")
                        .run()
                        .err())
                .contains("With --standardize unit a slope is");
    }
}
