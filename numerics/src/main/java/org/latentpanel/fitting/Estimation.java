package org.latentpanel.fitting;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.sample.FirstPass;
import org.latentpanel.data.sample.KnownGroups;
import org.latentpanel.data.sample.RawPanel;
import org.latentpanel.data.sample.RowRules;
import org.latentpanel.data.sample.Screen;
import org.latentpanel.data.sample.Screening;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.source.Source;
import org.latentpanel.data.source.WideSource;
import org.latentpanel.data.term.Term;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Hashing;
import org.latentpanel.exec.Journal;
import org.latentpanel.grouping.Criterion;
import org.latentpanel.grouping.Search;
import org.latentpanel.models.LagChoice;
import org.latentpanel.models.Model;
import org.latentpanel.models.ModelOptions;
import org.latentpanel.models.SearchOptions;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.models.Specification;
import org.latentpanel.models.Specification.Feature;
import org.latentpanel.models.ardl.ArdlOptions;
import org.latentpanel.models.cointegrated.CointegratedOptions;
import org.latentpanel.models.linear.LinearOptions;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.results.Fit;
import org.latentpanel.statistics.Effects;

/** A model with checked settings: the path from a table to a {@link Fit}, the same on every engine. */
public record Estimation(Model model, Settings settings) {
    public static final Option<Model> MODEL = new Option<>(
            "model",
            "NAME",
            "linear",
            "The model: " + Models.ALL.stream().map(Model::name).collect(Collectors.joining(", ")) + ".",
            Models::named);

    /** A sample, the pipeline that will fit it, and what adds any holdout to the fit. */
    public record Ready(Pipeline pipeline, Panel panel, UnaryOperator<Fit> heldOut) {
        public Fit fit() {
            return fit(panel);
        }

        /** With every pass over the units going through the journal. */
        public Fit fit(Journal journal) {
            return fit(panel.watchedBy(journal));
        }

        private Fit fit(Panel sample) {
            return Advice.onSpacing(
                    panel.calendar(),
                    () -> Advice.onDummies(
                            panel,
                            pipeline.specification().shared().effects(),
                            () -> heldOut.apply(pipeline.fit(sample))));
        }
    }

    /** The model's options, parsed against a table's columns. */
    record Plan(Columns columns, Specification specification, RowRules rules) {}

    /** The options that every model takes, and then all the models' own. */
    public static List<Option<?>> options() {
        return Lists.concat(
                List.of(PanelColumns.UNIT, PanelColumns.TIME, MODEL), Models.options(), PanelColumns.OPTIONS);
    }

    /** Checks each value, and that the model has a use for it, before any data are read. */
    public static Estimation of(Settings given) {
        Model model = given.get(MODEL);
        Settings own = given.withDefaults(model.defaults());
        Settings settings =
                own.isGiven(ModelOptions.PERIODS_BY) ? own.withDefaults(Map.of(ModelOptions.EFFECTS, "twoway")) : own;
        if (!model.options().contains(ModelOptions.HOLDOUT)) {
            settings.refuse(List.of(ModelOptions.HOLDOUT), "in --model " + model.name() + ", which does not forecast");
        }
        settings.refuse(
                Models.options().stream()
                        .filter(option -> !model.options().contains(option))
                        .toList(),
                "in --model " + model.name());
        if (settings.isGiven(ModelOptions.KNOWN_GROUPS)) {
            settings.refuse(
                    Lists.concat(SearchOptions.CLASSIFYING, List.of(ModelOptions.KEEP_NUMBERS)), "with --known-groups");
        }
        if (settings.get(SearchOptions.REFINE) == Search.Refine.MIXTURE) {
            settings.refuse(
                    settings.isGiven(ModelOptions.KNOWN_GROUPS) ? List.of(SearchOptions.REFINE) : List.of(),
                    "with --known-groups");
            settings.refuse(
                    model.equals(LinearOptions.MODEL) ? List.of() : List.of(SearchOptions.REFINE),
                    "as mixture in --model " + model.name());
        }
        if (!settings.get(ModelOptions.EFFECTS).hasPeriodEffects()) {
            settings.refuse(List.of(ModelOptions.PERIODS_BY), "unless --effects is twoway or twoway-trend");
        }
        if (!List.of(LinearOptions.MODEL, CointegratedOptions.MODEL, ArdlOptions.MODEL)
                .contains(model)) {
            settings.oneOf(ModelOptions.EFFECTS, List.of(Effects.UNIT, Effects.TWOWAY, Effects.TREND, Effects.NONE));
        }
        if (!model.equals(LinearOptions.MODEL)) {
            settings.oneOf(SearchOptions.IC, List.of(Criterion.Kind.LARGE_N, Criterion.Kind.PAPER));
        }
        options().forEach(settings::find);
        return new Estimation(model, settings);
    }

    /**
     * Reads the estimation sample.
     *
     * @param tables opens the table of groups that an option names
     */
    public Ready read(Source source, Function<String, Source> tables, Progress progress) {
        progress.report(() -> "Reading " + source.columns().table());
        PanelColumns table = PanelColumns.of(source, settings);
        Plan plan = plan(table);
        RawPanel raw = table.read(plan.rules.columns(), plan.rules, true);
        RawPanel grouped = settings.find(ModelOptions.KNOWN_GROUPS)
                .map(path -> KnownGroups.attach(raw, tables.apply(path), table.unit()))
                .or(() -> settings.find(ModelOptions.KEEP_NUMBERS)
                        .map(path -> KnownGroups.attachEarlier(raw, tables.apply(path))))
                .orElse(raw);
        return ready(grouped, plan, Pipeline.Detail.ALL, progress);
    }

