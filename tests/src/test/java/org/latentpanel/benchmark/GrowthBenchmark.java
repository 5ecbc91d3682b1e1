package org.latentpanel.benchmark;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.data.Series;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.data.sample.RawPanel;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.fitting.Estimation;
import org.latentpanel.fitting.Pipeline;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.option.Settings;

/** How the time of a linear fit in one process grows with T, p and K, at 20,000 units. */
public final class GrowthBenchmark {
    private static final int UNITS = 20_000;

    private GrowthBenchmark() {}

    public static void main(String[] arguments) {
        run();
    }

    /** Prints every time, and returns that of the most regressors. */
    static double run() {
        double wide = 0;
        double base =
                DoubleStream.generate(() -> seconds(40, 2, 3)).limit(7).sorted().toArray()[3];
        Stopwatch.print("T = 40, p = 2, K = 3: %.2f s", base);
        for (int[] size : new int[][] {{400, 2, 3}, {4000, 2, 3}, {40, 8, 3}, {160, 32, 3}, {40, 2, 10}, {40, 2, 30}}) {
            double seconds = seconds(size[0], size[1], size[2]);
            Stopwatch.print(
                    "T = %d, p = %d, K = %d: %.2f s, ratio %.1f", size[0], size[1], size[2], seconds, seconds / base);
            wide = size[1] == 32 ? seconds : wide;
        }
        return wide;
    }

    /** The groups' slopes lie a step of 1 apart on a square grid in the first two regressors. */
    private static double seconds(int periods, int size, int groups) {
        var random = new SplittableRandom(1);
        int[] positions = IntStream.range(0, periods).toArray();
        int side = (int) Math.ceil(Math.sqrt(groups));
        List<Series> units = IntStream.range(0, UNITS)
                .mapToObj(unit -> {
                    double[][] values = Stream.generate(() -> DoubleStream.generate(random::nextGaussian)
                                    .limit(periods)
                                    .toArray())
                            .limit(size + 1)
                            .toArray(double[][]::new);
                    Vectors.addScaled(values[0], unit % groups % side, values[1]);
                    Vectors.addScaled(values[0], unit % groups / side, values[2]);
                    return new Series(Integer.toString(unit), positions, values, Series.NO_GROUP);
                })
                .toList();
        List<String> columns =
                IntStream.rangeClosed(0, size).mapToObj(j -> "v" + j).toList();
        var panel = new RawPanel(
                LocalEngine.threaded().slice(units, UNITS / 4),
                columns,
                Calendar.counting(periods),
                List.of(),
                RawPanel.Origin.NONE);
        Estimation estimation = Estimation.of(Settings.of(Map.of(
                "y", "v0", "x", String.join(",", columns.subList(1, size + 1)), "groups", Integer.toString(groups))));
        return Stopwatch.seconds(() -> estimation.fit(panel, Pipeline.Detail.ALL));
    }
}
