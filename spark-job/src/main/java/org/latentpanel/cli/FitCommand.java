package org.latentpanel.cli;

import java.util.List;
import java.util.Optional;
import org.latentpanel.Lists;
import org.latentpanel.data.source.Source;
import org.latentpanel.fitting.Estimation;
import org.latentpanel.fitting.Models;
import org.latentpanel.fitting.PanelColumns;
import org.latentpanel.fitting.SlicedFit;
import org.latentpanel.job.FitJob;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.read.JobFile;
import org.latentpanel.results.Brief;
import org.latentpanel.results.SliceTables;
import org.latentpanel.results.Summary;
import org.latentpanel.write.Checkpoint;
import org.latentpanel.write.ResultFolder;
import org.latentpanel.write.TableWriter;

/** {@code latentpanel fit}. */
final class FitCommand {
    static final Option<String> DATA = Option.text(
            "data",
            "DATA",
            "The panel, a row for each unit and period: CSV, TSV, Stata, Excel, Parquet, Delta or ORC; a file, a"
                    + " folder, a quoted pattern, or table:NAME in Spark's catalog.");

    static final Option<Boolean> DETAILS =
            Option.flag("details", "Print the whole summary and every warning in full, as summary.txt has them.");

    static final List<Option<?>> EVERYDAY = Lists.concat(
            List.of(PanelColumns.UNIT, PanelColumns.TIME, Estimation.MODEL),
            Lists.map(
                    List.of("y", "x", "common", "effects", "groups", "where", "describe"),
                    name -> Option.named(name, Models.options())),
            List.of(FitJob.OUT, FitJob.OVERWRITE));

    static final Command COMMAND = new Command(
            "fit",
            "Find the groups in a panel and estimate each group's coefficients.",
            "latentpanel fit panel.csv --unit country --time year --y \"log(gdp)\" --x \"log(capital),trade\" --out"
                    + " results",
            List.of(DATA),
            Lists.concat(
                    List.of(new Command.Section(
                            "Input and output",
                            List.of(
                                    PanelColumns.UNIT,
                                    PanelColumns.TIME,
                                    FitJob.OUT,
                                    FitJob.OVERWRITE,
                                    TableWriter.FORMAT,
                                    DETAILS,
                                    SlicedFit.BY,
                                    JobFile.CONFIG,
                                    Checkpoint.FOLDER))),
                    Command.modelSections(List.of()),
                    List.of(Command.reading(), Command.running())),
            FitCommand::run);

    private FitCommand() {}

    private static void run(Settings given, Console console) {
        Estimation estimation = Estimation.of(given);
        String unit = given.get(PanelColumns.UNIT);
        if (!given.isGiven(FitJob.OUT)) {
            given.refuse(List.of(FitJob.OVERWRITE, TableWriter.FORMAT), "without --out");
        }
        TableWriter.Format format = given.get(TableWriter.FORMAT);
        console.work(given, workspace -> {
            Optional<ResultFolder> folder = given.find(FitJob.OUT)
                    .map(out -> ResultFolder.at(workspace.storage(out), out, given.get(FitJob.OVERWRITE)));
            var job = new FitJob(estimation, workspace, console::warn, console.err()::println);
            Source source = workspace.open(given.get(DATA), unit, given);
            if (given.isGiven(SlicedFit.BY)) {
                SlicedFit fit = job.fitSlices(source);
                console.result(given, SliceTables.summary(fit.result()));
                fit.result().warnings().forEach(console::warn);
                folder.ifPresent(target -> target.write(fit.result(), fit.unitTables(), format));
                return;
            }
            job.fit(source, fit -> {
                boolean whole = given.get(DETAILS) || given.get(Console.QUIET);
                console.result(given, whole ? Summary.of(fit.result()) : Brief.of(fit.result()));
                (whole ? fit.result().warnings() : Brief.warnings(fit.result())).forEach(console::warn);
                folder.ifPresent(target -> {
                    workspace.progress().report(() -> "Writing " + given.get(FitJob.OUT));
                    target.write(fit.result(), fit.unitTables(), format);
                });
                return fit;
            });
        });
    }
}
