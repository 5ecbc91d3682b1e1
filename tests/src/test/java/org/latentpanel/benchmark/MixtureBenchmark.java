package org.latentpanel.benchmark;

import java.util.List;
import java.util.Map;
import org.latentpanel.Progress;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.option.Settings;
import org.latentpanel.simulation.Designs;
import org.latentpanel.simulation.Experiment;
import org.latentpanel.simulation.MonteCarlo;
import org.latentpanel.simulation.Simulation;

/** Coverage at N = 50,000 and T = 10, with and without --refine mixture. Argument: the number of replications. */
public final class MixtureBenchmark {
    private MixtureBenchmark() {}

    public static void main(String[] arguments) {
        int replications = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 200;
        for (double spread : new double[] {0, 0.5}) {
            for (String refine : List.of("none", "mixture")) {
                MonteCarlo result = MonteCarlo.run(
                        new Simulation(
                                Designs.named("linear-1"), new Experiment(50_000, 10, 1, false, 0, spread, 0, 0, 0)),
                        Settings.of(Map.of("groups", "3", "c-lambda", "0.4", "refine", refine)),
                        refine.equals("none") ? replications / 10 : replications,
                        LocalEngine.threaded(),
                        Progress.SILENT);
                Stopwatch.print("Spread %.1f, refine %s, %d replications", spread, refine, result.replications());
                result.fitted()
                        .forEach(measure -> Stopwatch.print(
                                "  %s %s: %.4f (%.4f)",
                                measure.name(), measure.term(), measure.value(), measure.error()));
            }
        }
    }
}
