package org.latentpanel.grouping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

/** Small versions of the validation cells on which a verdict is easily wrong, and the advice that goes with them. */
class VerdictTest {
    private static String design(String name) {
        return Simulated.fitArguments(name, 150, 30);
    }

    @ParameterizedTest
    @CsvSource({
        "types-point-and-cloud,verdict,groups",
        "types-switching,types,2",
        "types-switching,failed,slopes over time",
        "types-rare,verdict,undecided",
        "spread-one-of-four,verdict,spread",
        "spread-lognormal,verdict,bands",
        "one-slope-ar2,verdict,homogeneous",
        "one-slope-break,failed,slopes over time"
    })
    void mostDrawsGive(String design, String measure, String value) {
        Csv results = Simulated.monteCarlo(design + " --units 150 --periods 30 --replications 10 --groups 1..4");
        assertThat(Simulated.value(results, measure, value)).isGreaterThanOrEqualTo(0.8);
    }

    @Test
    void slopesThatGoWithPrecisionGiveTheUnweightedMean() {
        Output fit = Output.fit(design("spread-with-scale") + "--errors independent");
        Csv row = fit.table("coefficients");
        double[] own = fit.table("units").numbers("estimate_x1");
        double error = Math.sqrt(StatUtils.variance(own) / own.length);
        assertThat(row.numbers("mean_group_estimate")[0]).isCloseTo(StatUtils.mean(own), within(1e-12));
        assertThat(row.numbers("mean_group_std_error")[0]).isCloseTo(error, within(1e-12));
        assertThat(fit.estimates()[0]).isCloseTo(StatUtils.mean(own), within(error / 50));
        assertThat(fit.errors()[0]).isCloseTo(error, within(error / 50));
        assertThat(fit.summary()).contains("by post-Lasso, probably because");
    }

    @Test
    void whiteningThatChangesTheAnswerIsLeftOutAndShown() {
        String model = design("one-slope-lag-omitted");
        Output plain = Output.fit(model);
        assertThat(plain.estimates()[0]).isBetween(0.55, 0.72);
        assertThat(plain.summary()).contains("not whitened, which would move", "add lag(y) to --x");
        Output forced = Output.fit(model + "--errors ar1");
        assertThat(forced.estimates()[0]).isCloseTo(0.3, within(0.04));
        assertThat(forced.summary()).contains("Whitening moves", "Leave out --errors ar1");
        assertThat(Output.fit(model.replace("--x x1", "--x x1,lag(y)")).failedChecks())
                .isEmpty();
    }

    @Test
    void aFewUnitsApartGetTheirGroupOnRequest() {
        String model = design("types-rare");
        assertThat(Output.fit(model).summary()).contains("6 units lie apart", "--min-group-size 3 gives");
        Output fit = Output.fit(model + "--min-group-size 3");
        assertThat(fit.estimates()).containsExactly(new double[] {1, 2.5}, within(0.2));
    }

    @Test
    void aCurveIsNoPairOfTypes() {
        String model = design("one-slope-curved");
        Output fit = Output.fit(model);
        assertThat(fit.structure()).isEqualTo("undecided");
        assertThat(fit.run().err()).contains("Add (x1)^2 to --x");
        Output curved = Output.fit(model.replace("--x x1", "--x x1,(x1)^2"));
        assertThat(curved.structure()).isEqualTo("homogeneous");
        assertThat(curved.estimates()).containsExactly(new double[] {2, -0.25}, within(0.1));
    }

    @Test
    void feedbackLeadsToTheJackknifeAndNotBack() {
        String model = design("one-slope-feedback");
        assertThat(Output.fit(model).run().err())
                .contains("Past errors move x1", "--bias-correction jackknife --groups 1");
        assertThat(Output.fit(model + "--bias-correction jackknife --groups 1")
                        .run()
                        .err())
                .isEmpty();
    }

    @Test
    void cointegratedErrorsOfSecondOrderDoNotBlowUpTheEstimate() {
        Csv results = Simulated.monteCarlo("cointegrated-ar2 --units 49 --periods 29 --replications 40 --groups 1..2");
        Csv error = results.where("measure", "rmse");
        assertThat(error.numbers("value")[0])
                .isLessThan(1.2 * error.numbers("oracle")[0] + 3 * error.numbers("mc_error")[0]);
    }

