package org.latentpanel.fit;

import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.classo.Search;
import org.latentpanel.exec.Hashing;
import org.latentpanel.model.Model;
import org.latentpanel.model.ModelOptions;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Columns;
import org.latentpanel.panel.KnownGroups;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.RawPanel;
import org.latentpanel.panel.Source;
import org.latentpanel.panel.Term;
import org.latentpanel.result.Fit;

/** A model with checked settings: the path from a table to a {@link Fit}, the same on every engine. */
public record Estimation(Model model, Settings settings) {
    public static final Option<Model> MODEL = new Option<>(
            "model",
            "NAME",
            "linear",
            "The model: " + Models.ALL.stream().map(Model::name).collect(Collectors.joining(", ")) + ".",
            Models::named);

    /** The options that every model takes, and then all the models' own. */
    public static List<Option<?>> options() {
        return Stream.of(
                        List.<Option<?>>of(PanelColumns.UNIT, PanelColumns.TIME, MODEL),
                        Models.options(),
                        PanelColumns.LAYOUT)
                .flatMap(List::stream)
                .toList();
    }

    /** Checks each value, and that the model has a use for it, before any data are read. */
    public static Estimation of(Settings given) {
        Model model = given.get(MODEL);
        Settings settings = given.withDefaults(model.defaults());
        settings.refuse(
                Models.options().stream()
                        .filter(option -> !model.options().contains(option))
                        .toList(),
                "in --model " + model.name());
        if (settings.isGiven(ModelOptions.KNOWN_GROUPS)) {
            settings.refuse(Search.CLASSIFYING_OR_REFINING, "with --known-groups");
            settings.refuse(List.of(ModelOptions.KEEP_NUMBERS), "with --known-groups");
        }
        options().forEach(settings::find);
        return new Estimation(model, settings);
    }

    /**
     * Reads the estimation sample.
     *
     * @param tables opens the table of groups that an option names
     */
    public Panel panel(Source source, Function<String, Source> tables, Progress progress) {
        progress.report(() -> "Reading " + source.columns().table());
        PanelColumns table = PanelColumns.of(source, settings);
        List<Term> terms = model.variables(settings, table.source().columns());
        RawPanel raw =
                table.read(terms.stream().flatMap(Term::columns).distinct().toList());
        RawPanel grouped = settings.find(ModelOptions.KNOWN_GROUPS)
                .map(path -> KnownGroups.attach(raw, tables.apply(path), table.unit()))
                .or(() -> settings.find(ModelOptions.KEEP_NUMBERS)
                        .map(path -> KnownGroups.attachEarlier(raw, tables.apply(path))))
                .orElse(raw);
        return Panel.of(grouped, terms, model.leastPeriods(settings));
    }

    public Fit fit(RawPanel raw, Progress progress) {
        return fit(
                Panel.of(
                        raw,
                        model.variables(settings, new Columns("the panel", raw.columns())),
                        model.leastPeriods(settings)),
                progress);
    }

    public Fit fit(Panel panel, Progress progress) {
        progress.report(() -> "Fitting " + Text.count(panel.sample().units(), "unit"));
        return model.fit(panel, settings, progress);
    }

    /** Differs between any two fits whose results could differ. */
    public String fingerprint(Panel panel) {
        return Text.format(
                "%016x%016x",
                panel.hash(), Hashing.of(0, model.name() + new TreeMap<>(settings.resolved(model.options()))));
    }
}
