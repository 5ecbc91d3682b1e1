package org.latentpanel.cli;

import java.util.List;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;

/** A subcommand. Its arguments arrive as settings too, under the arguments' names. */
interface Command {
    Option<String> OUT = Option.text("out", "PATH", "Where to write the output.");
    Option<Boolean> OVERWRITE = Option.flag("overwrite", "Replace an earlier output at --out.");

    String name();

    /** One line, then an example. */
    List<String> description();

    List<Option<?>> arguments();

    List<Option<?>> options();

    void run(Settings settings, Console console);

    static List<Option<?>> all(List<List<Option<?>>> lists) {
        return lists.stream().flatMap(List::stream).distinct().toList();
    }
}
