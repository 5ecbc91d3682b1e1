package org.latentpanel.testing;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Small panels written without the product's simulator. */
public final class Panels {
    public static final String COLUMNS = " --unit unit --time time --y y --x x1,x2 ";

    private Panels() {}

    /**
     * A header and rows of three groups, by unit number modulo 3, with slopes (0.4, 1.6), (1, 1) and (1.6, 0.4).
     *
     * @param missing the share of rows left out
     */
    public static List<String> linear(int units, int periods, double missing, long seed) {
        var random = new Random(seed);
        List<String> lines = new ArrayList<>(List.of("unit,time,y,x1,x2"));
        for (int i = 1; i <= units; i++) {
            double effect = random.nextGaussian();
            double slope = 0.4 + 0.6 * (i % 3);
            for (int t = 1; t <= periods; t++) {
                double x1 = 0.2 * effect + random.nextGaussian();
                double x2 = 0.2 * effect + random.nextGaussian();
                double y = effect + slope * x1 + (2 - slope) * x2 + random.nextGaussian();
                if (random.nextDouble() >= missing) {
                    lines.add(i + "," + t + "," + y + "," + x1 + "," + x2);
                }
            }
        }
        return lines;
    }

    /** The header, and each row after {@code change} has edited its cells. */
    public static List<String> edit(List<String> lines, Consumer<String[]> change) {
        return Stream.concat(lines.stream().limit(1), lines.stream().skip(1).map(line -> {
                    String[] cells = line.split(",", -1);
                    change.accept(cells);
                    return String.join(",", cells);
                }))
                .collect(Collectors.toList());
    }

    public static List<String> shuffled(List<String> lines, long seed) {
        List<String> copy = new ArrayList<>(lines);
        Collections.shuffle(copy.subList(1, copy.size()), new Random(seed));
        return copy;
    }

    /** A table of unit and group for {@link #linear}. */
    public static Path trueGroups(int units) {
        return Scratch.csv(Stream.concat(
                        Stream.of("unit,group"), IntStream.rangeClosed(1, units).mapToObj(i -> i + "," + (1 + i % 3)))
                .toList());
    }
}
