package org.latentpanel.results.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.latentpanel.Text;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

/** Forecasts against the truth, against each other, and on real panels. */
class ForecastTest {
    private static List<String> withFuture(List<String> lines, int after) {
        return Panels.edit(lines, cells -> cells[2] = Integer.parseInt(cells[1]) > after ? "" : cells[2]);
    }

    private static double[] holdout(Output fit, String column) {
        return fit.table("holdout").numbers(column);
    }

    @Test
    void predictGivesWhatTheHoldoutScoresOnBothEngines() {
        List<String> lines = Panels.linear(90, 24, 0, 3);
        Path future = Scratch.csv(withFuture(lines, 20));
        Output fit = Output.fit(future + Panels.COLUMNS);
        Csv rows = fit.predict(future.toString());
        Map<String, Double> truth = lines.stream()
                .skip(1)
                .map(line -> line.split(","))
                .collect(Collectors.toMap(cells -> cells[0] + "," + cells[1], cells -> Double.valueOf(cells[2])));
        double[] forecasts = rows.numbers("forecast");
        double[] errors = IntStream.range(0, forecasts.length)
                .mapToDouble(row ->
                        truth.get(rows.rows().get(row)[0] + "," + rows.rows().get(row)[1]) - forecasts[row])
                .filter(Double::isFinite)
                .toArray();
        Output held = Output.fit(Scratch.csv(lines) + Panels.COLUMNS + "--holdout 4" + Outside.engine("spark"));
        assertThat(errors).hasSize(360);
        assertThat(holdout(held, "rmse")[0])
                .isCloseTo(Math.sqrt(Vectors.dot(errors, errors) / 360), within(1e-8))
                .isLessThan(holdout(held, "rmse")[2]);
        assertThat(holdout(held, "coverage")[0]).isBetween(0.92, 0.98);
        assertThat(rows.header()).endsWith("residual", "forecast", "forecast_low", "forecast_high");
    }

    @Test
    void aNewUnitIsForecastFromTheMixtureAndARegressorGivesAWhatIf() {
        Output fit = Output.fit(Scratch.csv(Panels.linear(300, 25, 0, 4)) + Panels.COLUMNS);
        Csv rows = fit.predict(Scratch.csv(List.of("unit,time,y,x1,x2", "new,26,,0,0", "new,27,,10,0"))
                .toString());
        double[] forecast = rows.numbers("forecast");
        double[] high = rows.numbers("forecast_high");
        assertThat(forecast[1] - forecast[0]).isCloseTo(10, within(0.7));
        // The effect and the error have variance 1, and the slope 0.24.
        assertThat(high[0] - forecast[0]).isCloseTo(1.96 * Math.sqrt(2), within(0.3));
        assertThat(high[1] - forecast[1]).isCloseTo(1.96 * Math.sqrt(26), within(1.0));
    }

    @Test
    void aLagIsCarriedForwardAsATermAsAReadyColumnAndInsideALog() {
        var random = new Random(5);
        List<String> lines = new ArrayList<>(List.of("unit,time,y,level,before,x"));
        for (int i = 0; i < 40; i++) {
            double y = 0;
            for (int t = 0; t < 44; t++) {
                double before = y;
                double x = random.nextGaussian();
                y = 0.7 * y + x + 0.5 * random.nextGaussian();
                lines.add(Text.format(
                        "%d,%d,%s,%s,%s,%s",
                        i, t, t > 40 ? "" : y, t > 40 ? "" : Math.exp(y), t == 0 || t > 41 ? "" : before, x));
            }
        }
        String data = Scratch.csv(lines).toString();
        Function<String, Output> fit = terms -> Output.fit(data + " --unit unit --time time --groups 1 " + terms);
        Output plain = fit.apply("--y y --x lag(y),x");
        Csv rows = plain.predict(data);
        for (String terms : List.of("--y y --x before,x", "--y log(level) --x lag(log(level)),x")) {
            assertThat(fit.apply(terms).predict(data).where("time", "43").numbers("forecast_high"))
                    .containsExactly(rows.where("time", "43").numbers("forecast_high"), within(1e-5));
        }
        double[] changes = fit.apply("--y diff(y) --x lag(y),x")
                .predict(data)
                .where("time", "43")
                .numbers("forecast");
        assertThat(changes)
                .containsExactly(
                        Vectors.residuals(
                                rows.where("time", "43").numbers("forecast"),
                                new double[][] {rows.where("time", "42").numbers("forecast")},
                                Matrix.vector(1)),
                        within(1e-6));
        ToDoubleFunction<String> width =
                time -> Vectors.sum(rows.where("time", time).numbers("forecast_high"))
                        - Vectors.sum(rows.where("time", time).numbers("forecast"));
        assertThat(width.applyAsDouble("43") / width.applyAsDouble("41"))
                .isCloseTo(Math.sqrt(1 + 0.49 + 0.49 * 0.49), within(0.08));
    }

