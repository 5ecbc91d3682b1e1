package org.latentpanel.cli;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.latentpanel.InputException;
import org.latentpanel.Progress;
import org.latentpanel.fit.Estimation;
import org.latentpanel.fit.PanelColumns;
import org.latentpanel.fit.SlicedFit;
import org.latentpanel.model.ModelOptions;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Panel;
import org.latentpanel.read.JobFile;
import org.latentpanel.result.Fit;
import org.latentpanel.result.SliceTables;
import org.latentpanel.result.Summary;
import org.latentpanel.spark.Workspace;
import org.latentpanel.storage.Storage;
import org.latentpanel.write.Checkpoint;
import org.latentpanel.write.ResultFolder;
import org.latentpanel.write.TableWriter;

/** {@code latentpanel fit}. */
final class FitCommand implements Command {
    static final Option<String> DATA = Option.text(
            "data",
            "DATA",
            "The panel, a row for each unit and period: CSV, TSV, Stata, Excel, Parquet or ORC; a file, a folder, or"
                    + " table:NAME in Spark's catalog.");

    @Override
    public String name() {
        return "fit";
    }

    @Override
    public List<String> description() {
        return List.of(
                "Find the groups in a panel and estimate each group's coefficients.",
                "latentpanel fit panel.csv --unit country --time year --y \"log(gdp)\" --x \"log(capital),trade\" --out"
                        + " results");
    }

    @Override
    public List<Option<?>> arguments() {
        return List.of(DATA);
    }

    @Override
    public List<Section> sections() {
        return Stream.of(
                        List.of(new Section(
                                "Input and output",
                                List.of(
                                        PanelColumns.UNIT,
                                        PanelColumns.TIME,
                                        OUT,
                                        OVERWRITE,
                                        TableWriter.FORMAT,
                                        SlicedFit.BY,
                                        JobFile.CONFIG,
                                        Checkpoint.FOLDER))),
                        Command.modelSections(List.of()),
                        List.of(Command.reading(), Command.running()))
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public void run(Settings given, Console console) {
        Estimation.of(given);
        String unit = given.get(PanelColumns.UNIT);
        if (!given.isGiven(OUT)) {
            given.refuse(List.of(OVERWRITE, TableWriter.FORMAT), "without --out");
        }
        Progress progress = console.progress(given);
        try (var workspace = new Workspace(given)) {
            Optional<ResultFolder> folder =
                    given.find(OUT).map(out -> ResultFolder.at(workspace.storage(out), out, given.get(OVERWRITE)));
            if (given.isGiven(SlicedFit.BY)) {
                given.refuse(List.of(Checkpoint.FOLDER), "with --by, which is a single pass");
                SlicedFit fit =
                        SlicedFit.of(Estimation.of(given), workspace.open(given.get(DATA), unit, given), progress);
                console.result(given, SliceTables.summary(fit.result()));
                fit.result().warnings().forEach(console::warn);
                folder.ifPresent(target -> target.write(fit.result(), fit.unitTables(), given.get(TableWriter.FORMAT)));
                return;
            }
            Settings settings = withoutAbsentResult(given, workspace, console);
            Estimation estimation = Estimation.of(settings);
            Panel panel = estimation.panel(
                    workspace.open(settings.get(DATA), unit, settings),
                    path -> workspace.openGroups(path, unit),
                    progress);
            Optional<Checkpoint> checkpoint = settings.find(Checkpoint.FOLDER)
                    .map(path -> checkpoint(
                            workspace.storage(path), path, estimation.fingerprint(panel), settings, console));
            Fit fit = estimation.fit(
                    checkpoint
                            .map(journal -> panel.withUnits(journal.watch(panel.units())))
                            .orElse(panel),
                    progress);
            checkpoint.ifPresent(Checkpoint::finish);
            console.result(settings, Summary.of(fit.result()));
            fit.result().warnings().forEach(console::warn);
            folder.ifPresent(target -> {
                progress.report(() -> "Writing " + settings.get(OUT));
                target.write(fit.result(), fit.unitTables(), settings.get(TableWriter.FORMAT));
            });
            checkpoint.ifPresent(Checkpoint::clear);
        }
    }

    private static Checkpoint checkpoint(
            Storage storage, String path, String fingerprint, Settings settings, Console console) {
        if (settings.find(OUT)
                .filter(out -> (path + "/").startsWith(out.replaceAll("/*$", "") + "/"))
                .isPresent()) {
            throw new InputException(
                    "--checkpoint lies in --out, which is replaced as a whole. Choose a folder beside it.");
        }
        return new Checkpoint(storage, path, fingerprint, console.err()::println);
    }

    /** A scheduled job that keeps the numbers of its own output has none to keep on its first run. */
    private static Settings withoutAbsentResult(Settings settings, Workspace workspace, Console console) {
        Optional<String> earlier = settings.find(ModelOptions.KEEP_NUMBERS);
        if (earlier.isEmpty()
                || !earlier.equals(settings.find(OUT))
                || ResultFolder.table(workspace.storage(earlier.get()), earlier.get(), "units")
                        .isPresent()) {
            return settings;
        }
        console.warn("There is no result at " + earlier.get() + " yet, so the groups are numbered by size.");
        return settings.without(List.of(ModelOptions.KEEP_NUMBERS));
    }
}
