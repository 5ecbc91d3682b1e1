package org.latentpanel.results;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.statistics.inference.Coefficient;

/** The coefficients as a paper prints them: a column a group, with standard errors in brackets below. */
public final class PaperTable {
    private PaperTable() {}

    private static List<List<String>> cells(FitResult result) {
        List<List<Coefficient>> columns =
                new ArrayList<>(Lists.map(result.groupSummaries(), group -> result.coefficientsOf(group.group())));
        List<String> header = row("", result.groupSummaries().stream().map(group -> "Group " + group.label()));
        List<String> units =
                row("Units", result.groupSummaries().stream().map(group -> Text.format("%,d", group.units())));
        List<String> rows = row(
                "Observations",
                result.groupSummaries().stream().map(group -> Text.format("%,d", group.observations())));
        if (result.groups() > 1) {
            columns.add(result.pooled());
            header.add("Pooled");
            units.add(Text.format("%,d", result.units()));
            rows.add(Text.format("%,d", result.observations()));
        }
        List<List<String>> cells = new ArrayList<>(List.of(header));
        for (int j = 0; j < result.terms().size(); j++) {
            int term = j;
            cells.add(row(
                    result.terms().get(j),
                    columns.stream()
                            .map(column -> TextTable.number(column.get(term).estimate()))));
            cells.add(row(
                    "",
                    columns.stream()
                            .map(column ->
                                    "(" + TextTable.number(column.get(term).stdError()) + ")")));
        }
        cells.addAll(List.of(units, rows));
        return cells;
    }

    private static List<String> row(String first, Stream<String> rest) {
        return Stream.concat(Stream.of(first), rest)
                .map(Text::printable)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    public static String markdown(FitResult result) {
        List<List<String>> cells = cells(result);
        List<String> lines = new ArrayList<>(Lists.map(
                cells,
                row -> row.stream()
                        .map(cell -> cell.replaceAll("[\\\\`*_\\[\\]<>|&~$!#]", "\\\\$0"))
                        .collect(Collectors.joining(" | ", "| ", " |"))));
        lines.add(1, "|---|" + "--:|".repeat(cells.get(0).size() - 1));
        return String.join("\n", lines) + "\n";
    }

    /** A tabular that needs no package. Each row opens with braces, lest a bracket or star join the line end before. */
    public static String latex(FitResult result) {
        List<List<String>> cells = cells(result);
        List<String> lines = new ArrayList<>(Lists.map(
                cells, row -> row.stream().map(PaperTable::latex).collect(Collectors.joining(" & ", "{}", " \\\\"))));
        lines.add(lines.size() - 2, "\\hline");
        lines.add(1, "\\hline");
        return "\\begin{tabular}{l" + "r".repeat(cells.get(0).size() - 1) + "}\n\\hline\n" + String.join("\n", lines)
                + "\n\\hline\n\\end{tabular}\n";
    }

    private static String latex(String cell) {
        return cell.chars()
                .mapToObj(symbol -> switch (symbol) {
                    case '\\' -> "\\textbackslash{}";
                    case '~' -> "\\textasciitilde{}";
                    case '^' -> "\\textasciicircum{}";
                    case '<' -> "\\textless{}";
                    case '>' -> "\\textgreater{}";
                    case '|' -> "\\textbar{}";
                    case '&', '%', '$', '#', '_', '{', '}' -> "\\" + (char) symbol;
                    default -> String.valueOf((char) symbol);
                })
                .collect(Collectors.joining())
                .replaceFirst("^-(?=\\d)", "\\$-\\$");
    }
}
