package org.latentpanel.cli;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latentpanel.Progress;
import org.latentpanel.fit.Estimation;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.read.ReadOptions;
import org.latentpanel.result.Fit;
import org.latentpanel.result.Summary;
import org.latentpanel.write.ResultFolder;
import org.latentpanel.write.TableWriter;

/** {@code latentpanel fit}. */
final class FitCommand implements Command {
    static final Option<String> DATA =
            Option.text("data", "DATA", "The panel, a row for each unit and period: a CSV or Parquet file or folder.");

    @Override
    public String name() {
        return "fit";
    }

    @Override
    public List<String> description() {
        return List.of(
                "Find the groups in a panel and estimate each group's coefficients.",
                "latentpanel fit panel.csv --unit country --time year --y \"log(gdp)\" --x"
                        + " \"log(capital),trade\" --out results");
    }

    @Override
    public List<Option<?>> arguments() {
        return List.of(DATA);
    }

    @Override
    public List<Option<?>> options() {
        return Command.all(List.of(
                Estimation.options(),
                List.of(OUT, OVERWRITE, TableWriter.FORMAT),
                ReadOptions.OPTIONS,
                Workspace.OPTIONS,
                List.of(Console.QUIET)));
    }

    @Override
    public void run(Settings settings, Console console) {
        String data = settings.get(DATA);
        Estimation estimation = Estimation.of(settings);
        String unit = settings.get(Estimation.UNIT);
        if (!settings.isGiven(OUT)) {
            settings.refuse(List.of(OVERWRITE, TableWriter.FORMAT), "without --out");
        }
        Progress progress = console.progress(settings);
        try (var workspace = new Workspace(settings)) {
            Optional<ResultFolder> folder = settings.find(OUT)
                    .map(out -> ResultFolder.at(workspace.storage(out), out, settings.get(OVERWRITE)));
            Fit fit = estimation.fit(
                    workspace.open(data, unit, settings),
                    path -> workspace.open(path, unit, Settings.of(Map.of())),
                    progress);
            console.result(settings, Summary.of(fit.result()));
            fit.result().warnings().forEach(console::warn);
            folder.ifPresent(target -> {
                progress.report(() -> "Writing " + settings.get(OUT));
                target.write(fit, settings.get(TableWriter.FORMAT));
            });
        }
    }
}