    @Test
    void aHoldoutNeverReadsItsOutcomesAndItsIntervalsFollowTheWeights() {
        var random = new Random(6);
        List<String> lines = new ArrayList<>(List.of("unit,time,d,before,x,w,y"));
        for (int i = 0; i < 40; i++) {
            double d = 0;
            for (int t = 0; t < 30; t++) {
                double before = d;
                double x = random.nextGaussian();
                d = 0.8 * d + x + random.nextGaussian();
                lines.add(Text.format(
                        "%d,%d,%s,%s,%s,%d,%s",
                        i,
                        t,
                        d,
                        t == 0 ? "" : before,
                        x,
                        t % 2 == 0 ? 25 : 1,
                        t > 27 ? "" : x + (t % 2 == 0 ? 1 : 5) * random.nextGaussian()));
            }
        }
        Path data = Scratch.csv(lines);
        String arguments = data + " --unit unit --time time --groups 1 ";
        assertThat(holdout(Output.fit(arguments + "--holdout 4 --y d/4 --x x,before"), "rmse")[0])
                .isCloseTo(
                        holdout(Output.fit(arguments + "--holdout 4 --y d --x x,lag(d)"), "rmse")[0] / 4, within(1e-6));
        assertThat(holdout(Output.fit(arguments + "--holdout 4 --y d>0 --x x,lag(d) --model logit"), "rows")[0])
                .isEqualTo(40);
        Csv rows = Output.fit(arguments + "--y y --x x --weight-by w")
                .predict(data.toString())
                .where("unit", "1");
        assertThat(rows.numbers("forecast_high")[28] - rows.numbers("forecast")[28])
                .isCloseTo(2, within(0.3));
        assertThat(rows.numbers("forecast_high")[29] - rows.numbers("forecast")[29])
                .isCloseTo(10, within(1.5));
    }

    @Test
    void countsAndProbabilitiesBeatBothPlainForecasts() {
        for (String design : List.of("poisson-1", "logit-1")) {
            double[] errors =
                    holdout(Output.fit(Simulated.fitArguments(design, 100, 30) + "--holdout 8 --groups 2"), "rmse");
            assertThat(errors[0]).as(design).isLessThan(Math.min(errors[1], errors[2]));
        }
    }

    @Test
    void theOrangeJuiceBaselinesAreThoseOfPlainLeastSquares() {
        double[] errors = holdout(
                Output.fit(Outside.reference("data/orange-juice.csv.gz")
                        + " --unit store,brand --time week --y logmove --x log(price),deal,feat"
                        + " --holdout 10 --where week>130 --groups 2"),
                "rmse");
        assertThat(errors[1]).isCloseTo(0.602, within(5e-4));
        assertThat(errors[0]).isLessThan(0.586);
    }

    @Test
    void otherModelsSayThatTheyDoNotForecast() {
        String data = Scratch.csv(withFuture(Panels.linear(20, 24, 0, 3), 20)).toString();
        Run.of("fit " + data + Panels.COLUMNS + "--model cointegrated --holdout 2")
                .refused("does not forecast");
        Run.of("fit " + data + Panels.COLUMNS + "--holdout 20").refused("Hold out fewer");
        Output fit = Output.fit(data + Panels.COLUMNS + "--model cointegrated --groups 1");
        assertThat(Run.of("predict " + fit.folder() + " " + data + " --out " + Scratch.path("rows.csv"))
                        .err())
                .contains("does not forecast");
    }
}
