package org.latentpanel.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.simulation.Score;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Run;

/**
 * Runs the cells of published.txt whose line matches a pattern. It rewrites their rows of docs/validation.csv, and from
 * that file the tables of docs/validation.md.
 */
public final class ValidationBenchmark {
    private static final Path FIGURES = Run.ROOT.resolve("docs/validation.csv");
    private static final Path PAGE = Run.ROOT.resolve("docs/validation.md");
    private static final String GLANCE = "| Designs | Cells | K or factors right | Coverage | Figures met |";
    private static final String ROUGH =
            "| Design | Options | N | T | K or factors right | Misclassified | RMSE | Coverage | Verdict `groups` |";

    private ValidationBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        Pattern chosen = Pattern.compile(arguments.length > 0 ? arguments[0] : "");
        int replications = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 500;
        List<String> lines = Files.readAllLines(Run.ROOT.resolve("tests/src/test/resources/published.txt")).stream()
                .filter(line -> !line.startsWith("#"))
                .toList();
        Map<List<String>, List<List<String>>> rows = new LinkedHashMap<>();
        lines.forEach(line -> rows.put(ValidationCell.of(line).key(), new ArrayList<>()));
        Csv.read(FIGURES).rows().stream()
                .map(List::of)
                .forEach(row ->
                        rows.getOrDefault(row.subList(0, 4), new ArrayList<>()).add(row));
        for (String line :
                lines.stream().filter(one -> chosen.matcher(one).lookingAt()).toList()) {
            ValidationCell cell = ValidationCell.of(line);
            rows.put(cell.key(), cell.run(replications));
            rows.get(cell.key()).forEach(row -> System.out.println(String.join(" | ", row)));
            save(rows);
        }
        save(rows);
    }

    private static void save(Map<List<String>, List<List<String>>> rows) throws IOException {
        Files.write(
                FIGURES,
                Stream.concat(
                                Stream.of(ValidationCell.COLUMNS),
                                rows.values().stream().flatMap(List::stream))
                        .map(row ->
                                String.join(",", Lists.map(row, cell -> cell.contains(",") ? '"' + cell + '"' : cell)))
                        .toList());
        List<Csv> cells = rows.values().stream()
                .filter(cell -> !cell.isEmpty())
                .map(cell -> new Csv(ValidationCell.COLUMNS, Lists.map(cell, row -> row.toArray(String[]::new))))
                .toList();
        Files.writeString(PAGE, replace(replace(Files.readString(PAGE), GLANCE, glance(cells)), ROUGH, rough(cells)));
    }

    /** Puts these rows under the table's header and rule. */
    private static String replace(String page, String header, List<String> rows) {
        return page.replaceFirst(
                "(" + Pattern.quote(header) + "\n.*\n)(\\|.*\n)*",
                "$1"
                        + Matcher.quoteReplacement(
                                rows.stream().map(row -> "| " + row + " |\n").collect(Collectors.joining())));
    }

    private static boolean isRough(Csv cell) {
        return cell.texts("source").get(0).matches("trial|ours");
    }

    private static List<String> glance(List<Csv> cells) {
        Map<String, List<Csv>> families = cells.stream()
                .filter(cell -> !cell.texts("options").get(0).matches(".*(ic=paper|refine=none).*"))
                .collect(Collectors.groupingBy(
                        cell -> "`"
                                + cell.texts("design")
                                        .get(0)
                                        .replaceAll("^((rough|one-slope|spread|types)-.*|traits)", "linear")
                                        .replaceAll(
                                                "-(\\d|shock|drift|steep|feedback|strong|static|three|ar2"
                                                        + "|stationary|integrated|idle).*",
                                                "")
                                + "`, " + (isRough(cell) ? "ours" : "the paper's"),
                        LinkedHashMap::new,
                        Collectors.toList()));
        return Lists.map(families.entrySet(), family -> {
            var all = new Csv(
                    ValidationCell.COLUMNS,
                    family.getValue().stream()
                            .flatMap(cell -> cell.rows().stream())
                            .toList());
            int met = all.where("met", "yes").rows().size();
            int targets = met + all.where("met", "no").rows().size();
            Csv counts = all.where("measure", all.where("measure", "K").rows().isEmpty() ? "factors" : "K");
            return String.join(
                    " | ",
                    family.getKey(),
                    "" + family.getValue().size(),
                    range(counts),
                    range(all.where("measure", "coverage")),
                    targets == 0 ? "no targets" : met + " of " + targets);
        });
    }

    private static String range(Csv rows) {
        var range = Arrays.stream(rows.numbers("ours")).summaryStatistics();
        return range.getCount() == 0
                ? ""
                : Text.format("%.0f%% to %.0f%%", 100 * range.getMin(), 100 * range.getMax())
                        .replaceAll("^(.*) to \\1$", "$1");
    }

    private static List<String> rough(List<Csv> cells) {
        return cells.stream()
                .filter(ValidationBenchmark::isRough)
                .map(cell -> String.join(
                        " | ",
                        "`" + cell.texts("design").get(0) + "`",
                        cell.texts("options").get(0),
                        cell.texts("units").get(0),
                        cell.texts("periods").get(0),
                        figure(cell, "K") + figure(cell, "factors"),
                        figure(cell, "misclassified"),
                        figure(cell, Score.RMSE),
                        figure(cell, "coverage"),
                        figure(cell, "verdict")))
                .toList();
    }

    /** The cell's first figure of a measure, in bold if it misses its target. */
    private static String figure(Csv cell, String measure) {
        Csv rows = cell.where("measure", measure);
        if (rows.rows().isEmpty()) {
            return "";
        }
        double value = rows.numbers("ours")[0];
        String text = measure.equals(Score.RMSE)
                ? (value > 100 ? "over 100" : Text.format("%.3f", value))
                : Text.format("%.1f%%", 100 * value);
        return rows.texts("met").get(0).equals("no") ? "**" + text + "**" : text;
    }
}
