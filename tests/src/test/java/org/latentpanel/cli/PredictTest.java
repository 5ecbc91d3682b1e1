package org.latentpanel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.simulation.Designs;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

class PredictTest {
    private static final List<String> LINES = Panels.linear(24, 16, 0.1, 1);
    private static final Path DATA = Scratch.csv(LINES);

    @ParameterizedTest
    @CsvSource({"unit,factor(unit)", "twoway,factor(unit) + factor(time)", "trend,factor(unit) * time"})
    void fittedValuesAreThoseOfLmInEachGroup(String effects, String dummies) {
        Output fit =
                Output.fit(DATA + Panels.COLUMNS + "--effects " + effects + " --known-groups " + Panels.trueGroups(24));
        assertThat(fit.predict(DATA + "").numbers("fitted"))
                .containsExactly(
                        Outside.r(
                                "stats",
                                "d <- read.csv('" + DATA
                                        + "'); g <- d$unit %% 3\nshow(unsplit(lapply(split(d, g), function(s)"
                                        + " fitted(lm(y ~ x1 + x2 + "
                                        + dummies + ", s))), g))"),
                        within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"--start zero --assign relative", "--standardize unit --effects twoway", "--refine mixture"})
    void theSamplesOwnUnitsGetTheirGroups(String options) {
        Output fit = Output.fit(Scratch.csv(Panels.linear(90, 20, 0.1, 1)) + Panels.COLUMNS + "--groups 3 " + options);
        assertThat(fit.predict(fit.json().at("/given/data").asText() + Outside.engine("spark"))
                        .map("unit", "group"))
                .isEqualTo(fit.groups());
    }

    @ParameterizedTest
    @ValueSource(strings = {"linear-1", "cointegrated-3", "common-trends-3", "ecm-1", "gmm-3", "time-varying-2"})
    void newUnitsJoinTheirTrueGroups(String design) {
        Path all = Simulated.file(design + " --units 100 --periods 80");
        List<String> lines = Scratch.read(all).lines().toList();
        Output fit = Output.fit(Scratch.csv(
                        lines.stream().filter(line -> !line.matches("\\d*0,.*")).toList()) + Simulated.options(design)
                + "--groups " + Designs.named(design).outline().shares().length);
        Csv predicted = fit.predict(all.toString());
        Map<String, String> groups = predicted.map("unit", "group");
        assertThat(groups).containsAllEntriesOf(fit.groups());
        // A design's groups are runs of units that end at a multiple of ten.
        IntStream.rangeClosed(1, 10)
                .forEach(k -> assertThat(groups.get(k + "0")).isEqualTo(groups.get(Integer.toString(10 * k - 1))));
        assertThat(Arrays.stream(predicted.numbers("residual"))
                        .filter(Double::isFinite)
                        .count())
                .isGreaterThan(7_500);
    }

    @Test
    void rowsThatCannotBePredictedStayWithEmptyCells() {
        Output fit = Output.fit(DATA + " --unit unit --time time --y y --x lag(x1) --effects twoway --groups 1");
        Path fresh = Scratch.csv(List.of("id,time,y,x1", "a,14,1,2", "a,15,2,5", "a,16,4,3", "a,17,3,3", "b,16,1,1"));
        assertThat(fit.predict(fresh + " --unit id").texts("fitted").stream().map(String::isEmpty))
                .containsExactly(true, false, false, true, true);
        String command = "predict " + fit.folder() + " %s --out " + Scratch.path("p.csv");
        Run.of(command.formatted(Scratch.csv(List.of("unit,time,y,x1", "a,30,1,2", "a,31,2,5"))))
                .refused("own periods only, 2 to 16");
        Run.of(command.formatted(Scratch.csv(List.of("unit,time,y,x1", "a,5,1,2", "a,10,2,5"))))
                .refused("same frequency");
        Run.of(command.formatted(Scratch.csv(List.of("unit,time,y,x1", "a,5,1,2", "b,5,2,5"))))
                .refused("No row can be predicted");
        Run.of(command.formatted(fresh)).refused("--unit names 'unit'");
    }

    @Test
    void aDamagedOrLaterResultIsRefused() throws IOException {
        Output fit = Output.fit(DATA + Panels.COLUMNS + "--groups 1");
        Path json = fit.folder().resolve("result.json");
        String whole = Scratch.read(json);
        String command = "predict " + fit.folder() + " " + DATA + " --out " + Scratch.path("p.csv");
        Files.writeString(json, whole.replaceFirst("\"formatVersion\" : \\d+", "\"formatVersion\" : 99"));
        Run.of(command).refused("needs a later latentpanel");
        Files.writeString(json, whole.substring(0, whole.length() / 2));
        Run.of(command).refused("is damaged");
        Files.delete(json);
        Run.of(command).refused("holds no result.json");
    }
}