    /**
     * Refuses a table that lacks a column which the options name. A download's variables are known only once it is
     * read.
     */
    public void requireColumns(Columns columns) {
        columns.resolveAll(settings.get(PanelColumns.UNIT), PanelColumns.UNIT.flag());
        if (!settings.get(WideSource.WIDE) && !settings.isGiven(WideSource.SERIES)) {
            plan(columns.with(columns.resolve(settings.get(PanelColumns.TIME), PanelColumns.TIME.flag()), Map.of()));
        }
    }

    /** With the levels of its factors, which takes a pass if it has any. */
    Plan plan(PanelColumns table) {
        Plan first = plan(table.columns(Map.of()));
        Map<String, List<String>> levels = FactorLevels.inTable(table, first.rules.factors());
        return levels.isEmpty() ? first : plan(table.columns(levels));
    }

    Plan plan(Columns columns) {
        Specification specification = model.parser().apply(settings, columns);
        return new Plan(columns, specification, ModelOptions.rowRules(settings, columns, specification.variables()));
    }

    Ready ready(RawPanel raw, Plan surveyed, Pipeline.Detail detail, Progress progress) {
        Columns columns = surveyed.columns;
        Plan levelled = columns.levels().isEmpty()
                ? surveyed
                : plan(columns.with(columns.time(), FactorLevels.inSample(raw, surveyed.rules, columns.levels())));
        Optional<Integer> held = settings.find(ModelOptions.HOLDOUT);
        Plan cut = held.map(periods -> new Plan(
                        levelled.columns,
                        levelled.specification,
                        Holdout.before(
                                sample(raw, levelled, series -> series), levelled.rules, columns.time(), periods)))
                .orElse(levelled);
        Panel first = sample(raw, cut, series -> series);
        Plan plan = cut.specification instanceof LagChoice open
                ? open.chooseLags(first).map(lags -> withLags(cut, lags)).orElse(cut)
                : cut;
        Specification specification = plan.specification;
        SharedOptions shared = specification.shared();
        Panel whole = plan.rules.terms().equals(cut.rules.terms()) ? first : sample(raw, plan, series -> series);
        Screen screen = Screen.of(
                whole, specification instanceof Specification.ByLikelihood likelihood && likelihood.countsOutcome());
        boolean drops = shared.outliers() == Screen.Handling.DROP;
        Screening screening = drops || shared.balance() || !specification.has(Feature.FEW_PASSES)
                ? Screening.now(whole, screen)
                : Screening.onTheWay(whole, screen);
        Panel panel = drops && screening.counted().orElseThrow().cells() > 0 ? sample(raw, plan, screen::drop) : whole;
        boolean losesLags = plan.rules.terms().stream().anyMatch(term -> !term.isLocal());
        return new Ready(
                new Pipeline(
                        model.name(),
                        specification,
                        screening,
                        Lists.map(plan.rules.predictors(), Term::toString),
                        Lists.map(plan.rules.described(), Term::toString),
                        detail,
                        settings.given(),
                        resolved(raw, plan),
                        progress),
                panel.withRemarks(Advice.spacing(raw.calendar()).filter(unused -> losesLags).stream()
                        .toList()),
                fit -> held.map(periods -> new Holdout(raw, plan.rules, specification, periods).addTo(fit))
                        .orElse(fit));
    }

    private Plan withLags(Plan plan, int lags) {
        Plan longer = new Estimation(model, settings.withDefaults(Map.of(ModelOptions.LAGS, Integer.toString(lags))))
                .plan(plan.columns);
        return new Plan(plan.columns, longer.specification, longer.rules.until(plan.rules.lastPeriod()));
    }

    private static Panel sample(RawPanel raw, Plan plan, Fn<Series, Series> screen) {
        Specification specification = plan.specification;
        var first = new FirstPass(
                raw,
                plan.rules,
                specification.leastPeriods(),
                specification instanceof Specification.ByLikelihood likelihood
                        ? likelihood.informative()
                        : series -> true,
                specification.shared().iteration().seed(),
                !specification.has(Feature.FEW_PASSES));
        return Advice.onSpacing(raw.calendar(), () -> first.panel(screen));
    }

    /** The options as they were used, for the record and for predictions. */
    private Map<String, String> resolved(RawPanel raw, Plan plan) {
        Map<String, String> resolved = new LinkedHashMap<>(settings.given());
        List<Option<?>> used = new ArrayList<>(model.options());
        used.removeAll(raw.groupLabels().isEmpty() ? List.of() : SearchOptions.CLASSIFYING_OR_REFINING);
        resolved.putAll(settings.resolved(used));
        resolved.putAll(plan.specification.implied());
        resolved.replace(
                ModelOptions.EFFECTS.name(),
                Option.word(plan.specification.shared().effects()));
        if (!plan.specification.isAutomatic()) {
            resolved.replace(SearchOptions.REFINE.name(), "auto", "none");
            resolved.remove(SearchOptions.ERRORS.name());
        }
        raw.origin()
                .frequency()
                .ifPresent(frequency -> resolved.put(PanelColumns.FREQUENCY.name(), Option.word(frequency)));
        resolved.putAll(FactorLevels.saved(plan.columns.levels()));
        return resolved;
    }

    public Fit fit(RawPanel raw, Pipeline.Detail detail) {
        return ready(raw, plan(new Columns("the panel", raw.columns())), detail, Progress.SILENT)
                .fit();
    }

    /** Differs between any two fits whose results could differ. */
    public String fingerprint(Panel panel) {
        return Text.format(
                "%016x%016x",
                panel.hash(), Hashing.of(0, model.name() + new TreeMap<>(settings.resolved(model.options()))));
    }
}
