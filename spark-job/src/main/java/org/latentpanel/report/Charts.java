package org.latentpanel.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.grouping.Candidate;
import org.latentpanel.results.Column;
import org.latentpanel.results.FitResult;
import org.latentpanel.results.GroupSummary;
import org.latentpanel.results.Overview;
import org.latentpanel.results.Table;
import org.latentpanel.statistics.inference.Coefficient;

/** The charts of a fit. */
final class Charts {
    private static final int BINS = 30;
    private static final int MOST_TERMS = 24;
    private static final int MOST_PAIRED = 4;

    private Charts() {}

    static double[] point(double... values) {
        return values;
    }

    static Chart criterion(FitResult result) {
        List<Candidate> best = Overview.bestByGroups(result);
        return new Chart(
                "The criterion; least is best",
                "number of groups",
                "criterion",
                Lists.map(best, row -> Integer.toString(row.groups())),
                List.of(
                        new Chart.Trace(
                                Overview.hasMixtures(result) ? "best with or without a spread" : "best over λ",
                                Chart.Kind.DOTTED,
                                -1,
                                Lists.of(best.size(), k -> point(k, best.get(k).criterion()))),
                        new Chart.Trace(
                                "chosen",
                                Chart.Kind.MARK,
                                1,
                                IntStream.range(0, best.size())
                                        .filter(k -> best.get(k).chosen())
                                        .mapToObj(k -> point(k, best.get(k).criterion()))
                                        .toList())));
    }

    static Chart sizes(FitResult result) {
        List<GroupSummary> groups = result.groupSummaries();
        return new Chart(
                "Group sizes",
                "group",
                "units",
                Lists.map(groups, GroupSummary::label),
                Lists.of(
                        groups.size(),
                        k -> new Chart.Trace(
                                "",
                                Chart.Kind.BAR,
                                k,
                                List.of(point(k, groups.get(k).units())))));
    }

    /** @param units some or all lines of the table of units */
    static List<Chart> coefficients(FitResult result, Table units) {
        return Lists.of(Math.min(MOST_TERMS, result.terms().size()), j -> coefficient(result, j, units));
    }

    /** A histogram of each group's own estimates, between the 2nd and 98th percentiles, under the group's interval. */
    private static Chart coefficient(FitResult result, int term, Table units) {
        String name = result.terms().get(term);
        double[] own = units.has("estimate_" + name) ? units.numbers("estimate_" + name) : new double[0];
        double[] member = units.numbers("group");
        double[] sorted = Arrays.stream(own).filter(Double::isFinite).sorted().toArray();
        double low = sorted.length == 0 ? 0 : sorted[sorted.length / 50];
        int bins = Math.max(8, Math.min(BINS, (int) (2 * Math.sqrt(sorted.length))));
        double width = sorted.length == 0 ? 0 : 1.0001 * (sorted[sorted.length - 1 - sorted.length / 50] - low) / bins;
        List<GroupSummary> groups = result.groupSummaries();
        List<Chart.Trace> traces = new ArrayList<>();
        double tallest = 1;
        for (int k = 0; k < groups.size() && width > 0; k++) {
            double[] counts = new double[bins + 1];
            for (int i = 0; i < own.length; i++) {
                if (member[i] == groups.get(k).group() && own[i] >= low && own[i] < low + bins * width) {
                    tallest = Math.max(tallest, ++counts[(int) ((own[i] - low) / width)]);
                }
            }
            traces.add(new Chart.Trace(
                    "Group " + groups.get(k).label(),
                    Chart.Kind.AREA,
                    k,
                    IntStream.rangeClosed(0, bins)
                            .mapToObj(bin -> point(low + bin * width, counts[bin]))
                            .toList()));
        }
        for (int k = 0; k < groups.size(); k++) {
            Coefficient row = result.coefficientsOf(groups.get(k).group()).get(term);
            double height = tallest * (1.1 + 0.4 * (groups.size() - 1 - k) / groups.size());
            traces.add(new Chart.Trace(
                    "Group " + groups.get(k).label(),
                    Chart.Kind.INTERVAL,
                    k,
                    List.of(
                            point(row.confLow(), height),
                            point(row.estimate(), height),
                            point(row.confHigh(), height))));
        }
        return new Chart(name, "coefficient", width > 0 ? "units" : "", List.of(), traces);
    }

