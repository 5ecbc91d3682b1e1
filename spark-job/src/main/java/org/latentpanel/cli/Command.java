package org.latentpanel.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.latentpanel.Lists;
import org.latentpanel.fitting.Estimation;
import org.latentpanel.fitting.Models;
import org.latentpanel.fitting.PanelColumns;
import org.latentpanel.models.ModelOptions;
import org.latentpanel.models.SearchOptions;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.read.ReadOptions;
import org.latentpanel.spark.Workspace;

/** A subcommand. Its arguments arrive as settings too, under the arguments' names. */
record Command(
        String name,
        String purpose,
        String example,
        List<Option<?>> arguments,
        List<Section> sections,
        BiConsumer<Settings, Console> action) {

    static final String SOME_MODELS = "For some models";

    /** Options that the help lists together. */
    record Section(String heading, List<Option<?>> options) {}

    List<Option<?>> options() {
        return sections.stream()
                .flatMap(section -> section.options.stream())
                .distinct()
                .toList();
    }

    static Section running() {
        return new Section("Running", Lists.concat(Workspace.OPTIONS, List.of(Console.QUIET)));
    }

    static Section reading() {
        return new Section("Reading the data", Lists.concat(ReadOptions.OPTIONS, PanelColumns.OPTIONS));
    }

    /** The models' options by topic, but for {@code left}. */
    static List<Section> modelSections(List<Option<?>> left) {
        List<Option<?>> search = Lists.concat(
                List.of(ModelOptions.KNOWN_GROUPS, ModelOptions.KEEP_NUMBERS),
                SearchOptions.CLASSIFYING_OR_REFINING,
                SearchOptions.ITERATING);
        Map<String, List<Option<?>>> topics = new LinkedHashMap<>();
        List.of("The model", "Finding the groups", SOME_MODELS).forEach(topic -> topics.put(topic, new ArrayList<>()));
        for (Option<?> option : Lists.concat(List.of(Estimation.MODEL), Models.options())) {
            String topic = search.contains(option)
                    ? "Finding the groups"
                    : option.equals(Estimation.MODEL)
                                    || 2 * Models.taking(option).size() > Models.ALL.size() + 1
                            ? "The model"
                            : SOME_MODELS;
            if (!left.contains(option)) {
                Objects.requireNonNull(topics.get(topic)).add(option);
            }
        }
        return Lists.map(topics.entrySet(), topic -> new Section(topic.getKey(), topic.getValue()));
    }
}
