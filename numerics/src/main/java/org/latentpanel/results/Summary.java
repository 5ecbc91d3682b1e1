package org.latentpanel.results;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.WordUtils;
import org.latentpanel.Text;
import org.latentpanel.grouping.Candidate;
import org.latentpanel.statistics.inference.Coefficient;
import org.latentpanel.statistics.inference.WaldTest;

/** A result as plain text, in full. */
public final class Summary {
    private static final int HEADING = 17;
    private static final int WIDTH = 100;
    private static final int CHECKS_WIDTH = 118;

    private Summary() {}

    public static String of(FitResult result) {
        var text = new StringBuilder(title(result));
        Overview.of(result).forEach((heading, line) -> text.append(paragraph(heading, line)));
        if (Overview.hasMixtures(result)) {
            text.append(Text.format("%nChoice of K: %d (BIC above the chosen fit's; least is best)%n", result.groups()))
                    .append(mixtures(result));
        } else if (result.selection().size() > 1) {
            text.append(Text.format(
                    "%nChoice of K: %d (--ic %s; least is best)%n",
                    result.groups(), result.options().getOrDefault("ic", "")));
            text.append(selection(result));
        }
        for (GroupSummary group : result.groupSummaries()) {
            text.append('\n')
                    .append(Overview.describe(group))
                    .append('\n')
                    .append(result.terms().isEmpty() ? "" : coefficients(result, group.group()));
        }
        return text + extras(result, test -> true) + checks(result);
    }

    static String title(FitResult result) {
        return Text.format("latentpanel %s model of %s%n%n", result.model(), Text.printable(result.outcome()));
    }

    /** The tables that follow the coefficients. */
    static String extras(FitResult result, Predicate<WaldTest> shown) {
        var text = new StringBuilder();
        FurtherTables.of(result).forEach((heading, cells) -> {
            var table = new TextTable();
            cells.forEach(table::row);
            text.append('\n').append(heading).append('\n').append(table);
        });
        List<List<String>> means = TraitTable.cells(result);
        if (!means.isEmpty()) {
            var traits = new TextTable();
            means.forEach(traits::row);
            text.append("\nMeans by group\n").append(traits);
        }
        List<WaldTest> tests = result.tests().stream().filter(shown).toList();
        return text + (tests.isEmpty() ? "" : "\nTests\n" + tests(result, tests));
    }

    private static String checks(FitResult result) {
        List<List<String>> cells = CheckTable.cells(result);
        var table = new TextTable();
        cells.forEach(row -> table.row(row.subList(0, 4)));
        List<String> lines = table.toString().lines().toList();
        int width = lines.stream().mapToInt(String::length).max().orElse(0) + 2;
        return (cells.isEmpty() ? "" : "\nChecks\n")
                + IntStream.range(0, lines.size())
                        .mapToObj(row -> (StringUtils.rightPad(lines.get(row), width)
                                                + WordUtils.wrap(
                                                        Text.printable(
                                                                cells.get(row).get(4)),
                                                        CHECKS_WIDTH - width,
                                                        "\n" + " ".repeat(width),
                                                        false))
                                        .stripTrailing()
                                + "\n")
                        .collect(Collectors.joining());
    }

    /** The candidates come in pairs: each K without a spread, and with one. */
    private static String mixtures(FitResult result) {
        var table = new TextTable().row("K", "exact groups", "with a spread");
        List<Candidate> rows = result.selection();
        double chosen = rows.stream()
                .filter(Candidate::chosen)
                .mapToDouble(Candidate::criterion)
                .min()
                .orElseThrow();
        Function<Candidate, String> cell =
                row -> TextTable.fixed(row.criterion() - chosen, 1) + (row.criterion() < chosen ? "*" : "");
        for (int at = 0; at < rows.size(); at += 2) {
            table.row(
                    Integer.toString(rows.get(at).groups()),
                    cell.apply(rows.get(at)),
                    cell.apply(rows.get(at + 1)),
                    rows.get(at).chosen() || rows.get(at + 1).chosen() ? "<- chosen" : "");
        }
        return table
                + (rows.stream().anyMatch(row -> row.criterion() < chosen)
                        ? "  * passed over: a group is below --min-group-size, or the groups are not identified"
                                + " beside a spread\n"
                        : "");
    }

    public static String withWarnings(FitResult result) {
        return of(result) + warnings(result.warnings());
    }

    static String warnings(List<String> warnings) {
        return (warnings.isEmpty() ? "" : "\n")
                + warnings.stream()
                        .map(warning -> paragraph("Warning", warning))
                        .collect(Collectors.joining());
    }

