package org.latentpanel.models.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.latentpanel.Lists;
import org.latentpanel.grouping.classo.AssignmentRule;
import org.latentpanel.option.Option;
import org.latentpanel.statistics.Effects;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Scratch;

/** Results do not depend on how the data are stored, split or measured. */
class InvarianceTest {
    private static final String SEARCH = Panels.COLUMNS + "--groups 1..4 ";

    @Property(tries = 12, seed = "1", shrinking = ShrinkingMode.OFF)
    void rowOrderAndPartitions(
            @ForAll long seed,
            @ForAll @IntRange(min = 2, max = 70) int partitions,
            @ForAll Effects effects,
            @ForAll AssignmentRule rule) {
        List<String> lines = Panels.linear(60, 25, 0.1, seed);
        String options = SEARCH + "--effects " + Option.word(effects) + " --assign " + Option.word(rule);
        Output.fit(Scratch.csv(Panels.shuffled(lines, seed)) + options + " --partitions " + partitions)
                .assertAgreesWith(Output.fit(Scratch.csv(lines) + options));
    }

    @Property(tries = 2, seed = "2", shrinking = ShrinkingMode.OFF)
    void engineAndFormat(@ForAll long seed, @ForAll @IntRange(min = 1, max = 5) int partitions) {
        Path csv = Scratch.csv(Panels.shuffled(Panels.linear(45, 20, 0.1, seed), seed));
        Path parquet = Scratch.path("panel.parquet");
        Outside.spark()
                .read()
                .option("header", true)
                .option("inferSchema", true)
                .csv(csv.toString())
                .repartition(3)
                .write()
                .parquet(parquet.toString());
        String options = Panels.COLUMNS
                + "--groups 2..3 --c-lambda 0.8 --effects twoway --assign nearest --bias-correction jackknife";
        Output local = Output.fit(csv + options);
        Output.fit(parquet + options + " --engine local").assertAgreesWith(local);
        Output.fit(parquet + options + " --engine spark --partitions " + partitions)
                .assertAgreesWith(local);
        assertThat(Outside.spark().sparkContext().getPersistentRDDs().size()).isZero();
    }

    @Property(tries = 10, seed = "3", shrinking = ShrinkingMode.OFF)
    void unitsOfMeasurement(
            @ForAll long seed,
            @ForAll @IntRange(min = -9, max = 9) int outcomePower,
            @ForAll @IntRange(min = -9, max = 9) int regressorPower) {
        List<String> lines = Panels.linear(60, 25, 0.1, seed);
        double outcome = Math.pow(10, outcomePower);
        double regressor = 3 * Math.pow(10, regressorPower);
        Output original = Output.fit(Scratch.csv(lines) + SEARCH);
        Output rescaled = Output.fit(Scratch.csv(Panels.edit(lines, cells -> {
                    cells[2] = Double.toString((Double.parseDouble(cells[2]) + 50) * outcome);
                    cells[3] = Double.toString(Double.parseDouble(cells[3]) * regressor);
                }))
                + SEARCH);
        assertThat(rescaled.groups()).isEqualTo(original.groups());
        for (String column : List.of("estimate", "std_error", "classo_estimate")) {
            double[] values = rescaled.table("coefficients").numbers(column);
            Arrays.setAll(values, j -> values[j] * (j % 2 == 0 ? regressor : 1) / outcome);
            assertThat(values).containsExactly(original.table("coefficients").numbers(column), within(1e-8));
        }
    }

    @Test
    void aPanelSearchedOnASampleAndReadInPieces() {
        Path data = Scratch.csv(Panels.linear(10_500, 20, 0, 4));
        Output local = Output.fit(data + SEARCH + "--partitions 7");
        assertThat(local.json().get("groups").asInt()).isEqualTo(3);
        assertThat(local.json().get("observations").asInt()).isEqualTo(210_000);
        Output.fit(data + SEARCH + Outside.engine("spark")).assertAgreesWith(local);
    }

    /**
     * Caches this large are packed. Copies of a panel that is not have its estimates, and errors smaller by a known
     * factor.
     */
    @Test
    void packedUnitsAreTheSameUnits() {
        List<String> lines = Panels.linear(60, 12, 0.2, 5);
        int copies = 100_000 / 60;
        List<String> many = Lists.concat(
                lines.subList(0, 1),
                IntStream.range(0, copies)
                        .boxed()
                        .flatMap(copy -> lines.stream().skip(1).map(line -> "é" + copy + "-" + line))
                        .toList());
        Path data = Scratch.csv(many);
        String published = Panels.COLUMNS + "--groups 3 --c-lambda 0.8 --assign iterated --refine none";
        Output small = Output.fit(Scratch.csv(lines) + published);
        Output large = Output.fit(data + published);
        assertThat(large.estimates()).containsExactly(small.estimates(), within(1e-8));
        Map<String, String> groups = small.groups();
        assertThat(large.groups())
                .hasSize(copies * groups.size())
                .allSatisfy((unit, group) -> assertThat(group).isEqualTo(groups.get(unit.split("-")[1])));
    }
}
