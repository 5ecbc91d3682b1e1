package org.latentpanel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.latentpanel.simulation.Designs;

/** Panels and small Monte Carlo runs from the product's designs. */
public final class Simulated {
    private Simulated() {}

    /** Writes a panel, and returns the arguments that fit the design's model to it. */
    public static String fitArguments(String design, int units, int periods) {
        return file(design + " --units " + units + " --periods " + periods) + options(design);
    }

    public static String options(String design) {
        return " --unit unit --time time"
                + Designs.named(design).outline().options().entrySet().stream()
                        .map(option -> " --" + option.getKey() + " " + option.getValue())
                        .collect(Collectors.joining())
                + " ";
    }

    public static Path file(String arguments) {
        Path file = Scratch.path("simulated.csv");
        Run.of("simulate " + arguments + " --out " + file).succeeded();
        return file;
    }

    public static Csv monteCarlo(String arguments) {
        Path file = Scratch.path("montecarlo.csv");
        assertThat(Run.of("montecarlo " + arguments + " --out " + file)
                        .succeeded()
                        .err())
                .doesNotContain("failed");
        return Csv.read(file);
    }

    /** A measure's value; zero if it never occurred. */
    public static double value(Csv results, String measure, String term) {
        return Arrays.stream(
                        results.where("measure", measure).where("term", term).numbers("value"))
                .sum();
    }

    public static double error(Csv results, String measure, String term) {
        return results.where("measure", measure).where("term", term).numbers("mc_error")[0];
    }

    /** Both engines, with other partitions and row order, give the same result. */
    public static Output assertEnginesAgree(String arguments) {
        String file = arguments.substring(0, arguments.indexOf(' '));
        Path shuffled =
                Scratch.csv(Panels.shuffled(Scratch.read(Path.of(file)).lines().toList(), 1));
        Output local = Output.fit(arguments);
        Output.fit(shuffled + arguments.substring(file.length()) + " --partitions 2" + Outside.engine("spark"))
                .assertAgreesWith(local);
        return local;
    }

    /** A folder of Parquet files, written afresh. */
    public static Path parquet(String arguments) {
        Path data = Scratch.path("panel.parquet");
        Run.of("simulate " + arguments + " --engine local --out " + data).succeeded();
        return data;
    }
}
