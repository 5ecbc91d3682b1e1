package org.latentpanel.benchmark;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.option.Settings;
import org.latentpanel.result.TextTable;
import org.latentpanel.simulate.Designs;
import org.latentpanel.simulate.Experiment;
import org.latentpanel.simulate.MonteCarlo;
import org.latentpanel.simulate.Score;
import org.latentpanel.simulate.Simulation;
import org.latentpanel.testing.Run;

/**
 * Writes the table of docs/validation.md. With an argument, it redoes only the designs whose names start with it; a
 * second sets the number of replications.
 */
public final class ValidationBenchmark {
    private static final String HEADER = """
            | Design | N | T | Measure | Ours | MC error | Oracle | Published | Tables | Met |
            |---|--:|--:|---|--:|--:|--:|--:|---|---|
            """;

    /** A line of published.txt. */
    private record Cell(
            String design, int units, int periods, String options, String source, int replications, String figures) {
        static Cell of(String line) {
            String[] parts = line.split("\\|");
            return new Cell(
                    parts[0],
                    Integer.parseInt(parts[1]),
                    Integer.parseInt(parts[2]),
                    parts[3],
                    parts[4],
                    Integer.parseInt(parts[5]),
                    parts[6]);
        }

        String key() {
            return Text.format(
                    "| %s%s | %d | %d |", design, options.isEmpty() ? "" : " (" + options + ")", units, periods);
        }
    }

    private ValidationBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        String prefix = arguments.length > 0 ? arguments[0] : "";
        int replications = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 500;
        Path page = Run.ROOT.resolve("docs/validation.md");
        List<Cell> cells = Files.readAllLines(Run.ROOT.resolve("tests/src/test/resources/published.txt")).stream()
                .filter(line -> !line.startsWith("#"))
                .map(Cell::of)
                .toList();
        for (Cell redone :
                cells.stream().filter(cell -> cell.design().startsWith(prefix)).toList()) {
            String rows = rows(redone, replications);
            System.out.print(rows);
            String text = Files.readString(page);
            String table = cells.stream()
                    .map(cell -> cell == redone
                            ? rows
                            : text.lines()
                                    .filter(line -> line.startsWith(cell.key()))
                                    .map(line -> line + "\n")
                                    .collect(Collectors.joining()))
                    .collect(Collectors.joining());
            Files.writeString(
                    page,
                    text.substring(0, text.contains(HEADER) ? text.indexOf(HEADER) : text.length()) + HEADER + table);
        }
    }

    private static String rows(Cell cell, int replications) {
        Map<String, String> options = Arrays.stream(cell.options().split(" "))
                .filter(option -> !option.isEmpty())
                .collect(Collectors.toMap(option -> option.split("=")[0], option -> option.split("=")[1]));
        MonteCarlo result = MonteCarlo.run(
                new Simulation(Designs.named(cell.design()), Experiment.of(cell.units(), cell.periods(), 1)),
                Settings.of(options),
                replications,
                LocalEngine.threaded(),
                Progress.SILENT);
        if (!result.failures().isEmpty()) {
            throw new IllegalStateException(cell.key() + " " + result.failures());
        }
        var rows = new StringBuilder();
        for (String figure : Run.words(cell.figures())) {
            String[] name = figure.substring(0, figure.indexOf('=')).split(":", 2);
            String published = figure.substring(figure.indexOf('=') + 1);
            String term = name.length > 1 ? name[1] : "";
            MonteCarlo.Measure ours = MonteCarlo.find(result.fitted(), name[0], term);
            boolean hasOracle =
                    List.of("bias", Score.RMSE, "curve rmse", "coverage").contains(name[0])
                            && !result.oracle().isEmpty();
            rows.append(Text.format(
                    "%s %s | %.4f | %.4f | %s | %s | %s | %s |%n",
                    cell.key(),
                    name[0] + (term.matches("\\d+") ? " = " : " ") + term,
                    ours.value(),
                    ours.error(),
                    hasOracle
                            ? TextTable.fixed(
                                    MonteCarlo.find(result.oracle(), name[0], term)
                                            .value(),
                                    4)
                            : "",
                    published,
                    cell.source(),
                    verdict(cell, ours, published, replications)));
        }
        return rows.toString();
    }

    /** Within two standard errors of the difference, plus the published figure's rounding. */
    private static String verdict(Cell cell, MonteCarlo.Measure ours, String published, int replications) {
        if (ours.name().equals("coverage")) {
            return cell.design().startsWith("cointegrated")
                    ? word(ours.value() >= 0.93 && ours.value() <= 0.97)
                    : cell.design().startsWith("common-trends") ? word(ours.value() >= 0.92) : "";
        }
        if (published.isEmpty() || ours.name().equals("bias")) {
            return "";
        }
        var figure = new BigDecimal(published);
        double allowance = 2 * ours.error() * Math.sqrt(1 + (double) replications / cell.replications())
                + figure.ulp().doubleValue() / 2;
        boolean lowerIsBetter =
                List.of("misclassified", Score.RMSE, "curve rmse", "mse").contains(ours.name());
        return word((lowerIsBetter ? 1 : -1) * (ours.value() - figure.doubleValue()) <= allowance);
    }

    private static String word(boolean met) {
        return met ? "yes" : "**no**";
    }
}
