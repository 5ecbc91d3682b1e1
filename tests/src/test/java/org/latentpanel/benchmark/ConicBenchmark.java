package org.latentpanel.benchmark;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.data.sample.RawPanel;
import org.latentpanel.data.source.RowFilter;
import org.latentpanel.data.source.Source;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.fitting.Estimation;
import org.latentpanel.fitting.Pipeline;
import org.latentpanel.option.Settings;
import org.latentpanel.results.FitResult;
import org.latentpanel.statistics.inference.Coefficient;
import org.latentpanel.testing.Opened;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;

/** Our solver beside one that hands each substep to the conic solver ECOS, on the same panel, start and λ. */
public final class ConicBenchmark {
    private static final int UNITS = 10_000;

    private ConicBenchmark() {}

    public static void main(String[] arguments) {
        Path data = Scratch.csv(Panels.linear(UNITS, 40, 0, 1));
        Map<String, String> options = Map.of(
                "y", "y", "x", "x1,x2", "groups", "3", "c-lambda", "0.4", "start", "zero", "standardize", "none");
        Estimation estimation = Estimation.of(Settings.of(options));
        RawPanel panel = load(data);
        Supplier<FitResult> fit =
                () -> estimation.fit(panel, Pipeline.Detail.ESTIMATES).result();
        Stopwatch.median(20, fit::get);
        double warm = Stopwatch.median(21, fit::get);
        String flags = options.entrySet().stream()
                .map(entry -> " --" + entry.getKey() + " " + entry.getValue())
                .collect(Collectors.joining());
        double whole = Stopwatch.median(
                5,
                () -> Stopwatch.launch(
                        "fit " + data + " --unit unit --time time" + flags + " --out " + Scratch.path("out")));

        FitResult ours = fit.get();
        var peer = new AtomicReference<Run>();
        double peerWhole = Stopwatch.seconds(() -> peer.set(Run.process(
                        "Rscript",
                        Outside.reference("peers/conic-classo.R").toString(),
                        data.toString(),
                        "unit",
                        "y",
                        "x1,x2",
                        "3",
                        Double.toString(ours.selection().get(0).lambda()))
                .succeeded()));
        List<String[]> lines =
                peer.get().out().lines().map(line -> line.strip().split("\\s+")).toList();
        double[] theirs = lines.subList(1, 4).stream()
                .flatMap(line -> Stream.of(line[1], line[2]))
                .mapToDouble(Double::parseDouble)
                .sorted()
                .toArray();
        double[] centres = ours.coefficients().stream()
                .mapToDouble(Coefficient::classoEstimate)
                .sorted()
                .toArray();
        double peerFit = Double.parseDouble(lines.get(4)[3]);

        Stopwatch.print(
                "Sweeps: ours %d, ECOS %s. Largest difference of centres: %.1e",
                ours.selection().get(0).sweeps(),
                lines.get(4)[1],
                IntStream.range(0, 6)
                        .mapToDouble(j -> Math.abs(centres[j] - theirs[j]))
                        .max()
                        .orElseThrow());
        Stopwatch.print("Warm fit:      ours %.3f s, ECOS %.1f s, ratio %.0f", warm, peerFit, peerFit / warm);
        Stopwatch.print("Whole process: ours %.2f s, ECOS %.1f s, ratio %.1f", whole, peerWhole, peerWhole / whole);
    }

    private static RawPanel load(Path data) {

        Source source = Opened.source(LocalEngine.threaded(), data);
        RawPanel raw = RawPanel.read(
                source,
                List.of("unit", "time", "y", "x1", "x2"),
                Opened.PLAIN_PERIODS,
                RowFilter.NONE,
                true,
                Optional.empty());
        return raw.with(raw.units().cache(), List.of());
    }
}
