package org.latentpanel.grouping.classo;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.exec.Units;

/**
 * Minimises the C-Lasso objective {@code Σ_i [loss_i(β_i) + λ m_i Π_k ‖A_i (β_i - α_k)‖]} by the iteration of Su, Shi
 * and Phillips (2016). A sweep has K substeps; substep k minimises over all β_i and α_k with the distances from the
 * other centres held fixed, which is convex. One pass over the units advances every (K, λ).
 */
public final class Solver {
    /** A candidate's trail so far, under the key by which blocks remember its distances. */
    public record Solution(long key, Trail trail, boolean converged) implements Serializable {}

    /** @param key the same for all requests that extend one trail, and for no others */
    record Request(long key, Trail trail, double[] trial, boolean curved) implements Serializable {}

    private final class Run {
        private final long key;
        private final @Nullable Evaluation[] latest;
        private Trail trail;
        private Substep substep;
        private boolean converged;

        Run(long key, Trail start) {
            this.key = key;
            trail = start;
            latest = new Evaluation[start.groups()];
            substep = new Substep(start.centres().get(0), null);
        }

        boolean isActive() {
            return !converged && trail.sweeps() < mostSweeps;
        }

        void accept(Evaluation evaluation) {
            if (substep.accept(evaluation)) {
                latest[trail.nextGroup()] = substep.last();
                trail = trail.then(substep.trial());
                substep = new Substep(
                        trail.centres().get(trail.centres().size() - trail.groups()), latest[trail.nextGroup()]);
                converged =
                        trail.nextGroup() == 0 && change(trail.after(trail.sweeps() - 1), trail.latest()) < tolerance;
            }
        }
    }

    private final double tolerance;
    private final int mostSweeps;
    private final Progress progress;
    private long keys;

    public Solver(double tolerance, int mostSweeps, Progress progress) {
        this.tolerance = tolerance;
        this.mostSweeps = mostSweeps;
        this.progress = progress;
    }

    /** A trail that is taken as it stands. */
    public Solution unsolved(Trail trail, boolean converged) {
        return new Solution(keys++, trail, converged);
    }

    public List<Solution> solve(Units<Block> blocks, List<Trail> starts) {
        List<Run> runs = Lists.map(starts, start -> new Run(keys++, start));
        List<Run> active = new ArrayList<>(runs);
        for (int pass = 1; !active.isEmpty(); pass++) {
            Evaluation[] evaluations = evaluate(
                    blocks,
                    active.stream()
                            .map(run ->
                                    new Request(run.key, run.trail, run.substep.trial(), run.substep.needsCurvature()))
                            .toArray(Request[]::new));
            for (int i = 0; i < evaluations.length; i++) {
                active.get(i).accept(evaluations[i]);
            }
            active.removeIf(run -> !run.isActive());
            int passes = pass;
            progress.report(() -> Text.format(
                    "C-Lasso pass %d: %d of %d candidates done", passes, runs.size() - active.size(), runs.size()));
        }
        return Lists.map(runs, run -> new Solution(run.key, run.trail, run.converged));
    }

    private static Evaluation[] evaluate(Units<Block> blocks, Request[] requests) {
        return blocks.reduce(
                input -> {
                    Evaluation[] sums = new Evaluation[requests.length];
                    Arrays.setAll(sums, i -> new Evaluation(requests[i].trial().length, requests[i].curved()));
                    input.forEachRemaining(block -> block.evaluate(requests, sums));
                    return sums;
                },
                (first, second) -> {
                    for (int i = 0; i < first.length; i++) {
                        first[i].add(second[i]);
                    }
                    return first;
                });
    }

    /** Σ|α - α_old| / (Σ|α_old| + 1e-4). */
    public static double change(List<double[]> before, List<double[]> after) {
        double moved = 0;
        double size = 1e-4;
        for (int k = 0; k < before.size(); k++) {
            for (int j = 0; j < before.get(k).length; j++) {
                moved += Math.abs(after.get(k)[j] - before.get(k)[j]);
                size += Math.abs(before.get(k)[j]);
            }
        }
        return moved / size;
    }
}
