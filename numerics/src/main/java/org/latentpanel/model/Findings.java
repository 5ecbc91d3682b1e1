package org.latentpanel.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latentpanel.classo.Classification;
import org.latentpanel.classo.Overlap;
import org.latentpanel.classo.Search;
import org.latentpanel.exec.Units;
import org.latentpanel.inference.Coefficient;
import org.latentpanel.inference.Estimates;
import org.latentpanel.inference.GroupEstimate;
import org.latentpanel.inference.WaldTest;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Member;
import org.latentpanel.panel.Panel;
import org.latentpanel.result.Fit;
import org.latentpanel.result.FitResult;
import org.latentpanel.result.GroupSummary;
import org.latentpanel.result.Table;
import org.latentpanel.result.UnitTable;

/** Collects what a model finds, and turns it into a {@link Fit}. Made first, so that a bad --test fails at once. */
public final class Findings {
    private final Model model;
    private final Panel panel;
    private final Settings settings;
    private final TermView view;
    private List<Matrix> centres = List.of();
    private List<TermView> groupViews = List.of();
    private final List<Hypothesis> hypotheses;
    private final List<String> warnings = new ArrayList<>();
    private final Map<String, String> facts = new LinkedHashMap<>();
    private final List<Table> tables = new ArrayList<>();
    private final List<UnitTable> unitTables = new ArrayList<>();
    private final Saving saving = new Saving();
    private String outcome;
    private @Nullable Integer factors;
    private @Nullable Integer trendFactors;

    public Findings(Model model, Panel panel, Settings settings, TermView view) {
        this.model = model;
        this.panel = panel;
        this.settings = settings;
        this.view = view;
        outcome = panel.terms().get(0);
        hypotheses = settings.find(ModelOptions.TEST)
                .map(text -> Hypothesis.parse(text, view.terms()))
                .orElse(List.of());
        warnings.addAll(panel.remarks());
        fact("Effects", settings.get(ModelOptions.EFFECTS).description());
    }

    /** What the model is of, where that is not the panel's first term. */
    public void outcome(String name) {
        outcome = name;
    }

    /** The Lasso estimates to show, where they are not the solver's centres. */
    public void centres(List<Matrix> others) {
        centres = others;
    }

    /** Each group's own view of the terms, where that differs from the whole panel's. */
    public void views(List<TermView> byGroup) {
        groupViews = byGroup;
    }

    private TermView view(int group) {
        return groupViews.isEmpty() ? view : groupViews.get(group);
    }

    boolean offers(Option<?> option) {
        return model.options().contains(option);
    }

    public Saving saving() {
        return saving;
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
    public Fit finish(Groups groups, Losses losses, Estimates fitted, Function<Units<Member>, Estimates> pooling) {
        List<String> terms = view.terms();
        Estimates estimates = TermView.apply(
                IntStream.range(0, groups.count()).mapToObj(this::view).toList(), fitted);
        Estimates pooled = groups.count() == 1
                ? estimates
                : TermView.apply(
                        List.of(view), pooling.apply(groups.members().map(member -> Member.pooled(member.series()))));
        if (view.grouped() < terms.size()) {
            fact(
                    "Common",
                    String.join(", ", terms.subList(view.grouped(), terms.size())) + ": the same in every group");
        }
        warnings.addAll(groups.warnings());
        facts.putIfAbsent("Standard errors", settings.get(ModelOptions.VCOV).description());
        groups.search().filter(found -> found.groups() > 1).ifPresent(found -> describe(found, estimates));
        double level = settings.get(ModelOptions.LEVEL);
        List<GroupSummary> summaries = new ArrayList<>();
        List<Coefficient> coefficients = new ArrayList<>();
        List<WaldTest> tests = new ArrayList<>();
        for (int group : groups.numbering().rising()) {
            int number = groups.numbering().of(group);
            GroupEstimate estimate = estimates.groups().get(group);
            Matrix centre = view(group).apply(centres.isEmpty() ? groups.centre(group, 0) : centres.get(group));
            List<Coefficient> rows = IntStream.range(0, terms.size())
                    .mapToObj(j -> Coefficient.of(
                            number, terms.get(j), j, view.forTerm(j, estimates, group), centre.get(j), level))
                    .toList();
            coefficients.addAll(rows);
            summaries.add(summary(number, group, estimate));
            for (Hypothesis hypothesis : hypotheses) {
                tests.add(WaldTest.value(
                        terms.get(hypothesis.index()),
                        hypothesis.index(),
                        hypothesis.value(),
                        number,
                        view.forTerm(hypothesis.index(), estimates, group)));
            }
            warnings.addAll(Caveats.ofGaps(number, estimate, rows, settings.get(ModelOptions.VCOV)));
        }
        tests.addAll(WaldTest.equality(terms.subList(0, view.grouped()), estimates));
        if (!groups.numbering().comparison().isEmpty()) {
            fact("Earlier result", groups.numbering().comparison());
            add(MemberTables.moved(groups, panel.sample().units()));
        }
        unitTables.add(
                0, MemberTables.units(groups, losses, view, panel.sample().units()));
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
                groups.search().map(found -> found.overlap().misclassified()).orElse(null),
                List.copyOf(warnings),
                settings.given(),
                resolvedOptions(),
                outcome,
                terms,
                panel.sample(),
                facts,
                summaries,
                coefficients,
                IntStream.range(0, terms.size())
                        .mapToObj(j -> Coefficient.of(
                                1, terms.get(j), j, pooled.groups().get(0), Double.NaN, level))
                        .toList(),
                groups.search().map(Classification::candidates).orElse(List.of()),
                tests,
                tables,
                unitTables.stream().map(UnitTable::heading).toList(),
                saving.state(panel, groups, fitted));
        return new Fit(result, groups.members(), unitTables);
    }

    private GroupSummary summary(int number, int group, GroupEstimate estimate) {
        return new GroupSummary(
                number,
                panel.groupLabels().isEmpty()
                        ? Integer.toString(number)
                        : panel.groupLabels().get(group),
                estimate.units(),
                estimate.observations(),
                1 - estimate.residualSquares() / estimate.totalSquares(),
                Option.word(estimate.vcov()),
                estimate.freedom());
    }

    private Map<String, String> resolvedOptions() {
        Map<String, String> options = new LinkedHashMap<>(settings.given());
        options.putAll(settings.resolved(model.options().stream()
                .filter(option -> panel.groupLabels().isEmpty() || !Search.CLASSIFYING_OR_REFINING.contains(option))
                .toList()));
        return options;
    }

    private void describe(Classification found, Estimates estimates) {
        Overlap overlap = found.overlap();
        fact("Misclassified", Caveats.share(overlap.misclassified()) + " of the units, by estimate");
        if (found.refinement().isEmpty()) {
            List<Matrix> biases = IntStream.range(0, found.groups())
                    .mapToObj(group ->
                            view(group).apply(overlap.bias().get(group)).block(0, 0, view.grouped(), 1))
                    .toList();
            Caveats.ofOverlap(
                            overlap.misclassified(),
                            biases,
                            estimates,
                            offers(Search.REFINE)
                                    && MixtureSupport.obstacle(settings).isEmpty())
                    .ifPresent(this::warn);
        }
    }
}
