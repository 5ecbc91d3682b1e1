package org.latentpanel.results;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.statistics.inference.Coefficient;

/** A result on one screen: the verdict, the estimates, and what failed. {@link Summary} has the rest. */
public final class Brief {
    /** The gravest warnings are printed in full. The others get their first sentence. */
    private static final int IN_FULL = 2;

    private static final Set<String> DETAIL = Set.of(
            "Periods", "Procedure", "Classified by", "Standard errors", "Other criteria", "Strays", Overview.EVIDENCE);

    private Brief() {}

    public static String of(FitResult result) {
        var text = new StringBuilder(Summary.title(result));
        Overview.of(result).forEach((heading, line) -> {
            if (!DETAIL.contains(heading) && !line.equals(Overview.NOTHING)) {
                text.append(Summary.paragraph(heading, line));
            }
        });
        text.append('\n')
                .append(result.coefficients().isEmpty() ? sizes(result) : estimates(result))
                .append(Summary.extras(result, test -> test.group() > 0))
                .append('\n');
        List<List<String>> checks = CheckTable.cells(result).stream().skip(1).toList();
        List<String> failed = checks.stream()
                .filter(row -> !row.get(3).isEmpty())
                .map(row -> row.get(0))
                .toList();
        text.append(Summary.paragraph(
                "Checks",
                (failed.isEmpty() ? "none fails" : "failed: " + String.join("; ", failed))
                        + ". --details or summary.txt has all " + checks.size() + "."));
        List<String> lesser = result.warnings().stream()
                .skip(IN_FULL)
                .map(warning -> warning.split("\\. (?=[A-Z-])|\\.$|: '")[0] + ".")
                .toList();
        return text + (lesser.isEmpty() ? "" : Summary.paragraph("Also", String.join("\n", lesser)));
    }

    /** Those that go with {@link #of}. */
    public static List<String> warnings(FitResult result) {
        return result.warnings().stream().limit(IN_FULL).toList();
    }

    /** For a model without slopes. */
    private static TextTable sizes(FitResult result) {
        var table = new TextTable();
        result.groupSummaries()
                .forEach(group -> table.row("Group " + group.group() + ": " + Text.count(group.units(), "unit")));
        return table;
    }

    private static TextTable estimates(FitResult result) {
        boolean averaged = result.coefficients().stream().anyMatch(row -> Double.isFinite(row.meanGroupEstimate()));
        boolean refined = Overview.hasMixtures(result)
                && (averaged
                        || result.coefficients().stream().anyMatch(row -> row.estimate() != row.postLassoEstimate()));
        var table = new TextTable()
                .row(Lists.concat(
                        List.of("", "estimate", "std.error", "[" + Summary.level(result) + "%", "interval]"),
                        refined ? List.of("post-Lasso") : List.of(),
                        averaged ? List.of("mean group", "(std.error)") : List.of()));
        Consumer<Coefficient> add = row -> table.row(Lists.concat(
                List.of((result.groups() > 1 ? "  " : "") + row.term()),
                Lists.map(List.of(row.estimate(), row.stdError(), row.confLow(), row.confHigh()), TextTable::number),
                refined ? List.of(TextTable.number(row.postLassoEstimate())) : List.of(),
                averaged
                        ? List.of(
                                TextTable.number(row.meanGroupEstimate()),
                                "(" + TextTable.number(row.meanGroupStdError()) + ")")
                        : List.of()));
        for (GroupSummary group : result.groupSummaries()) {
            if (result.groups() > 1) {
                table.row(Overview.name(group) + ": " + Text.count(group.units(), "unit"));
            }
            result.coefficientsOf(group.group()).forEach(add);
        }
        if (result.groups() > 1 && !result.pooled().isEmpty()) {
            table.row("Pooled");
            result.pooled().forEach(add);
        }
        return table;
    }
}
