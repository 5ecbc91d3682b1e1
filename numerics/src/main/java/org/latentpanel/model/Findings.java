package org.latentpanel.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Text;
import org.latentpanel.classo.Classification;
import org.latentpanel.classo.Overlap;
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
import org.latentpanel.panel.Effects;
import org.latentpanel.panel.Member;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Within;
import org.latentpanel.result.Fit;
import org.latentpanel.result.FitResult;
import org.latentpanel.result.GroupSummary;
import org.latentpanel.result.SavedState;
import org.latentpanel.result.Table;
import org.latentpanel.result.UnitTable;

/** Collects what a model finds, and turns it into a {@link Fit}. Made first, so that a bad --test fails at once. */
public final class Findings {
    /** A bias of half a standard error takes a 95% interval down to 92%. */
    private static final double HARMFUL_BIAS = 0.5;

    private static final double HARMFUL_SHARE = 0.03;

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
    private final Map<String, Matrix> matrices = new TreeMap<>();
    private List<Within> effects = List.of();
    private boolean tiedToPeriods;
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

    /**
     * Saves the within transformations for prediction: that of the classification, and that of the groups' estimates.
     */
    public void keep(Within common, Within byGroup) {
        effects = List.of(common, byGroup);
        tiedToPeriods |= common.effects() == Effects.TWOWAY;
    }

    /** Saves a parameter for prediction. */
    public void keep(String name, Matrix value) {
        matrices.put(name, value);
    }

    /** Notes that what was saved holds for the sample's periods only. */
    public void keepPeriods() {
        tiedToPeriods = true;
    }

    private SavedState state(Groups groups, Estimates estimates) {
        Map<String, Integer> periods = new LinkedHashMap<>();
        if (tiedToPeriods) {
            Arrays.stream(panel.periods())
                    .forEach(period -> periods.put(panel.calendar().label(period), period));
        }
        return new SavedState(
                groups.search().map(Classification::grouping).orElse(null),
                groups.numbering().numbers(),
                estimates.usable(),
                periods,
                effects,
                matrices);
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
        Estimates estimates = TermView.apply(IntStream.range(0, groups.count()).mapToObj(this::view).toList(), fitted);
        Estimates pooled = groups.count() == 1
                ? estimates
                : TermView.apply(List.of(view), pooling.apply(groups.members().map(member -> Member.pooled(member.series()))));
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
            summaries.add(new GroupSummary(
                    number,
                    panel.groupLabels().isEmpty()
                            ? Integer.toString(number)
                            : panel.groupLabels().get(group),
                    estimate.units(),
                    estimate.observations(),
                    1 - estimate.residualSquares() / estimate.totalSquares(),
                    Option.word(estimate.vcov()),
                    estimate.freedom()));
            for (Hypothesis hypothesis : hypotheses) {
                tests.add(WaldTest.value(
                        terms.get(hypothesis.index()),
                        hypothesis.index(),
                        hypothesis.value(),
                        number,
                        view.forTerm(hypothesis.index(), estimates, group)));
            }
            warnOfGaps(number, estimate, rows);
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
                state(groups, fitted));
        return new Fit(result, groups.members(), unitTables);
    }

    private Map<String, String> resolvedOptions() {
        Map<String, String> options = new LinkedHashMap<>(settings.given());
        options.putAll(settings.resolved(model.options().stream()
                .filter(option -> panel.groupLabels().isEmpty() || !Search.CLASSIFYING_OR_REFINING.contains(option))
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
                    "Group %d has %s too short or degenerate for the estimator. They are classified, but add nothing to the"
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
        if (rows.stream().anyMatch(row -> Math.abs(row.estimate()) > 0 && Double.isNaN(row.stdError()))) {
            warn("Group " + group + " is too small for standard errors, so they are left empty.");
        }
    }

    private void describe(Classification found, Estimates estimates) {
        Overlap overlap = found.overlap();
        String share = overlap.misclassified() < 0.0005
                ? "under 0.1%"
                : Text.format("about %.1f%%", 100 * overlap.misclassified());
        fact("Misclassified", share + " of the units, by estimate");
        double worst = 0;
        for (int group = 0; group < found.groups(); group++) {
            Matrix bias = view(group).apply(overlap.bias().get(group));
            Matrix covariance = estimates.groups().get(group).covariance();
            for (int j = 0; j < view.grouped(); j++) {
                worst = covariance.get(j, j) > 0
                        ? Math.max(worst, Math.abs(bias.get(j)) / Math.sqrt(covariance.get(j, j)))
                        : worst;
            }
        }
        if (found.refinement().isEmpty() && (worst > HARMFUL_BIAS || overlap.misclassified() > HARMFUL_SHARE)) {
            warn(Text.format(
                    "The intervals are too narrow: they take the groups as given, but %s of the units are"
                            + " in a wrong one, which moves estimates by up to %.1f standard errors. %s",
                    share,
                    worst,
                    offers(Search.REFINE) && MixtureSupport.obstacle(settings).isEmpty() ? "Try --refine mixture." : "Longer series or fewer groups would help."));
        }
    }
}
