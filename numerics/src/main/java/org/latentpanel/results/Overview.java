package org.latentpanel.results;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.latentpanel.Text;
import org.latentpanel.data.Sample;
import org.latentpanel.grouping.Candidate;

/** A result's sample and method in words, by heading. */
public final class Overview {
    /** The heading of the fact that comes first. */
    public static final String VERDICT = "Verdict";

    /** The heading of the figures behind the verdict. */
    public static final String EVIDENCE = "Evidence";

    static final String NOTHING = "nothing";

    private Overview() {}

    public static Map<String, String> of(FitResult result) {
        Sample sample = result.sample();
        Map<String, String> lines = new LinkedHashMap<>();
        Optional.ofNullable(result.facts().get(VERDICT)).ifPresent(verdict -> lines.put(VERDICT, verdict));
        lines.put(
                "Sample",
                Text.format(
                        "%s, %s, %s to %s%s",
                        Text.count(result.units(), "unit"),
                        Text.count(sample.observations(), "observation"),
                        sample.firstPeriod(),
                        sample.lastPeriod(),
                        sample.step().equals("1") ? "" : " in steps of " + sample.step()));
        lines.put(
                "Periods",
                (sample.balanced()
                                ? Text.format("balanced, %,d a unit", sample.longest())
                                : Text.format(
                                        "unbalanced, %,d to %,d a unit (mean %.1f)",
                                        sample.shortest(), sample.longest(), sample.meanPeriods()))
                        + (sample.unitsWithGaps() > 0
                                ? "; gaps in " + Text.count(sample.unitsWithGaps(), "unit")
                                : ""));
        lines.put("Dropped", dropped(sample, result.given().containsKey("holdout")));
        lines.putAll(result.facts());
        return lines;
    }

    private static String dropped(Sample sample, boolean held) {
        List<String> parts = new ArrayList<>();
        if (sample.excludedRows() > 0) {
            parts.add(Text.format(
                    "%,d of %s by %s--where or a weight of zero",
                    sample.excludedRows(), Text.count(sample.rowsRead(), "row"), held ? "--holdout, " : ""));
        }
        if (sample.incompleteRows() > 0) {
            parts.add(Text.format(
                    "%,d of %s with a missing value or lag (%s)",
                    sample.incompleteRows(),
                    Text.count(sample.rowsRead(), "row"),
                    sample.missingByTerm().entrySet().stream()
                            .map(term -> Text.format("%s: %,d", term.getKey(), term.getValue()))
                            .collect(Collectors.joining(", "))));
        }
        long units = sample.unitsRead() - sample.units();
        if (units > 0) {
            parts.add(Text.format(
                    "%,d of %s %s (%s%s)%s",
                    units,
                    Text.count(sample.unitsRead(), "unit"),
                    sample.steadyUnits() == 0
                            ? "left with too few rows"
                            : sample.steadyUnits() == units
                                    ? "whose outcome never varies"
                                    : Text.format(
                                            "left with too few rows or, in %,d, an outcome that never varies",
                                            sample.steadyUnits()),
                    String.join(", ", sample.droppedExamples()),
                    units > sample.droppedExamples().size() ? ", ..." : "",
                    sample.shortUnitRows() > 0 ? ", and their " + Text.count(sample.shortUnitRows(), "row") : ""));
        }
        if (sample.grossRows() > 0) {
            parts.add(Text.count(sample.grossRows(), "row") + " with a gross cell");
        }
        if (sample.unbalancedRows() > 0) {
            parts.add(Text.count(sample.unbalancedRows(), "row") + " outside the largest balanced block");
        }
        return parts.isEmpty() ? NOTHING : String.join("\n", parts);
    }

    /** For each K, the chosen candidate if it has that K, and otherwise the one with the least criterion. */
    public static List<Candidate> bestByGroups(FitResult result) {
        Map<Integer, Candidate> best = new TreeMap<>();
        for (Candidate candidate : result.selection()) {
            best.merge(
                    candidate.groups(),
                    candidate,
                    (first, second) ->
                            !first.chosen() && (second.chosen() || second.criterion() < first.criterion() - 1e-10)
                                    ? second
                                    : first);
        }
        return List.copyOf(best.values());
    }

    static String name(GroupSummary group) {
        return "Group " + group.group()
                + (group.label().equals(Integer.toString(group.group()))
                        ? ""
                        : " (" + Text.printable(group.label()) + ")");
    }

    public static String describe(GroupSummary group) {
        return Text.format(
                "%s: %s, %s%s",
                name(group),
                Text.count(group.units(), "unit"),
                Text.count(group.observations(), "observation"),
                Double.isFinite(group.rSquared()) && group.rSquared() != 0
                        ? ", within R-squared " + TextTable.fixed(group.rSquared(), 3)
                        : "");
    }

    /** Whether K was chosen among mixtures, by BIC. */
    public static boolean hasMixtures(FitResult result) {
        return result.selection().stream().anyMatch(Candidate::spread);
    }
}
