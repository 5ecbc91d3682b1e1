package org.latentpanel.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.Text;
import org.latentpanel.results.FitResult;
import org.latentpanel.results.GroupSummary;
import org.latentpanel.results.Table;

/** The charts of time-varying coefficients and of period effects. */
final class CurveCharts {
    private CurveCharts() {}

    /** For each term, all groups' curves with their bands; then each group's trend over its members' series. */
    static List<Chart> of(FitResult result, Table curves) {
        List<String> times = curves.texts("time").stream().distinct().toList();
        Map<String, Integer> slots =
                IntStream.range(0, times.size()).boxed().collect(Collectors.toMap(times::get, slot -> slot));
        List<GroupSummary> groups = result.groupSummaries();
        List<Chart> charts = new ArrayList<>();
        for (String term : result.terms()) {
            charts.add(new Chart(
                    "Curves of " + term,
                    "",
                    "",
                    times,
                    IntStream.range(0, groups.size())
                            .boxed()
                            .flatMap(k -> curve(curves, term, groups.get(k), k).stream())
                            .toList()));
        }
        result.table("member_series")
                .ifPresent(series -> IntStream.range(0, groups.size()).forEach(k -> {
                    GroupSummary group = groups.get(k);
                    Map<String, List<double[]>> members = new TreeMap<>();
                    series.lines().stream()
                            .filter(line -> line.numbers()[0] == group.group())
                            .forEach(line -> members.computeIfAbsent(
                                            line.texts().get(0), unused -> new ArrayList<>())
                                    .add(Charts.point(
                                            Objects.requireNonNull(
                                                    slots.get(line.texts().get(1))),
                                            line.numbers()[1])));
                    charts.add(new Chart(
                            Text.format(
                                    "Group %s: trend over %,d of its %s",
                                    group.label(), members.size(), Text.count(group.units(), "member")),
                            "",
                            "",
                            times,
                            Stream.concat(
                                            members.values().stream()
                                                    .map(points -> new Chart.Trace("", Chart.Kind.FAINT, -1, points)),
                                            curve(curves, result.terms().get(0), group, k).stream())
                                    .toList()));
                }));
        return charts;
    }

    private static List<Chart.Trace> curve(Table curves, String term, GroupSummary group, int colour) {
        var own = new Table(
                term,
                curves.columns(),
                curves.lines().stream()
                        .filter(line -> line.numbers()[0] == group.group()
                                && (term.isEmpty() || line.texts().get(0).equals(term)))
                        .toList());
        double[] low = own.numbers("conf_low");
        double[] high = own.numbers("conf_high");
        String name = "Group " + group.label();
        return List.of(
                new Chart.Trace(
                        name,
                        Chart.Kind.BAND,
                        colour,
                        IntStream.range(0, low.length)
                                .filter(t -> Double.isFinite(low[t]))
                                .mapToObj(t -> Charts.point(t, low[t], high[t]))
                                .toList()),
                new Chart.Trace(name, Chart.Kind.LINE, colour, Charts.indexed(own.numbers("estimate"))));
    }

    /** All groups' period effects, with their bands. */
    static Chart paths(FitResult result, Table paths) {
        List<GroupSummary> groups = result.groupSummaries();
        return new Chart(
                "The groups' paths",
                "",
                "",
                paths.texts("time").stream().distinct().toList(),
                IntStream.range(0, groups.size())
                        .boxed()
                        .flatMap(k -> curve(paths, "", groups.get(k), k).stream())
                        .toList());
    }
}
