package org.latentpanel.cli;

import java.util.List;
import java.util.TreeMap;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.exec.Engine;
import org.latentpanel.fitting.PanelColumns;
import org.latentpanel.job.FitJob;
import org.latentpanel.option.Settings;
import org.latentpanel.report.Shell;
import org.latentpanel.results.UnitTable;
import org.latentpanel.simulation.Designs;
import org.latentpanel.simulation.Experiment;
import org.latentpanel.simulation.Simulation;
import org.latentpanel.write.TableFile;

/** {@code latentpanel simulate}. */
final class SimulateCommand {
    /** Simulation streams, so this process serves up to a few minutes' worth of cells. */
    private static final long MOST_LOCAL_CELLS = 1_000_000_000;

    static final Command COMMAND = new Command(
            "simulate",
            "Write a panel from a paper's design, as a .csv file or a .parquet folder.",
            "latentpanel simulate cointegrated-2 --units 100 --periods 40 --seed 1 --out panel.csv",
            List.of(Designs.DESIGN),
            List.of(
                    new Command.Section(
                            "The panel",
                            Lists.concat(
                                    Experiment.OPTIONS,
                                    List.of(FitJob.OUT, FitJob.OVERWRITE, PanelColumns.PARTITIONS))),
                    Command.running()),
            SimulateCommand::run);

    private SimulateCommand() {}

    private static void run(Settings settings, Console console) {
        var simulation = new Simulation(settings.get(Designs.DESIGN), Experiment.of(settings));
        String out = settings.get(FitJob.OUT);
        console.work(settings, workspace -> {
            TableFile file = TableFile.at(workspace.storage(out), out, settings.get(FitJob.OVERWRITE));
            Engine engine = workspace.engine(simulation.cells() <= MOST_LOCAL_CELLS);
            UnitTable table = simulation.table(
                    engine, settings.find(PanelColumns.PARTITIONS).orElse(simulation.partitions(engine)));
            workspace.progress().report(() -> "Writing " + out);
            file.write(table);
            console.result(
                    settings,
                    Text.format(
                            "Wrote %s to %s. Fit it with:%n  latentpanel fit %s --unit unit --time time%s%n",
                            Text.count(table.size(), "row"),
                            out,
                            Shell.quote(out),
                            Shell.flags(
                                    new TreeMap<>(simulation.design().outline().options()))));
        });
    }
}
