package org.latentpanel.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Text;
import org.latentpanel.classo.Search;
import org.latentpanel.exec.Units;
import org.latentpanel.inference.Coefficient;
import org.latentpanel.inference.Estimates;
import org.latentpanel.inference.GroupEstimate;
import org.latentpanel.inference.GroupRegression;
import org.latentpanel.inference.WaldTest;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Member;
import org.latentpanel.panel.Panel;
import org.latentpanel.result.Column;
import org.latentpanel.result.Fit;
import org.latentpanel.result.FitResult;
import org.latentpanel.result.GroupSummary;
import org.latentpanel.result.Line;
import org.latentpanel.result.Table;
import org.latentpanel.result.UnitTable;

/** Collects what a model finds, and turns it into a {@link Fit}. Made first, so that a bad --test fails at once. */
public final class Findings {
    private final Model model;
    private final Panel panel;
    private final Settings settings;
    private final List<String> terms;
    private final List<Hypothesis> hypotheses;
    private final List<String> warnings = new ArrayList<>();
    private final Map<String, String> facts = new LinkedHashMap<>();
    private final List<Table> tables = new ArrayList<>();
    private final List<UnitTable> unitTables = new ArrayList<>();
    private @Nullable Integer factors;
    private @Nullable Integer trendFactors;

    /** @param terms a name for each of a group's coefficients */
    public Findings(Model model, Panel panel, Settings settings, List<String> terms) {
        this.model = model;
        this.panel = panel;
        this.settings = settings;
        this.terms = List.copyOf(terms);
        hypotheses = settings.find(ModelOptions.TEST)
                .map(text -> Hypothesis.parse(text, terms))
                .orElse(List.of());
        warnings.addAll(panel.remarks());
        fact("Effects", settings.get(ModelOptions.EFFECTS).description());
    }

    public void warn(String warning) {
        warnings.add(warning);
    }

    public void fact(String heading, String text) {
        facts.put(heading, text);
    }

    public void add(Table table) {
        tables.add(table);
    }

    public void add(UnitTable table) {
        unitTables.add(table);
    }

    public void trendFactors(int count) {
        trendFactors = count;
    }

    public void factors(int count) {
        factors = count;
    }

    /** @param pooling estimates with all units in one group, which is not needed if one group was found */
    public Fit finish(Groups groups, Losses losses, Estimates estimates, Function<Units<Member>, Estimates> pooling) {
        Estimates pooled =
                groups.count() == 1 ? estimates : pooling.apply(panel.units().map(Member::pooled));
        warnings.addAll(groups.warnings());
        fact("Standard errors", settings.get(ModelOptions.VCOV).description());
        double level = settings.get(ModelOptions.LEVEL);
        List<GroupSummary> summaries = new ArrayList<>();
        List<Coefficient> coefficients = new ArrayList<>();
        List<WaldTest> tests = new ArrayList<>();
        for (int group = 0; group < groups.count(); group++) {
            GroupEstimate estimate = estimates.groups().get(group);
            List<Coefficient> rows =
                    Coefficient.of(group + 1, terms, estimate, groups.centre(group, terms.size()), level);
            coefficients.addAll(rows);
            summaries.add(new GroupSummary(
                    group + 1,
                    panel.groupLabels().isEmpty()
                            ? Integer.toString(group + 1)
                            : panel.groupLabels().get(group),
                    estimate.units(),
                    estimate.observations(),
                    1 - estimate.residualSquares() / estimate.totalSquares(),
                    Option.word(estimate.vcov()),
                    estimate.freedom()));
            for (Hypothesis hypothesis : hypotheses) {
                tests.add(WaldTest.value(
                        terms.get(hypothesis.index()), hypothesis.index(), hypothesis.value(), group, estimate));
            }
            warnOfGaps(group + 1, estimate, rows);
        }
        tests.addAll(WaldTest.equality(terms, estimates));
        var result = new FitResult(
                FitResult.FORMAT_VERSION,
                model.name(),
                panel.sample().units(),
                estimates.groups().stream()
                        .mapToLong(GroupEstimate::observations)
                        .sum(),
                groups.count(),
                factors,
                trendFactors,
                List.copyOf(warnings),
                resolvedOptions(),
                panel.terms().get(0),
                terms,
                panel.sample(),
                facts,
                summaries,
                coefficients,
                Coefficient.of(
                        1,
                        terms,
                        pooled.groups().get(0),
                        Matrix.zeros(terms.size(), 1).times(Double.NaN),
                        level),
                groups.candidates(),
                tests,
                tables);
        unitTables.add(0, units(groups, losses));
        return new Fit(result, groups.members(), unitTables);
    }

    private Map<String, String> resolvedOptions() {
        Map<String, String> options = new LinkedHashMap<>(settings.given());
        options.putAll(settings.resolved(model.options().stream()
                .filter(option -> panel.groupLabels().isEmpty() || !Search.CLASSIFYING.contains(option))
                .toList()));
        return options;
    }

    private void warnOfGaps(int group, GroupEstimate estimate, List<Coefficient> rows) {
        if (estimate.vcov() != settings.get(ModelOptions.VCOV)) {
            warn(Text.format(
                    "Group %d has HAC standard errors: the leave-one-unit-out jackknife needs %d units, and"
                            + " no coefficient that rests on a single one.",
                    group, GroupRegression.LEAST_CLUSTERS));
        }
        if (estimate.idleUnits() > 0) {
            warn(Text.format(
                    "Group %d has %s too short for the estimator. They are classified, but add nothing to the"
                            + " estimate.",
                    group, Text.count(estimate.idleUnits(), "unit")));
        }
        for (Coefficient row : rows) {
            if (Double.isNaN(row.estimate())) {
                warn(Text.format(
                        "In group %d, %s is left empty: it is constant or collinear there, or in a half of"
                                + " the sample that a correction uses.",
                        group, Text.quote(row.term())));
            }
        }
        if (rows.stream().anyMatch(row -> !Double.isNaN(row.estimate()) && Double.isNaN(row.stdError()))) {
            warn("Group " + group + " is too small for standard errors, so they are left empty.");
        }
    }

    private UnitTable units(Groups groups, Losses losses) {
        return new UnitTable(
                "units",
                Column.withNumbers(
                        List.of(Column.text("unit"), Column.integer("group"), Column.integer("periods")),
                        Stream.concat(terms.stream().map(term -> "estimate_" + term), Stream.of("margin"))
                                .toList()),
                losses.units()
                        .zip(
                                groups.assignments(),
                                (loss, assignment) -> Line.of(loss.id(), assignment.group() + 1, loss.periods())
                                        .append(loss.ownEstimate().data())
                                        .append(assignment.margin())),
                panel.sample().units());
    }
}
