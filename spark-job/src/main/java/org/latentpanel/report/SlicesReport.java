package org.latentpanel.report;

import java.util.List;
import java.util.Map;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.results.FitResult;
import org.latentpanel.results.SliceTables;
import org.latentpanel.results.SlicedResult;
import org.latentpanel.statistics.inference.Coefficient;

/** report.html for a fit with --by. */
public final class SlicesReport {
    private static final int MOST_ROWS = 1_000;

    private SlicesReport() {}

    public static String of(SlicedResult sliced) {
        var page = new Page("The " + sliced.model() + " model by " + sliced.by());
        Map<String, FitResult> results = sliced.results();
        page.facts(Map.of(
                "Slices",
                Text.format("%,d of %,d fitted", results.size(), sliced.slices().size())));
        page.warnings(sliced.warnings());
        page.element("h2", "Across the slices")
                .element("p", "Within each slice, the groups are placed by rising first coefficient.");
        List<FitResult> all = List.copyOf(results.values());
        int most = all.stream().mapToInt(FitResult::groups).max().orElse(0);
        page.charts(all.stream()
                .flatMap(result -> result.terms().stream())
                .distinct()
                .map(term -> new Chart(
                        term,
                        sliced.by(),
                        "estimate",
                        List.copyOf(results.keySet()),
                        Lists.of(
                                most,
                                position -> new Chart.Trace(
                                        "Position " + (position + 1),
                                        Chart.Kind.DOTTED,
                                        position,
                                        Charts.indexed(all.stream()
                                                .mapToDouble(result -> estimate(result, position, term))
                                                .toArray())))))
                .toList());
        page.table(SliceTables.cells(sliced).stream().limit(MOST_ROWS).toList());
        Report.reproduction(page, sliced.given());
        return page.html();
    }

    private static double estimate(FitResult result, int position, String term) {
        return position >= result.groups()
                ? Double.NaN
                : result.coefficientsOf(SliceTables.ranked(result).get(position).group()).stream()
                        .filter(row -> row.term().equals(term))
                        .mapToDouble(Coefficient::estimate)
                        .findFirst()
                        .orElse(Double.NaN);
    }
}
