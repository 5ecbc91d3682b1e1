package org.latentpanel.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.models.Model;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Builds the parser and the help from the commands' declared options. */
final class Arguments {
    private static final int WIDTH = 110;

    private Arguments() {}

    /** @param models those of which the help speaks */
    static CommandLine parser(List<Command> commands, List<Model> models) {
        CommandSpec root = withHelp(CommandSpec.create().name("latentpanel"));
        root.addOption(OptionSpec.builder("--version")
                .versionHelp(true)
                .description("Show the version.")
                .build());
        root.version("latentpanel "
                + Objects.requireNonNullElse(Arguments.class.getPackage().getImplementationVersion(), "(unpackaged)"));
        root.usageMessage()
                .description(
                        "Finds latent groups of units that share coefficients in panel data (the Classifier-Lasso).")
                .footer(
                        "%nTo start:%n  " + commands.get(0).example(),
                        "%nlatentpanel COMMAND --help lists a command's options.");
        commands.forEach(command -> root.addSubcommand(command.name(), spec(command, models)));
        return new CommandLine(root)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(WIDTH)
                .setUsageHelpLongOptionsMaxWidth(28)
                .setInterpolateVariables(false);
    }

    private static CommandSpec withHelp(CommandSpec spec) {
        return spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show the help.")
                .build());
    }

    private static CommandSpec spec(Command command, List<Model> models) {
        CommandSpec spec = CommandSpec.create();
        spec.usageMessage()
                .description(command.purpose(), "%nExample:%n  " + command.example() + "%n")
                .abbreviateSynopsis(true)
                .sortOptions(false)
                .footer(Help.footer(command) + "%nExit status: 0 done, 2 bad input or usage, 1 anything else.");
        spec.parser().separator("=");
        for (int i = 0; i < command.arguments().size(); i++) {
            Option<?> argument = command.arguments().get(i);
            spec.addPositional(PositionalParamSpec.builder()
                    .index(Integer.toString(i))
                    .arity("0..1")
                    .required(false)
                    .paramLabel(argument.label())
                    .type(String.class)
                    .description(Help.of(argument, models))
                    .build());
        }
        int order = 0;
        for (Command.Section section : command.sections()) {
            ArgGroupSpec.Builder group = ArgGroupSpec.builder()
                    .heading("%n" + section.heading() + ":%n")
                    .validate(false)
                    .order(order++);
            for (Option<?> option : section.options()) {
                OptionSpec.Builder builder = OptionSpec.builder(option.flag()).description(Help.of(option, models));
                group.addArg((option.isSwitch()
                                ? builder.type(boolean.class).arity("0")
                                : builder.type(String.class)
                                        .paramLabel(option.label())
                                        .arity("1"))
                        .build());
            }
            spec.addArgGroup(group.build());
        }
        return withHelp(spec);
    }

    static Settings settings(Command command, CommandLine.ParseResult parsed) {
        Map<String, String> given = new LinkedHashMap<>();
        for (PositionalParamSpec argument : parsed.matchedPositionals()) {
            given.put(command.arguments().get(argument.index().min()).name(), value(argument));
        }
        for (OptionSpec option : parsed.matchedOptions()) {
            given.put(option.longestName().substring(2), option.arity().max() == 0 ? "true" : value(option));
        }
        return Settings.of(given);
    }

    /** A warning for each option that was given several values. */
    static List<String> repeats(CommandLine.ParseResult parsed) {
        return parsed.matchedOptions().stream()
                .distinct()
                .filter(option -> option.stringValues().stream().distinct().count() > 1)
                .map(option -> Text.format(
                        "%s was given more than once, and only %s counts. Give it once; a list takes commas,"
                                + " and conditions join with &.",
                        option.longestName(), Text.quote(value(option))))
                .toList();
    }

    private static String value(ArgSpec argument) {
        return argument.stringValues().get(0);
    }

    /** The parser's complaint, with the nearest option or command. */
    static InputException explain(CommandLine.ParameterException failure) {
        CommandSpec spec = failure.getCommandLine().getCommandSpec();
        String hint = "";
        if (failure instanceof CommandLine.UnmatchedArgumentException unmatched) {
            String word = unmatched.getUnmatched().get(0);
            hint = word.startsWith("-") || !spec.subcommands().isEmpty()
                    ? Text.suggestion(
                            word,
                            word.startsWith("-")
                                    ? spec.optionsMap().keySet()
                                    : spec.subcommands().keySet())
                    : " A value with spaces, or a pattern such as 'dir/*.parquet', needs quotes.";
        }
        return new InputException(failure.getMessage() + "." + hint + " See '" + spec.qualifiedName() + " --help'.");
    }
}
