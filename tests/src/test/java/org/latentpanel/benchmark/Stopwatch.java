package org.latentpanel.benchmark;

import java.util.stream.DoubleStream;
import org.latentpanel.Text;
import org.latentpanel.testing.Run;

/** Wall-clock timing for the benchmarks. */
final class Stopwatch {
    private Stopwatch() {}

    static double seconds(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }

    static double median(int repeats, Runnable work) {
        return DoubleStream.generate(() -> seconds(work))
                .limit(repeats)
                .sorted()
                .toArray()[repeats / 2];
    }

    /** The launcher as a process of its own. */
    static Run launch(String arguments) {
        return Run.process(Run.words(Run.ROOT.resolve("latentpanel") + " " + arguments))
                .succeeded();
    }

    static void print(String pattern, Object... values) {
        System.out.println(Text.format(pattern, values));
    }
}