    /** The intervals' coverage, in percent. */
    public static String level(FitResult result) {
        return Text.plain(Math.round(1e6 * Double.parseDouble(result.options().getOrDefault("level", "0.95"))) / 1e4);
    }

    static String paragraph(String heading, String lines) {
        String indent = "\n" + " ".repeat(HEADING);
        return Text.format(
                "%-" + (HEADING - 1) + "s %s%n",
                heading,
                lines.lines()
                        .map(line -> WordUtils.wrap(Text.printable(line), WIDTH - HEADING, indent, false))
                        .collect(Collectors.joining(indent)));
    }

    private static String selection(FitResult result) {
        var table = new TextTable().row("K", "c", "criterion", "smallest group");
        double least = result.selection().stream()
                .filter(Candidate::chosen)
                .mapToDouble(Candidate::criterion)
                .min()
                .orElseThrow();
        boolean passedOver = false;
        for (Candidate row : Overview.bestByGroups(result)) {
            boolean unsound = row.criterion() < least - 1e-10;
            passedOver |= unsound;
            table.row(
                    Integer.toString(row.groups()),
                    row.groups() == 1 || Double.isNaN(row.c()) ? "-" : Text.plain(row.c()),
                    TextTable.fixed(row.criterion(), 4),
                    Text.format("%,d", row.groupsFound() < row.groups() ? 0 : row.smallestGroup()),
                    row.chosen() ? "<- chosen" : unsound ? "*" : "");
        }
        boolean separated = result.table("partial_effects").isPresent();
        return table
                + (passedOver
                        ? "  * passed over: a group is below --min-group-size"
                                + (separated ? ", or its outcomes are all but predicted" : "") + "\n"
                        : "");
    }

    private static TextTable coefficients(FitResult result, int group) {
        boolean refined = Overview.hasMixtures(result);
        boolean several = result.groups() > 1 || refined;
        boolean classified = several && result.selection().stream().anyMatch(row -> !Double.isNaN(row.c()));
        String level = level(result);
        List<String> header =
                new ArrayList<>(List.of("", "estimate", "std.error", "t", "p", "[" + level + "%", "interval]"));
        header.addAll(classified ? List.of(refined ? "post-Lasso" : "C-Lasso") : List.of());
        boolean averaged =
                refined && result.coefficients().stream().anyMatch(row -> Double.isFinite(row.meanGroupEstimate()));
        header.addAll(averaged ? List.of("mean group") : List.of());
        header.addAll(several ? List.of("pooled", "(std.error)") : List.of());
        var table = new TextTable().row(header);
        List<Coefficient> rows = result.coefficientsOf(group);
        for (int j = 0; j < rows.size(); j++) {
            Coefficient row = rows.get(j);
            Coefficient pooled = result.pooled().get(j);
            List<String> cells = new ArrayList<>(List.of(
                    row.term(),
                    TextTable.number(row.estimate()),
                    TextTable.number(row.stdError()),
                    TextTable.fixed(row.statistic(), 2),
                    TextTable.probability(row.pValue()),
                    TextTable.number(row.confLow()),
                    TextTable.number(row.confHigh())));
            cells.addAll(
                    classified
                            ? List.of(TextTable.number(refined ? row.postLassoEstimate() : row.classoEstimate()))
                            : List.of());
            cells.addAll(averaged ? List.of(TextTable.number(row.meanGroupEstimate())) : List.of());
            cells.addAll(
                    several
                            ? List.of(
                                    TextTable.number(pooled.estimate()),
                                    "(" + TextTable.number(pooled.stdError()) + ")")
                            : List.of());
            table.row(cells);
        }
        return table;
    }

    private static String tests(FitResult result, List<WaldTest> tests) {
        var table = new TextTable().row("", "F", "df", "p");
        for (WaldTest test : tests) {
            table.row(
                    (test.group() > 0 ? "group " + test.group() + ": " : "") + test.hypothesis(),
                    TextTable.fixed(test.statistic(), 2),
                    test.restrictions() + ", "
                            + (Double.isFinite(test.freedom()) ? TextTable.fixed(test.freedom(), 0) : "inf"),
                    TextTable.probability(test.pValue()));
        }
        return table
                + (tests.stream().anyMatch(test -> test.group() == 0)
                                && !result.selection().isEmpty()
                        ? "  The groups were chosen to differ, so tests across them reject too often.\n"
                        : "");
    }
}
