package org.latentpanel.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.results.CheckTable;
import org.latentpanel.results.Column;
import org.latentpanel.results.FitResult;
import org.latentpanel.results.FurtherTables;
import org.latentpanel.results.Overview;
import org.latentpanel.results.Summary;
import org.latentpanel.results.Table;
import org.latentpanel.results.TextTable;
import org.latentpanel.results.TraitTable;
import org.latentpanel.results.UnitTable;
import org.latentpanel.statistics.inference.Coefficient;

/** report.html. */
public final class Report {
    /** The units that the page lists and draws. With names cut at {@link #LONGEST_NAME}, they take under 500 kB. */
    public static final int MOST_UNITS = 4_000;

    private static final int LONGEST_NAME = 60;
    private static final int MOST_ROWS = 1_000;
    private static final double NEAR_TIE = 0.02;
    private static final List<String> NOT_REPRODUCED =
            List.of("data", "out", "overwrite", "format", "config", "checkpoint", "quiet", "details");

    private Report() {}

    public static String of(FitResult result, UnitTable table) {
        return of(result, new Table(table.name(), table.columns(), table.sample(MOST_UNITS)));
    }

    /** @param units a sample of the table of units */
    public static String of(FitResult result, Table units) {
        var page = new Page("The " + result.model() + " model of " + result.outcome());
        page.facts(Overview.of(result));
        page.warnings(result.warnings());
        if (result.groups() > 1 || result.selection().size() > 1) {
            page.element("h2", Text.count(result.groups(), "group"));
            page.charts(
                    Overview.bestByGroups(result).size() > 1
                            ? List.of(Charts.criterion(result), Charts.sizes(result))
                            : List.of(Charts.sizes(result)));
        }
        WorldMap.of(result, units).ifPresent(page::map);
        List<List<String>> means = TraitTable.cells(result);
        if (!means.isEmpty()) {
            page.element("h2", "Means by group").table(means);
        }
        result.table("curves")
                .ifPresent(curves -> page.element("h2", "Curves")
                        .element(
                                "p",
                                "Bands are pointwise; curves.csv also has uniform ones. A member's series is"
                                        + " net of its own level and of any regressors.")
                        .charts(CurveCharts.of(result, curves)));
        result.table("paths")
                .ifPresent(paths -> page.element("h2", "Period effects")
                        .element("p", "Bands are pointwise, and take the groups as given.")
                        .charts(List.of(CurveCharts.paths(result, paths))));
        coefficients(page, result, units);
        FurtherTables.of(result)
                .forEach((heading, cells) -> page.element("h2", heading).table(cells));
        result.table("weights")
                .ifPresent(weights -> page.element("h2", "Weights of the variables in the common trends")
                        .table(cells(weights)));
        result.table("factors")
                .map(Charts::factors)
                .filter(charts -> !charts.isEmpty())
                .ifPresent(charts -> page.element("h2", "Factors").charts(charts));
        result.table("scree")
                .ifPresent(scree -> page.element("h2", "Number of factors")
                        .charts(List.of(Charts.scree(scree, Objects.requireNonNullElse(result.factors(), 0)))));
        result.table("factor_counts").ifPresent(counts -> page.table(cells(counts)));
        if (!CheckTable.cells(result).isEmpty()) {
            page.element("h2", "Checks").table(CheckTable.cells(result));
        }
        members(page, result, units);
        reproduction(page, result.given());
        return page.html();
    }

    private static void coefficients(Page page, FitResult result, Table units) {
        if (result.terms().isEmpty()) {
            return;
        }
        page.element("h2", "Coefficients");
        page.element(
                "p",
                "Dots and bars are the groups' estimates and their intervals. Shaded areas and small marks are"
                        + " the members' own estimates, without the outer 2% on each side.");
        page.charts(Lists.concat(Charts.coefficients(result, units), Charts.pairs(result, units)));
        String level = Summary.level(result) + "% interval";
        Stream<List<String>> rows = Stream.concat(
                result.coefficients().stream().map(row -> cells(Integer.toString(row.group()), row)),
                result.pooled().stream().filter(row -> result.groups() > 1).map(row -> cells("pooled", row)));
        page.table(Stream.concat(
                        Stream.of(List.of(
                                "term", "group", "estimate", "std. error", "p", level, "post-Lasso", "mean group")),
                        rows.limit(MOST_ROWS))
                .toList());
        if (result.coefficients().size() + result.pooled().size() > MOST_ROWS) {
            page.element("p", "The table goes on in coefficients.csv.");
        }
    }

