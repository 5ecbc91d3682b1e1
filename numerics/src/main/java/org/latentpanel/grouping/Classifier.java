package org.latentpanel.grouping;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.data.Panel;
import org.latentpanel.exec.Hashing;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.classo.Assignment;
import org.latentpanel.grouping.classo.Block;
import org.latentpanel.grouping.classo.Mixture;
import org.latentpanel.grouping.classo.MixtureFit;
import org.latentpanel.grouping.classo.Partition;
import org.latentpanel.grouping.classo.Solver;
import org.latentpanel.grouping.classo.Trail;
import org.latentpanel.grouping.mixture.Stability;
import org.latentpanel.statistics.UnitLoss;

/**
 * The published procedure (Su, Shi and Phillips, 2016): solves the C-Lasso for each (K, λ), chooses one by the
 * {@link Criterion} and assigns the units.
 *
 * <p>A large panel is searched on a sample of bounded size. Every candidate is then scored on all units, and the winner
 * is solved on all units from where the sample left it.
 */
final class Classifier {

    private static final double OVERLAP_TOLERANCE = 1e-3;
    private static final int OVERLAP_CYCLES = 30;
    private static final int OTHER_STARTS = 3;

    private final Problem problem;
    private final Search search;
    private final Grid plan;
    private final Solver solver;
    private final Scorer scorer;
    private final Units<Block> blocks;
    private final List<UnitLoss> sample;

    private Classifier(Problem problem, Search search, Progress progress) {
        this.problem = problem;
        this.search = search;
        plan = Grid.of(problem, search, progress);
        solver = plan.solver();
        blocks = plan.blocks(problem.losses().units());
        scorer = plan.scorer();
        long seed = search.iteration().seed();
        sample = search.classifies()
                ? problem.losses()
                        .units()
                        .draw(
                                problem.units() > Panel.LARGE ? Panel.PILOT : Grid.START_SAMPLE,
                                problem.units(),
                                unit -> Hashing.of(seed, unit.id()))
                : List.of();
    }

    static Classification classify(Problem problem, Search search, Progress progress) {
        return new Classifier(problem, search, progress).run();
    }

    private Classification run() {
        boolean sampled = problem.units() > Panel.LARGE;
        List<Grid.Point> grid = plan.points();
        Units<Block> searching = sampled && search.classifies() ? plan.blocks(sample) : blocks;
        List<Solver.Solution> searched = new ArrayList<>(plan.solve(searching, sample));
        List<Solver.Solution> solutions = scorer.settled(searching, searched).stream()
                .map(solution -> sampled ? solver.unsolved(restart(solution), solution.converged()) : solution)
                .toList();
        List<Partition> partitions = new ArrayList<>(scorer.partitions(blocks, solutions));
        double[] criterion = Criterion.of(partitions, problem, search.criterion());
        int chosen = plan.choose(partitions, criterion);
        int published = plan.choice(partitions, Criterion.Kind.PAPER);
        Solver.Solution winner = solutions.get(chosen);
        if (grid.get(chosen).groups() == 1) {
            Trail pooled = Trail.from(
                    0, List.of(partitions.get(chosen).moments(0).minimiser().data()));
            winner = solver.unsolved(pooled, true);
            searched.set(chosen, winner);
        } else if (sampled) {
            searched.set(
                    chosen,
                    solver.solve(blocks, List.of(restart(searched.get(chosen)))).get(0));
            winner = scorer.settled(blocks, List.of(searched.get(chosen))).get(0);
            partitions.set(chosen, scorer.partitions(blocks, List.of(winner)).get(0));
        }
        List<Candidate> candidates = Lists.of(
                grid.size(),
                i -> new Candidate(
                        grid.get(i).groups(),
                        grid.get(i).constant(),
                        searched.get(i).trail().lambda(),
                        criterion[i],
                        searched.get(i).trail().sweeps(),
                        searched.get(i).converged(),
                        i == chosen,
                        partitions.get(i).found(),
                        partitions.get(i).smallest(),
                        false));
        var grouping = new Grouping(
                problem.penalty(),
                winner.trail(),
                List.copyOf(searched.get(chosen).trail().latest()),
                search.rule(),
                partitions.get(chosen).order(),
                null);
        return conclude(
                grouping,
                partitions.get(chosen),
                winner.key(),
                candidates,
                published,
                warnings(
                        candidates.get(chosen),
                        partitions.get(chosen).hasCollapsed(winner.trail().latest())));
    }

