package org.latentpanel.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.latentpanel.Lists;
import org.latentpanel.testing.Audit;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;

/**
 * Runs the default on every real panel of the reference data, and on a placebo of each, and fails on any {@link Audit}
 * finding. The arguments are a pattern for the fits to run, and a file for their summaries.
 */
public final class RealBenchmark {
    /** The refusals of regressions that cannot be fitted with some effects. */
    private static final Pattern UNFIT = Pattern.compile("is absorbed|are collinear|Too few periods");

    private record Job(String name, String arguments, boolean placebo) {}

    private record Outcome(Job job, String verdict, List<String> faults, String page) {}

    private RealBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        Pattern chosen = Pattern.compile(arguments.length > 0 ? arguments[0] : "");
        List<Job> jobs = new ArrayList<>();
        for (RealPanels.Regression regression : RealPanels.ALL) {
            String columns = " --unit " + regression.unit() + " --time " + regression.time() + " ";
            for (boolean placebo : new boolean[] {false, true}) {
                String name = (placebo ? "placebo of " : "") + regression.file() + " ";
                List<String> fits =
                        Lists.concat(RealPanels.fits(regression), OtherModels.fits(regression, placebo)).stream()
                                .filter(fit -> chosen.matcher(name + fit).find())
                                .toList();
                if (!fits.isEmpty()) {
                    Path data = placebo ? RealPanels.placebo(regression) : RealPanels.data(regression);
                    fits.forEach(fit -> jobs.add(new Job(name + fit.strip(), data + columns + fit, placebo)));
                }
            }
        }
        List<Outcome> outcomes = jobs.parallelStream().map(RealBenchmark::run).toList();
        if (arguments.length > 1) {
            Files.write(Path.of(arguments[1]), Lists.map(outcomes, one -> "$ " + one.job.name + "\n" + one.page));
        }
        for (boolean placebo : new boolean[] {false, true}) {
            System.out.println((placebo ? "Placebos: " : "Real: ")
                    + outcomes.stream()
                            .filter(one -> one.job.placebo == placebo)
                            .collect(Collectors.groupingBy(Outcome::verdict, TreeMap::new, Collectors.counting())));
        }
        List<Outcome> failed =
                outcomes.stream().filter(one -> !one.faults.isEmpty()).toList();
        failed.forEach(one -> System.out.println(one.job.name + "\n    " + String.join("\n    ", one.faults)));
        System.out.println((outcomes.size() - failed.size()) + " passed, " + failed.size() + " failed");
        System.exit(failed.isEmpty() ? 0 : 1);
    }

    private static Outcome run(Job job) {
        Path folder = Scratch.path("result");
        Run run = Run.of("fit " + job.arguments + " --out " + folder);
        String page = run.out() + run.err();
        if (run.status() != 0) {
            boolean expected = run.status() == 2 && UNFIT.matcher(run.err()).find();
            return new Outcome(
                    job, "refused", expected ? List.of() : List.of(run.err().strip()), page);
        }
        var fit = new Output(folder, run);
        List<String> faults = job.placebo
                ? fit.structure().equals("groups") ? List.of("a placebo is called types") : List.of()
                : Audit.of(fit);
        return new Outcome(job, fit.structure().equals("null") ? "none" : fit.structure(), faults, page);
    }
}