    /** 150 units with one regressor, from a function of the unit and the draws that gives its series y and x. */
    private static String panel(int periods, BiFunction<Integer, Random, double[][]> unit) {
        var random = new Random(1);
        List<String> lines = new ArrayList<>(List.of("unit,time,y,x"));
        for (int i = 0; i < 150; i++) {
            double[][] series = unit.apply(i, random);
            for (int t = 0; t < periods; t++) {
                lines.add(i + "," + t + "," + series[0][t] + "," + series[1][t]);
            }
        }
        return Scratch.csv(lines) + " --unit unit --time time --y y --x x ";
    }

    @Test
    void aTreatmentThatStartsOnceCanHaveTypes() {
        Output fit = Output.fit(panel(30, (i, random) -> {
            int start = 5 + random.nextInt(20);
            double[] x =
                    IntStream.range(0, 30).mapToDouble(t -> t >= start ? 1 : 0).toArray();
            return new double[][] {
                Arrays.stream(x)
                        .map(on -> 3 * (i % 2) * on + 0.5 * random.nextGaussian())
                        .toArray(),
                x
            };
        }));
        assertThat(fit.structure()).isEqualTo("groups");
    }

    @Test
    void speedsOfAdjustmentAreNoLongRunTypes() {
        Output fit = Output.fit(panel(30, (i, random) -> {
                    double[][] series = new double[2][30];
                    for (int t = 1; t < 30; t++) {
                        series[1][t] = series[1][t - 1] + random.nextGaussian();
                        series[0][t] = series[0][t - 1]
                                + (i % 2 == 0 ? 0.9 : 0.25) * (series[1][t] - series[0][t - 1])
                                + 0.3 * random.nextGaussian();
                    }
                    return series;
                })
                + "--model cointegrated");
        assertThat(fit.structure()).isIn("homogeneous", "undecided");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1})
    void feedbackIsCorrectedBesidePeriodMeans(double strength) {
        double[] factor = new Random(2).doubles(60, -1.7, 1.7).toArray();
        Arrays.parallelPrefix(factor, Double::sum);
        Output fit = Output.fit(panel(60, (i, random) -> {
                    double[][] series = new double[2][60];
                    double onX = strength * (1 + 0.5 * random.nextGaussian());
                    double onY = strength * (0.5 + 0.5 * random.nextGaussian());
                    double walk = 0;
                    double error = 0;
                    for (int t = 0; t < 60; t++) {
                        double shock = random.nextGaussian();
                        walk += shock;
                        error = 0.6 * error + 0.7 * shock + 0.7 * random.nextGaussian();
                        series[1][t] = walk + onX * factor[t];
                        series[0][t] = series[1][t] + onY * factor[t] + error;
                    }
                    return series;
                })
                + "--model cointegrated --effects cce");
        assertThat(fit.estimates()[0]).isCloseTo(1, within(0.04));
    }

    @Test
    void aFitThatHasNotConvergedHasNoErrors() {
        Output fit = Output.fit(design("types-point-and-cloud") + "--max-iterations 1");
        assertThat(fit.structure()).isEqualTo("undecided");
        assertThat(Arrays.stream(fit.errors())).allMatch(error -> error.isNaN());
        assertThat(fit.run().err()).startsWith("Warning: The mixture was still moving");
    }

    @Test
    void outcomesThatNeverChangeDoNotPinThePeriodEffects() {
        Output fit = Output.fit(Scratch.csv(Panels.edit(Panels.linear(90, 20, 0, 1), cells -> {
                    cells[2] = Integer.parseInt(cells[0]) % 3 == 1 ? cells[2] : "1";
                }))
                + Panels.COLUMNS + "--effects twoway");
        assertThat(fit.estimates()).containsExactly(new double[] {1, 1}, within(0.15));
        assertThat(fit.structure()).isEqualTo("undecided");
    }

    @ParameterizedTest
    @CsvSource({"one-slope-ar2,''", "types-point-and-cloud,--effects twoway", "one-slope-mismeasured-unequal,--groups 2"
    })
    void enginesAndPredictionsAgree(String name, String options) {
        String model = design(name);
        Output fit = Simulated.assertEnginesAgree(model + options + (name.endsWith("ar2") ? "--groups 2" : ""));
        Map<String, String> margins = fit.predict(model.split(" ")[0]).map("unit", "margin");
        assertThat(fit.table("units").texts("unit").stream()
                        .mapToDouble(unit -> Double.parseDouble(margins.get(unit)))
                        .toArray())
                .containsExactly(fit.table("units").numbers("margin"), within(1e-9));
    }
}
