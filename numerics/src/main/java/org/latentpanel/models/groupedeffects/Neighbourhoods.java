package org.latentpanel.models.groupedeffects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.latentpanel.exec.Hashing;
import org.latentpanel.grouping.mixture.Stability;

/**
 * Variable neighbourhood search, after algorithm 2 of Bonhomme and Manresa (2015). Each chain starts from random
 * coefficients and units, and then jumps and descends again for as long as that soon finds a lower minimum.
 */
record Neighbourhoods(Descent.Data data, int groups, long seed) {
    private static final int LEAST_CHAINS = 4;
    private static final int USUAL_CHAINS = 16;
    private static final int MOST_CHAINS = 80;

    /** The search ends when this many chains have found the least squares so far. */
    private static final int AGREEING = 6;

    /** A bound on the cells that a search visits beyond its first chains, which is some tenths of a second. */
    private static final double WORK = 2e8;

    private static final int PATIENCE = 12;
    private static final double SAME = 1e-7;

    record Best(int[] members, double squares, int sweeps, Stability stability) {}

    Best search() {
        var pooled = new Descent(data, 1, new double[data.size()]);
        pooled.descend();
        if (groups == 1) {
            return new Best(pooled.members(), pooled.squares(), 0, Stability.SINGLE);
        }
        var random = new SplittableRandom(Hashing.of(seed, groups));
        double cells =
                data.units().stream().mapToDouble(rows -> rows.slots().length).sum()
                        * (groups * (1 + data.grouped()) + Math.pow(1 + data.size(), 2) / 2);
        int patience = (int) Math.max(2, Math.min(PATIENCE * groups, WORK / cells / (20 * LEAST_CHAINS)));
        List<Descent> ends = new ArrayList<>();
        int sweeps = 0;
        while (ends.size() < LEAST_CHAINS
                || (ends.size() < MOST_CHAINS
                        && sweeps * cells < WORK
                        && (ends.size() < USUAL_CHAINS || agreeing(ends) < AGREEING))) {
            double shrink = ends.isEmpty() ? 1 : 1.5 * random.nextDouble();
            var chain = new Descent(
                    data,
                    groups,
                    Arrays.stream(pooled.coefficients(0))
                            .map(value -> value * shrink * (1 + 0.3 * random.nextGaussian()))
                            .toArray());
            int[] seeds =
                    random.ints(0, data.units().size()).distinct().limit(groups).toArray();
            IntStream.range(0, groups).forEach(k -> chain.move(seeds[k], k));
            sweeps += chain.descend() + improve(chain, patience, random);
            ends.add(chain);
            ends.sort(Comparator.comparingDouble(Descent::squares));
        }
        Descent best = ends.get(0);
        double[] moved = ends.stream()
                .skip(1)
                .mapToDouble(end -> Stability.moved(best.members(), end.members()))
                .toArray();
        int near = Stability.of(moved).agreeing();
        return new Best(
                best.members(),
                best.squares(),
                sweeps,
                new Stability(
                        ends.size(),
                        near,
                        Arrays.stream(moved)
                                .filter(share -> share > Stability.FEW)
                                .findFirst()
                                .orElse(0),
                        near > 1));
    }

    private int agreeing(List<Descent> ends) {
        return (int) ends.stream()
                .filter(end -> end.squares() <= ends.get(0).squares() + SAME * data.squares())
                .count();
    }

    private int improve(Descent chain, int patience, SplittableRandom random) {
        var trial = new Descent(data, groups, new double[data.size()]);
        int sweeps = 0;
        for (int failures = 0; failures < patience; failures++) {
            trial.copy(chain);
            jump(trial, failures, random);
            sweeps += trial.descend();
            if (trial.squares() < chain.squares() - SAME * data.squares()) {
                chain.copy(trial);
                failures = -1;
            }
        }
        return sweeps;
    }

    /** Alternately dissolves a group and restarts it from one unit, and moves ever more units at random. */
    private void jump(Descent trial, int failures, SplittableRandom random) {
        int units = data.units().size();
        if (failures % 2 == 0) {
            int group = random.nextInt(groups);
            int founder = random.nextInt(units);
            if (!trial.isAlone(founder)) {
                IntStream.range(0, units)
                        .filter(unit -> trial.members()[unit] == group)
                        .forEach(unit -> trial.move(unit, -1));
                trial.move(founder, group);
            }
            return;
        }
        for (int left = 2 + units * (1 + failures / 2 % 10) / 20; left > 0; left--) {
            int unit = random.nextInt(units);
            if (!trial.isAlone(unit)) {
                trial.move(unit, random.nextInt(groups));
            }
        }
    }
}
