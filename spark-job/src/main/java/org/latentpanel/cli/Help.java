package org.latentpanel.cli;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latentpanel.fitting.Models;
import org.latentpanel.models.Model;
import org.latentpanel.option.Option;

/** What the help says: all of a command's options, those of one model, or for {@code fit -h} the everyday ones. */
final class Help {
    private static final String EVERYDAY = "Everyday options";

    private Help() {}

    /** @param brief whether -h was given, and not --help */
    static void print(Command command, Optional<Model> model, boolean brief, PrintStream out) {
        List<Model> models = model.map(List::of).orElse(Models.ALL);
        List<Command.Section> sections = brief && model.isEmpty() && command.equals(FitCommand.COMMAND)
                ? List.of(new Command.Section(EVERYDAY, FitCommand.EVERYDAY))
                : command.sections().stream()
                        .map(section -> section(section, model))
                        .filter(section -> !section.options().isEmpty())
                        .toList();
        Command shown = new Command(
                command.name(), command.purpose(), command.example(), command.arguments(), sections, command.action());
        Objects.requireNonNull(Arguments.parser(List.of(shown), models)
                        .getSubcommands()
                        .get(command.name()))
                .usage(out);
    }

    private static Command.Section section(Command.Section all, Optional<Model> chosen) {
        return chosen.map(model -> new Command.Section(
                        all.heading().equals(Command.SOME_MODELS) ? "For " + model.name() : all.heading(),
                        all.options().stream()
                                .filter(option -> Models.taking(option).isEmpty()
                                        || model.options().contains(option))
                                .toList()))
                .orElse(all);
    }

    static String footer(Command shown) {
        return shown.sections().get(0).heading().equals(EVERYDAY)
                ? "%nlatentpanel fit --model NAME --help lists a model's options, and latentpanel fit --help all.%n"
                : "";
    }

    /** An option's line, with the defaults of these models. */
    static String of(Option<?> option, List<Model> models) {
        List<Model> takers =
                Models.taking(option).stream().filter(models::contains).toList();
        String scope = takers.isEmpty() || takers.size() >= models.size() - 1
                ? ""
                : takers.stream().map(Model::name).collect(Collectors.joining(", ", "[", "] "));
        Map<String, List<String>> own = new LinkedHashMap<>();
        takers.stream()
                .filter(model -> model.defaults().containsKey(option))
                .forEach(model -> own.computeIfAbsent(
                                String.valueOf(model.defaults().get(option)).replaceAll("(\\.\\d{3})\\d+", "$1"),
                                unused -> new ArrayList<>())
                        .add(model.name()));
        String defaults = Stream.concat(
                        Stream.of(option.fallback()).filter(value -> !option.isSwitch() && !value.isEmpty()),
                        own.entrySet().stream()
                                .map(value -> value.getKey() + " (" + String.join(", ", value.getValue()) + ")"))
                .collect(Collectors.joining("; "));
        defaults =
                models.size() == 1 && !own.isEmpty() ? own.keySet().iterator().next() : defaults;
        return scope + option.help() + (defaults.isEmpty() ? "" : " Default: " + defaults + ".");
    }
}
