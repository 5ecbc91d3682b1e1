package org.latentpanel.grouping;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.data.Panel;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.classo.AssignmentRule;
import org.latentpanel.grouping.classo.Block;
import org.latentpanel.grouping.classo.KMeans;
import org.latentpanel.grouping.classo.Partition;
import org.latentpanel.grouping.classo.Solver;
import org.latentpanel.grouping.classo.Trail;
import org.latentpanel.statistics.UnitLoss;

/** The C-Lasso at each (K, λ) of a search. */
record Grid(Problem problem, Search search, Solver solver) {
    static final int START_SAMPLE = 2_000;
    private static final double TIE = 1e-10;

    record Point(int groups, double constant) {}

    /** A point solved on a sample, and the groups that it forms there. */
    record Tried(Point point, Solver.Solution solution, Partition partition, int[] members) {}

    static Grid of(Problem problem, Search search, Progress progress) {
        return new Grid(
                problem,
                search,
                new Solver(search.iteration().tolerance(), search.iteration().most(), progress));
    }

    List<Point> points() {
        return search.groups().stream()
                .flatMap(groups -> groups == 1
                        ? Stream.of(new Point(1, 0))
                        : search.constants().stream().map(c -> new Point(groups, c)))
                .toList();
    }

    Scorer scorer() {
        return new Scorer(search, problem.penalty().scale().regressors().length, solver);
    }

    Units<Block> blocks(Units<UnitLoss> losses) {
        return Block.cached(losses, problem.penalty());
    }

    /** Blocks on the driver. */
    Units<Block> blocks(List<UnitLoss> sample) {
        return blocks(new LocalEngine(problem.losses().units().engine().parallelism()).slice(sample, Panel.PILOT / 4));
    }

    static List<UnitLoss> startSample(List<UnitLoss> sample) {
        return Lists.first(sample, START_SAMPLE);
    }

    /** Solves every point on these units alone. */
    List<Tried> tryOn(List<UnitLoss> sample) {
        Units<Block> blocks = blocks(sample);
        List<Solver.Solution> solved = solve(blocks, sample);
        List<Solver.Solution> settled = scorer().settled(blocks, solved);
        List<Block> all = blocks.collect();
        List<Point> points = points();
        return Lists.of(points.size(), i -> {
            Trail trail = settled.get(i).trail();
            List<int[]> members = Lists.map(
                    all,
                    block -> AssignmentRule.least(
                            search.rule().distances(block, settled.get(i).key(), trail), trail.groups()));
            Partition partition = IntStream.range(0, all.size())
                    .mapToObj(b -> all.get(b).partition(members.get(b), trail.groups()))
                    .reduce(Partition::plus)
                    .orElseThrow();
            return new Tried(
                    points.get(i),
                    solved.get(i),
                    partition,
                    members.stream().flatMapToInt(Arrays::stream).toArray());
        });
    }

    /** One solution for each point of the grid; a single group needs none and gets a placeholder. */
    List<Solver.Solution> solve(Units<Block> searching, List<UnitLoss> sample) {
        Map<Integer, List<double[]>> starts =
                starts(search.start() == Search.Start.KMEANS ? startSample(sample) : List.of());
        List<Solver.Solution> solutions = new ArrayList<>();
        List<Trail> trails = new ArrayList<>();
        for (Point point : points()) {
            double lambda = point.constant() * problem.tuning().lambdaRate().applyAsDouble(point.groups());
            Trail start = Trail.from(lambda, Objects.requireNonNull(starts.get(point.groups())));
            if (point.groups() == 1) {
                solutions.add(solver.unsolved(start, true));
            } else {
                trails.add(start);
            }
        }
        solutions.addAll(solver.solve(searching, trails));
        return solutions;
    }

    /** Starting centres for each K: by k-means on the sample, or zero if it is empty. */
    private Map<Integer, List<double[]>> starts(List<UnitLoss> sample) {
        double[] zero = new double[problem.penalty().scale().regressors().length];
        double leastSize = (double) search.leastGroupSize() * sample.size() / problem.units();
        Optional<KMeans> kMeans = sample.isEmpty()
                ? Optional.empty()
                : Optional.of(new KMeans(
                        new Block(sample, problem.penalty()),
                        leastSize,
                        search.iteration().seed()));
        return search.groups().stream()
                .collect(Collectors.toMap(
                        groups -> groups,
                        groups -> kMeans.filter(unused -> groups > 1)
                                .map(means -> means.centres(groups))
                                .orElse(Collections.nCopies(groups, zero))));
    }

    /** The least criterion among the candidates whose groups are all large enough, or among all if none is. */
    int choose(List<Partition> partitions, double[] criterion) {
        IntPredicate sound = i -> partitions.get(i).found() == partitions.get(i).groups()
                && (partitions.get(i).groups() == 1 || partitions.get(i).smallest() >= search.leastGroupSize());
        boolean anySound = IntStream.range(0, criterion.length).anyMatch(sound);
        return IntStream.range(0, criterion.length)
                .filter(i -> !anySound || sound.test(i))
                .reduce((best, i) -> criterion[i] < criterion[best] - TIE ? i : best)
                .orElseThrow();
    }

    /** The number of groups that a criterion picks. */
    int choice(List<Partition> partitions, Criterion.Kind kind) {
        return partitions
                .get(choose(partitions, Criterion.of(partitions, problem, kind)))
                .found();
    }
}