    private static List<List<String>> cells(Table table) {
        return FurtherTables.cells(table, Lists.map(table.columns(), Column::name), MOST_ROWS);
    }

    private static List<String> cells(String group, Coefficient row) {
        return List.of(
                row.term(),
                group,
                TextTable.number(row.estimate()),
                TextTable.number(row.stdError()),
                TextTable.probability(row.pValue()),
                TextTable.number(row.confLow()) + " to " + TextTable.number(row.confHigh()),
                TextTable.number(row.postLassoEstimate()),
                TextTable.number(row.meanGroupEstimate()));
    }

    private static void members(Page page, FitResult result, Table units) {
        if (result.groups() == 1) {
            return;
        }
        page.element("h2", "Members");
        page.element(
                "p",
                "A margin of 0 is a tie with another group, and 1 a sure fit."
                        + (units.has("possible_groups")
                                ? " A member is doubtful if another group cannot be ruled out, or if it fits none."
                                : "")
                        + (result.units() > MOST_UNITS
                                ? Text.format(
                                        " This list and the spreads above show a random %,d of the %,d units. The table"
                                                + " of units beside this page has them all.",
                                        MOST_UNITS, result.units())
                                : ""));
        List<String> names = Lists.of(units.lines().size(), i -> name(units, i));
        double[] groups = units.numbers("group");
        double[] margins = units.numbers("margin");
        List<String> doubts = doubts(units);
        page.searchable(
                "Find a unit",
                Stream.concat(
                                Stream.of(List.of("unit", "group", "margin", "")),
                                IntStream.range(0, names.size())
                                        .boxed()
                                        .sorted(Comparator.<Integer>comparingDouble(i -> groups[i])
                                                .thenComparing(names::get))
                                        .map(i -> List.of(
                                                org.apache.commons.lang3.StringUtils.abbreviate(
                                                        names.get(i), LONGEST_NAME),
                                                TextTable.fixed(groups[i], 0),
                                                TextTable.fixed(margins[i], 2),
                                                doubts.get(i))))
                        .toList());
    }

    /**
     * For each unit, why its group is doubtful; empty if it is not. Without probabilities, only a near tie is known.
     */
    static List<String> doubts(Table units) {
        if (!units.has("possible_groups")) {
            return Arrays.stream(units.numbers("margin"))
                    .mapToObj(margin -> margin < NEAR_TIE ? "doubtful: a near tie" : "")
                    .toList();
        }
        List<String> possible = units.texts("possible_groups");
        double[] strays = units.numbers("fits_none");
        return Lists.of(
                strays.length,
                i -> strays[i] != 0
                        ? "doubtful: fits no group"
                        : possible.get(i).contains(" ")
                                ? "doubtful: " + possible.get(i).replace(" ", " or ")
                                : "");
    }

    static void reproduction(Page page, Map<String, String> given) {
        Map<String, String> flags = new LinkedHashMap<>(given);
        flags.keySet().removeAll(NOT_REPRODUCED);
        page.element("h2", "To reproduce")
                .element(
                        "pre",
                        "latentpanel fit " + Shell.quote(given.getOrDefault("data", "DATA")) + Shell.flags(flags));
    }

    /** A unit's label if it has one. That is the last of its line's texts. */
    static String name(Table units, int line) {
        List<String> texts = units.lines().get(line).texts();
        String label = units.has("label") ? texts.get(texts.size() - 1) : "";
        return label.isEmpty() ? texts.get(0) : label + " (" + texts.get(0) + ")";
    }
}