    /** Measures the groups' overlap, refines them if asked, and assigns the units. */
    private Classification conclude(
            Grouping solved,
            Partition partition,
            long key,
            List<Candidate> candidates,
            int published,
            List<String> warnings) {
        var overlap = new Overlap(0, List.of());
        Optional<Refinement> refinement = Optional.empty();
        if (solved.groups() > 1) {
            var some = new Block(Grid.startSample(sample), problem.penalty());
            Mixture start = MixtureFit.start(
                    some,
                    Arrays.stream(solved.order())
                            .mapToObj(group ->
                                    partition.moments(group).minimiser().data())
                            .toList());
            Mixture rough = start.at(MixtureFit.solve(
                            LocalEngine.sequential().distribute(List.of(some)),
                            start,
                            OVERLAP_TOLERANCE,
                            OVERLAP_CYCLES)
                    .point());
            if (search.refine() == Search.Refine.MIXTURE) {
                refinement = Optional.of(Refinement.of(blocks, rough, solved, search, problem.units()));
            }
            Grouping last = refinement.map(Refinement::grouping).orElse(solved);
            overlap = Overlap.of(blocks, Objects.requireNonNullElse(last.mixture(), rough), last, key);
        }
        Grouping grouping = refinement.map(Refinement::grouping).orElse(solved);
        Units<Assignment> assignments = Assignment.cached(
                blocks.flatMap(block -> grouping.assign(block, key).iterator()));
        assignments.count();
        blocks.release();
        return new Classification(
                grouping,
                assignments,
                candidates,
                published,
                overlap,
                refinement,
                () -> stability(solved, candidates),
                warnings,
                List.of());
    }

    /**
     * Searches the chosen K again from the starts of other seeds: at the chosen λ, and if that disagrees at all of
     * them.
     */
    private Stability stability(Grouping solved, List<Candidate> candidates) {
        if (solved.groups() == 1) {
            return Stability.SINGLE;
        }
        Candidate chosen =
                candidates.stream().filter(Candidate::chosen).findFirst().orElseThrow();
        List<UnitLoss> some = Grid.startSample(sample);
        int[] reported = solved.assign(new Block(some, problem.penalty()), 0).stream()
                .mapToInt(Assignment::group)
                .toArray();
        double[] moved = new double[OTHER_STARTS];
        Arrays.setAll(moved, start -> {
            ToDoubleFunction<List<Double>> at = constants -> {
                Search other = search.restarted(
                        chosen.groups(),
                        constants,
                        Hashing.of(search.iteration().seed(), -1 - start));
                return Stability.moved(
                        reported,
                        new Lasso(problem, some, Map.of())
                                .with(other)
                                .at(chosen.groups())
                                .members());
            };
            double quick = at.applyAsDouble(List.of(chosen.c()));
            return quick <= Stability.FEW ? quick : at.applyAsDouble(search.constants());
        });
        return Stability.of(moved);
    }

    private static Trail restart(Solver.Solution solution) {
        return Trail.from(solution.trail().lambda(), solution.trail().latest());
    }

    private List<String> warnings(Candidate chosen, boolean collapsed) {
        List<String> warnings = new ArrayList<>();
        if (collapsed) {
            warnings.add("Two C-Lasso centres almost coincide, a sign that their groups are not distinct. Try fewer"
                    + " groups or a larger --c-lambda.");
        }
        if (!chosen.converged()) {
            warnings.add(Text.format(
                    "The C-Lasso centres were still moving after %s. Raise --max-iterations or try another --c-lambda,"
                            + " and see whether the groups change.",
                    Text.count(chosen.sweeps(), "sweep")));
        }
        if (chosen.groupsFound() < chosen.groups()) {
            warnings.add(Text.format(
                    "Only %d of the %d groups have any units, so %d are reported.",
                    chosen.groupsFound(), chosen.groups(), chosen.groupsFound()));
        }
        warnings.addAll(search.warnings(chosen, problem.units()));
        return warnings;
    }
}