    static List<Chart> factors(Table table) {
        List<String> names = table.columns().stream().skip(1).map(Column::name).toList();
        return names.isEmpty()
                ? List.of()
                : List.of(new Chart(
                        "Common factors",
                        "",
                        "",
                        table.texts("time"),
                        Lists.of(
                                names.size(),
                                j -> new Chart.Trace(
                                        names.get(j).replace('_', ' '),
                                        Chart.Kind.LINE,
                                        j,
                                        indexed(table.numbers(names.get(j)))))));
    }

    static Chart scree(Table scree, int kept) {
        List<double[]> points = indexed(scree.numbers("share"));
        return new Chart(
                "Scree plot",
                "component",
                "share of the residuals' squares",
                IntStream.rangeClosed(1, points.size())
                        .mapToObj(Integer::toString)
                        .toList(),
                List.of(
                        new Chart.Trace("all", Chart.Kind.DOTTED, -1, points),
                        new Chart.Trace("kept", Chart.Kind.MARK, 1, Lists.first(points, kept))));
    }

    static List<double[]> indexed(double[] values) {
        return Lists.of(values.length, t -> point(t, values[t]));
    }

    /** The units' own estimates against each other, for the first few terms, around their groups' estimates. */
    static List<Chart> pairs(FitResult result, Table units) {
        int[] terms = IntStream.range(0, result.terms().size())
                .filter(j -> units.has("estimate_" + result.terms().get(j)))
                .limit(MOST_PAIRED)
                .toArray();
        return IntStream.range(0, terms.length)
                .boxed()
                .flatMap(b -> IntStream.range(0, b).mapToObj(a -> pair(result, units, terms[a], terms[b])))
                .toList();
    }

    private static Chart pair(FitResult result, Table units, int first, int second) {
        String across = result.terms().get(first);
        String up = result.terms().get(second);
        double[] x = inner(units.numbers("estimate_" + across));
        double[] y = inner(units.numbers("estimate_" + up));
        double[] member = units.numbers("group");
        // The lines are in random order, so the first are a sample in which the groups keep their shares.
        long largest = result.groupSummaries().stream()
                .mapToLong(GroupSummary::units)
                .max()
                .orElseThrow();
        int shown = (int) Math.min(member.length, Chart.MOST_POINTS * 4 / 5 * result.units() / largest);
        List<Chart.Trace> traces = new ArrayList<>();
        for (int k = 0; k < result.groups(); k++) {
            GroupSummary group = result.groupSummaries().get(k);
            List<Coefficient> rows = result.coefficientsOf(group.group());
            traces.add(new Chart.Trace(
                    "Group " + group.label(),
                    Chart.Kind.POINTS,
                    k,
                    IntStream.range(0, shown)
                            .filter(i -> member[i] == group.group() && Double.isFinite(x[i] + y[i]))
                            .mapToObj(i -> point(x[i], y[i]))
                            .toList()));
            traces.add(new Chart.Trace(
                    "Group " + group.label(),
                    Chart.Kind.MARK,
                    k,
                    List.of(point(rows.get(first).estimate(), rows.get(second).estimate()))));
        }
        return new Chart("The units' own estimates", across, up, List.of(), traces);
    }

    /** With NaN for the outer 2% on each side. */
    private static double[] inner(double[] values) {
        double[] sorted =
                Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        return Arrays.stream(values)
                .map(value -> Double.isFinite(value)
                                && value >= sorted[sorted.length / 50]
                                && value <= sorted[sorted.length - 1 - sorted.length / 50]
                        ? value
                        : Double.NaN)
                .toArray();
    }
}
