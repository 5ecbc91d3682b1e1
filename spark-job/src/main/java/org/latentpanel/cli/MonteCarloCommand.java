package org.latentpanel.cli;

import java.util.List;
import java.util.Optional;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.job.FitJob;
import org.latentpanel.models.ModelOptions;
import org.latentpanel.models.SearchOptions;
import org.latentpanel.option.Settings;
import org.latentpanel.results.Line;
import org.latentpanel.results.TextTable;
import org.latentpanel.simulation.Designs;
import org.latentpanel.simulation.Experiment;
import org.latentpanel.simulation.MonteCarlo;
import org.latentpanel.simulation.Simulation;
import org.latentpanel.spark.Sessions;
import org.latentpanel.write.TableFile;

/** {@code latentpanel montecarlo}. */
final class MonteCarloCommand {
    private static final long MOST_CELLS = 200_000_000;

    static final Command COMMAND = new Command(
            "montecarlo",
            "Fit many panels from a paper's design, and compare with the truth and with an oracle that knows the"
                    + " groups.",
            "latentpanel montecarlo cointegrated-2 --units 50 --periods 40 --replications 500",
            List.of(Designs.DESIGN),
            Lists.concat(
                    List.of(new Command.Section(
                            "The experiment",
                            Lists.concat(
                                    Experiment.OPTIONS,
                                    List.of(MonteCarlo.REPLICATIONS, FitJob.OUT, FitJob.OVERWRITE)))),
                    Command.modelSections(List.of(
                            ModelOptions.KNOWN_GROUPS,
                            ModelOptions.KEEP_NUMBERS,
                            ModelOptions.CLUSTER_BY,
                            ModelOptions.DESCRIBE,
                            SearchOptions.SEED)),
                    List.of(Command.running())),
            MonteCarloCommand::run);

    private MonteCarloCommand() {}

    private static void run(Settings settings, Console console) {
        var simulation = new Simulation(settings.get(Designs.DESIGN), Experiment.of(settings));
        if (simulation.cells() > MOST_CELLS) {
            throw new InputException(Text.format(
                    "A replication is held in one task, and may have %,d cells. For a larger panel, use simulate and"
                            + " fit.",
                    MOST_CELLS));
        }
        console.work(settings, workspace -> {
            Optional<TableFile> file = settings.find(FitJob.OUT)
                    .map(out -> TableFile.at(workspace.storage(out), out, settings.get(FitJob.OVERWRITE)));
            MonteCarlo result = MonteCarlo.run(
                    simulation,
                    settings.without(Experiment.OPTIONS),
                    settings.get(MonteCarlo.REPLICATIONS),
                    workspace.engine(!Sessions.isSubmitted()),
                    workspace.progress());
            var table = new TextTable().row("", "", "C-Lasso", "(MC error)", "oracle", "(MC error)");
            for (Line line : result.table().lines()) {
                double[] cells = line.numbers();
                table.row(
                        line.texts().get(0),
                        line.texts().get(1),
                        TextTable.fixed(cells[0], 4),
                        error(cells[1]),
                        TextTable.fixed(cells[2], 4),
                        error(cells[3]));
            }
            console.result(
                    settings,
                    Text.format(
                            "%s with %,d units and %,d periods, %s%n%n%s%nK and factors: how often each was chosen. The"
                                    + " rest is at the true K, averaged over groups by size.%n",
                            simulation.design().outline().name(),
                            simulation.experiment().units(),
                            simulation.experiment().periods(),
                            Text.count(result.replications(), "replication"),
                            table));
            if (!result.failures().isEmpty()) {
                console.warn(
                        Text.count(result.failures().size(), "replication") + " failed and are left out. The first: "
                                + result.failures().get(0));
            }
            file.ifPresent(target -> target.write(result.table()));
        });
    }

    private static String error(double value) {
        return Double.isNaN(value) ? "" : "(" + TextTable.fixed(value, 4) + ")";
    }
}
