package org.latentpanel.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.option.Settings;
import org.latentpanel.results.TextTable;
import org.latentpanel.simulation.Designs;
import org.latentpanel.simulation.Experiment;
import org.latentpanel.simulation.MonteCarlo;
import org.latentpanel.simulation.Score;
import org.latentpanel.simulation.Simulation;
import org.latentpanel.testing.Run;

/**
 * One line of published.txt: a design at one size, and the figures that are taken from it.
 *
 * @param replications those behind the source's figures
 */
record ValidationCell(
        String design, int units, int periods, String options, String source, int replications, String figures) {
    static final List<String> COLUMNS = List.of(
            "design",
            "options",
            "units",
            "periods",
            "replications",
            "measure",
            "term",
            "ours",
            "mc_error",
            "oracle",
            "target",
            "source",
            "met");

    private static final Pattern FIGURE = Pattern.compile("([^:=<>@]+):?([^=<>@]*)([=<>@])(.*)");

    static ValidationCell of(String line) {
        String[] parts = line.split("\\|");
        return new ValidationCell(
                parts[0],
                Integer.parseInt(parts[1]),
                Integer.parseInt(parts[2]),
                parts[3],
                parts[4],
                Integer.parseInt(parts[5]),
                parts[6]);
    }

    List<String> key() {
        return List.of(design, options, Integer.toString(units), Integer.toString(periods));
    }

    /** A row for each figure, in the order of {@link #COLUMNS}. */
    List<List<String>> run(int usual) {
        Map<String, String> given =
                new LinkedHashMap<>(Map.of("units", "" + units, "periods", "" + periods, "replications", "" + usual));
        Arrays.stream(options.split(" "))
                .filter(option -> !option.isEmpty())
                .forEach(option -> given.put(option.split("=")[0], option.split("=")[1]));
        Settings settings = Settings.of(given);
        int count = Math.min(usual, settings.get(MonteCarlo.REPLICATIONS));
        MonteCarlo result = MonteCarlo.run(
                new Simulation(Designs.named(design), Experiment.of(settings)),
                settings.without(Experiment.OPTIONS),
                count,
                LocalEngine.threaded(),
                Progress.SILENT);
        if (!result.failures().isEmpty()) {
            throw new IllegalStateException(key() + " " + result.failures());
        }
        return Lists.map(List.of(Run.words(figures)), figure -> {
            Matcher parts = FIGURE.matcher(figure);
            assertThat(parts.matches()).as(figure).isTrue();
            MonteCarlo.Measure ours = MonteCarlo.find(result.fitted(), parts.group(1), parts.group(2));
            boolean hasOracle =
                    List.of("bias", Score.RMSE, "curve rmse", "coverage").contains(ours.name())
                            && !result.oracle().isEmpty();
            String oracle = hasOracle
                    ? TextTable.fixed(
                            MonteCarlo.find(result.oracle(), ours.name(), ours.term())
                                    .value(),
                            4)
                    : "";
            String relation = parts.group(3);
            String target = parts.group(4).endsWith("x")
                    ? TextTable.fixed(
                            Double.parseDouble(parts.group(4).replace("x", "")) * Double.parseDouble(oracle), 4)
                    : parts.group(4);
            String shown =
                    switch (relation) {
                        case ">" -> "at least " + target;
                        case "<" -> "under " + target;
                        case "@" -> target.replace("..", " to ");
                        default -> target;
                    };
            String met = target.isEmpty() || ours.name().equals("bias")
                    ? ""
                    : isMet(ours, relation, target, count) ? "yes" : "no";
            return Lists.concat(
                    key(),
                    List.of(
                            "" + count,
                            ours.name(),
                            ours.term(),
                            TextTable.fixed(ours.value(), 4),
                            TextTable.fixed(ours.error(), 4),
                            oracle,
                            shown,
                            source,
                            met));
        });
    }

    /**
     * A bound is taken as it stands. Another study's figure is met within two standard errors of the difference, plus
     * its rounding.
     */
    private boolean isMet(MonteCarlo.Measure ours, String relation, String target, int count) {
        String[] ends = target.split("\\.\\.");
        var figure = new BigDecimal(ends[0]);
        double allowance = 2 * ours.error() * Math.sqrt(1 + (double) count / replications)
                + figure.ulp().doubleValue() / 2;
        boolean lowerIsBetter =
                List.of("misclassified", Score.RMSE, "curve rmse", "mse").contains(ours.name());
        double value = Math.rint(1e4 * ours.value()) / 1e4;
        return switch (relation) {
            case ">" -> value >= figure.doubleValue();
            case "<" -> value < figure.doubleValue();
            case "@" -> value >= figure.doubleValue() && value <= Double.parseDouble(ends[1]);
            default -> (lowerIsBetter ? 1 : -1) * (ours.value() - figure.doubleValue()) <= allowance;
        };
    }
}
