package org.latentpanel.benchmark;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.data.sample.RawPanel;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.fitting.Estimation;
import org.latentpanel.fitting.Pipeline;
import org.latentpanel.option.Settings;
import org.latentpanel.simulation.Designs;
import org.latentpanel.simulation.Experiment;
import org.latentpanel.simulation.Simulation;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

/**
 * Time against the number of units, for the default search in one process on data in memory. Arguments: designs; by
 * default one for each model that has no other benchmark.
 */
public final class ModelsBenchmark {
    private ModelsBenchmark() {}

    public static void main(String[] arguments) {
        for (String design : arguments.length > 0
                ? List.of(arguments)
                : List.of("ecm-quotes", "gmm-2", "time-varying-2", "interactive-4", "logit-1", "grouped-effects-1")) {
            int periods = design.equals("ecm-quotes") ? 390 : 40;
            seconds(design, 1_000, periods);
            for (int units : new int[] {1_000, 10_000, 20_000, 100_000}) {
                double seconds = seconds(design, units, periods);
                Stopwatch.print(
                        "%s, N = %,d, T = %d: %.1f s, %.0f µs a unit",
                        design, units, periods, seconds, 1e6 * seconds / units);
            }
            if (design.startsWith("interactive")) {
                largestPublishedCase();
            }

            if (design.equals("ecm-quotes")) {
                String day = "fit " + Simulated.fitArguments(design, 1_000, periods) + "--out ";
                Stopwatch.print(
                        "One day of 1,000 stocks, whole process from CSV to all output files: %.1f s",
                        Stopwatch.median(3, () -> Stopwatch.launch(day + Scratch.path("out"))));
            }
        }
    }

    /** The size of Lu and Su's (2015) application: 108 units, 36 periods, 90 regressors, and a 100 × 100 grid. */
    private static void largestPublishedCase() {
        var random = new Random(1);
        List<String> rows = Scratch.read(Simulated.file("interactive-4 --units 108 --periods 36"))
                .lines()
                .toList();
        String added = IntStream.rangeClosed(6, 90).mapToObj(j -> ",x" + j).collect(Collectors.joining());
        Path data = Scratch.csv(Stream.concat(
                        Stream.of(rows.get(0) + added),
                        rows.stream()
                                .skip(1)
                                .map(row -> row
                                        + Stream.generate(() -> "," + random.nextGaussian())
                                                .limit(85)
                                                .collect(Collectors.joining())))
                .toList());
        Stopwatch.print(
                "108 x 36 with 90 regressors and a 100 x 100 grid, whole process: %.1f s",
                Stopwatch.median(
                        3,
                        () -> Stopwatch.launch("fit " + data
                                + " --unit unit --time time --model interactive --y y --grid 100 --x x1,x2,x3,x4,x5"
                                + added)));
    }

    private static double seconds(String design, int units, int periods) {
        var simulation = new Simulation(Designs.named(design), Experiment.of(units, periods, 1));
        RawPanel panel = simulation.panel(LocalEngine.threaded());
        return Stopwatch.seconds(
                () -> Estimation.of(Settings.of(simulation.design().outline().options()))
                        .fit(panel, Pipeline.Detail.ALL)
                        .unitTables()
                        .forEach(table -> table.lines().count()));
    }
}
