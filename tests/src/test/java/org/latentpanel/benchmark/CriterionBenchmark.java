package org.latentpanel.benchmark;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latentpanel.Text;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.fitting.Estimation;
import org.latentpanel.fitting.Pipeline;
import org.latentpanel.models.SearchOptions;
import org.latentpanel.option.Settings;
import org.latentpanel.simulation.Designs;
import org.latentpanel.simulation.Experiment;
import org.latentpanel.simulation.Simulation;

/**
 * How often the published procedure finds the true K at T = 20. Arguments: pairs of units and replications. Up to 1,000
 * units
 * the published criterion is shown in brackets.
 */
public final class CriterionBenchmark {
    private static final List<String> DEFAULT_SIZES =
            List.of("100", "200", "1000", "40", "20000", "10", "1000000", "1");

    private CriterionBenchmark() {}

    public static void main(String[] arguments) {
        List<String> sizes = arguments.length == 0 ? DEFAULT_SIZES : List.of(arguments);
        for (int i = 0; i < sizes.size(); i += 2) {
            int units = Integer.parseInt(sizes.get(i));
            int replications = Integer.parseInt(sizes.get(i + 1));
            for (String design : List.of("linear-1", "cointegrated-2", "common-trends-3")) {
                var line = new StringBuilder(Text.format("| %s | %,d | %d |", design, units, replications));
                for (boolean homogeneous : List.of(false, true)) {
                    for (double autocorrelation : new double[] {0, 0.5}) {
                        IntFunction<Simulation> draw = seed -> new Simulation(
                                Designs.named(design),
                                new Experiment(units, 20, seed, homogeneous, autocorrelation, 0, 0, 0, 0));
                        line.append(Text.format(
                                " %d%s |",
                                hits(draw, replications, "large-n"),
                                units <= 1000 ? " (" + hits(draw, replications, "paper") + ")" : ""));
                    }
                }
                System.out.println(line);
            }
        }
    }

    private static long hits(IntFunction<Simulation> draw, int replications, String criterion) {
        IntStream seeds = IntStream.rangeClosed(1, replications);
        boolean many = replications > 1 && draw.apply(0).experiment().units() <= 100_000;
        return (many ? seeds.parallel() : seeds)
                .mapToObj(draw)
                .filter(simulation -> Estimation.of(Settings.of(
                                                simulation.design().outline().options())
                                        .with(SearchOptions.IC, criterion))
                                .fit(
                                        simulation.panel(many ? LocalEngine.sequential() : LocalEngine.threaded()),
                                        Pipeline.Detail.ESTIMATES)
                                .result()
                                .groups()
                        == simulation.shares().length)
                .count();
    }
}
