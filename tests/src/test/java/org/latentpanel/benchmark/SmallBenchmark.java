package org.latentpanel.benchmark;

import java.util.List;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

/** What users of small files feel: whole processes of the launcher on real panels, over the search of the savings. */
public final class SmallBenchmark {
    private static final int ROUNDS = 3;

    private SmallBenchmark() {}

    public static void main(String[] arguments) {
        String participation = Outside.reference("data/participation.csv")
                + " --unit ID --time TIME --y LFP --x KID1,KID2,KID3,log(INCH)";
        double savings = seconds(Outside.reference("data/saving.csv")
                + " --unit code --time year --y savings --x lagsavings,cpi,interest,gdp");
        Stopwatch.print("Savings, 840 rows: %.2f s", savings);
        for (String model : List.of("linear", "logit")) {
            double seconds = seconds(participation + " --model " + model);
            Stopwatch.print("Participation, 13,149 rows, by %s: %.2f s, ratio %.1f", model, seconds, seconds / savings);
        }
        double linear = seconds(Simulated.fitArguments("linear-1", 10_000, 40).strip());
        double curves =
                seconds(Simulated.fitArguments("time-varying-2", 10_000, 40).strip());
        Stopwatch.print("N = 10,000: time-varying %.1f s, linear %.1f s, ratio %.1f", curves, linear, curves / linear);
    }

    private static double seconds(String arguments) {
        return Stopwatch.median(ROUNDS, () -> Stopwatch.launch("fit " + arguments + " --out " + Scratch.path("out")));
    }
}
