package org.latentpanel.grouping;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.classo.AssignmentRule;
import org.latentpanel.grouping.classo.Block;
import org.latentpanel.grouping.classo.Partition;
import org.latentpanel.grouping.classo.Solver;
import org.latentpanel.grouping.classo.Trail;
import org.latentpanel.linalg.Matrix;

/** Forms the groups of solved candidates, all in the same pass. */
record Scorer(Search search, int size, Solver solver) {
    private enum Sum {
        BY_GROUP
    }

    List<Partition> partitions(Units<Block> blocks, List<Solver.Solution> solutions) {
        AssignmentRule rule = search.rule();
        List<Solver.Solution> shipped = List.copyOf(solutions);
        Totals<Sum> totals = blocks.total((sums, block) -> {
            for (int i = 0; i < shipped.size(); i++) {
                Trail trail = shipped.get(i).trail();
                int[] members = AssignmentRule.least(
                        rule.distances(block, shipped.get(i).key(), trail), trail.groups());
                sums.add(
                        Sum.BY_GROUP,
                        i,
                        Matrix.vector(block.partition(members, trail.groups()).sums()));
            }
        });
        return Lists.of(
                shipped.size(),
                i -> new Partition(
                        totals.matrix(Sum.BY_GROUP, i).data(),
                        shipped.get(i).trail().groups(),
                        size));
    }

    /** The centres that assign units: the C-Lasso's own, or for the iterated rule those after Lloyd's steps. */
    List<Solver.Solution> settled(Units<Block> blocks, List<Solver.Solution> solutions) {
        List<Solver.Solution> settled = new ArrayList<>(solutions);
        List<Integer> moving = IntStream.range(0, search.rule() == AssignmentRule.ITERATED ? solutions.size() : 0)
                .boxed()
                .toList();
        for (int round = 0; round < search.iteration().most() && !moving.isEmpty(); round++) {
            List<Partition> partitions = partitions(blocks, Lists.map(moving, settled::get));
            List<Integer> still = new ArrayList<>();
            for (int j = 0; j < moving.size(); j++) {
                Partition partition = partitions.get(j);
                Solver.Solution old = settled.get(moving.get(j));
                List<double[]> before = old.trail().latest();
                List<double[]> after = Lists.of(
                        before.size(),
                        k -> partition
                                .moments(k)
                                .minimiserNear(Matrix.vector(before.get(k)))
                                .data());
                settled.set(
                        moving.get(j), solver.unsolved(Trail.from(old.trail().lambda(), after), old.converged()));
                if (Solver.change(before, after) >= search.iteration().tolerance()) {
                    still.add(moving.get(j));
                }
            }
            moving = still;
        }
        return settled;
    }
}
