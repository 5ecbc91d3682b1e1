package org.latentpanel.cli;

import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.fitting.Estimation;
import org.latentpanel.fitting.Models;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.read.JobFile;
import org.latentpanel.spark.Workspace;
import picocli.CommandLine;

/** The command line, for the launcher and for spark-submit. */
public final class Main {
    private static final List<Command> COMMANDS =
            List.of(FitCommand.COMMAND, PredictCommand.COMMAND, SimulateCommand.COMMAND, MonteCarloCommand.COMMAND);

    private Main() {}

    public static void main(String[] arguments) {
        var out = new PrintStream(System.out, false, StandardCharsets.UTF_8);
        var err = new PrintStream(System.err, true, StandardCharsets.UTF_8);
        Outcome outcome = outcome(arguments, out, err);
        int status = outcome.status;
        // In YARN's cluster mode only an exception brings the message back to spark-submit.
        if (status != 0
                && "yarn".equals(System.getProperty("spark.master"))
                && "cluster".equals(System.getProperty("spark.submit.deployMode"))) {
            RuntimeException failure =
                    status == 2 ? new InputException(outcome.error) : new IllegalStateException(outcome.error);
            failure.setStackTrace(new StackTraceElement[0]);
            throw failure;
        }
        // YARN takes any call of exit for a failure.
        if (status != 0) {
            System.exit(status);
        }
    }

    /** Returns the exit status: 0 done, 2 bad input or usage, 1 anything else. */
    public static int run(String[] arguments, PrintStream out, PrintStream err) {
        return outcome(arguments, out, err).status;
    }

    private record Outcome(int status, String error) {}

    private static Outcome outcome(String[] arguments, PrintStream out, PrintStream err) {
        try {
            return new Outcome(dispatch(arguments, new Console(out, err)), "No command was given.");
        } catch (Exception | OutOfMemoryError failure) {
            Optional<InputException> input = InputException.behind(failure);
            String message = input.map(InputException::getMessage).orElseGet(() -> describe(failure));
            err.println("Error: " + message);
            if (input.isEmpty() && System.getenv("LATENTPANEL_LOG") != null) {
                failure.printStackTrace(err);
            }
            return new Outcome(input.isPresent() ? 2 : 1, message);
        } finally {
            out.flush();
        }
    }

    private static String describe(Throwable failure) {
        return failure instanceof OutOfMemoryError
                ? "out of memory. Pass --engine spark, or set LATENTPANEL_JAVA_OPTS=-Xmx8g."
                : Text.firstLine(failure.toString()) + " (set LATENTPANEL_LOG=warn for details)";
    }

    private static int dispatch(String[] arguments, Console console) {
        if (Arrays.stream(arguments).anyMatch(word -> word.indexOf('\ufffd') >= 0)) {
            throw new InputException(
                    "An argument has letters that this locale cannot spell. Set LC_ALL=C.UTF-8, or put the"
                            + " options in a --config file.");
        }

        CommandLine parser = Arguments.parser(COMMANDS, Models.ALL);
        CommandLine.ParseResult parsed;
        try {
            parsed = parser.parseArgs(arguments);
        } catch (CommandLine.ParameterException e) {
            throw Arguments.explain(e);
        }
        if (parsed.isVersionHelpRequested()) {
            parser.printVersionHelp(console.out());
            return 0;
        }
        if (!parsed.hasSubcommand()) {
            parser.usage(parsed.isUsageHelpRequested() ? console.out() : console.err());
            return parsed.isUsageHelpRequested() ? 0 : 2;
        }
        CommandLine.ParseResult last = parsed.subcommand();
        Command command = COMMANDS.stream()
                .filter(candidate -> candidate.name().equals(last.commandSpec().name()))
                .findFirst()
                .orElseThrow();
        Settings flags = Arguments.settings(command, last);
        if (last.isUsageHelpRequested() || parsed.isUsageHelpRequested()) {
            Help.print(
                    command,
                    flags.isGiven(Estimation.MODEL) ? flags.find(Estimation.MODEL) : Optional.empty(),
                    !List.of(arguments).contains("--help"),
                    console.out());
        } else {
            Arguments.repeats(last).forEach(console::warn);
            execute(command, flags, console);
        }
        return 0;
    }

    private static void execute(Command command, Settings flags, Console console) {
        Settings settings = flags.find(JobFile.CONFIG)
                .map(path -> Settings.over(
                        flags,
                        JobFile.read(
                                path,
                                () -> Workspace.storageBeforeSpark(path),
                                Lists.concat(command.arguments(), command.options()))))
                .orElse(flags);
        for (Option<?> argument : command.arguments()) {
            if (!settings.isGiven(argument)) {
                throw new InputException(argument.label() + " is missing. " + argument.help());
            }
        }
        command.options().forEach(settings::find);
        command.action().accept(settings, console);
    }
}
