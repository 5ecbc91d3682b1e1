package org.latentpanel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.api.LatentPanel;
import org.latentpanel.api.PanelModel;
import org.latentpanel.api.SlicedModel;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;

class SlicesTest {
    private static final String MODEL = Panels.COLUMNS + "--groups 3 --c-lambda 0.4 ";

    /** Slices 1, 2 and 10 are sound. Slice 3 repeats a row, and slice 4 has text for a number. */
    private static Path data() {
        List<String> lines = new ArrayList<>(List.of("unit,time,y,x1,x2,day"));
        IntStream.of(1, 2, 3, 4, 10)
                .forEach(day ->
                        Panels.linear(30, 30, 0, day).stream().skip(1).forEach(line -> lines.add(line + "," + day)));
        lines.addAll(List.of("1,1,0,0,0,3", "1,31,oops,0,0,4"));
        return Scratch.csv(Panels.shuffled(lines, 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"local", "spark"})
    void eachSliceIsItsOwnFitAndFailuresAreReported(String engine) {
        Output sliced = Output.fit(data() + MODEL + "--by day" + Outside.engine(engine));
        assertThat(sliced.run().err())
                .contains("Slice '3' failed", "more than once", "Slice '4' failed", "'oops' is not a number");
        assertThat(sliced.table("slices").texts("slice")).containsExactly("1", "2", "3", "4", "10");
        double lowest = 0;
        for (int day : new int[] {1, 2, 10}) {
            Output alone = Output.fit(Scratch.csv(Panels.linear(30, 30, 0, day)) + MODEL);
            assertThat(sliced.table("coefficients").where("slice", day + "").numbers("estimate"))
                    .containsExactly(alone.estimates(), within(1e-10));
            assertThat(sliced.table("units").where("slice", day + "").map("unit", "group"))
                    .isEqualTo(alone.groups());
            lowest += Arrays.stream(alone.table("coefficients")
                                    .where("term", "x1")
                                    .numbers("estimate"))
                            .min()
                            .orElseThrow()
                    / 3;
        }
        assertThat(sliced.table("across")
                        .where("position", "1")
                        .where("term", "x1")
                        .numbers("mean"))
                .containsExactly(new double[] {lowest}, within(1e-10));
    }

    @Test
    void theApiFitsSavesAndLoadsSlices() {
        Dataset<Row> data = Outside.spark().read().option("header", true).csv(data().toString());
        SlicedModel model =
                LatentPanel.of("unit", "time").y("y").x("x1", "x2").groups(3).fitBy(data, "day");
        Path folder = Scratch.path("slices");
        model.save(folder.toString(), "csv", false);
        SlicedModel loaded = SlicedModel.load(Outside.spark(), folder.toString());
        assertThat(loaded.summary()).isEqualTo(model.summary()).contains("3 of 5 slices fitted");
        assertThat(loaded.table("units").count()).isEqualTo(90);
        assertThatThrownBy(() -> PanelModel.load(Outside.spark(), folder.toString()))
                .hasMessageContaining("SlicedModel");
    }

    @Test
    void whenNoSliceCanBeFittedTheFirstCauseIsGiven() {
        Run.of("fit " + data() + MODEL.replace("--groups 3", "--groups 30") + "--by unit")
                .refused("No slice could be fitted");
        Run.of("fit " + data() + MODEL + "--by time").refused("--by and --time");
    }
}
