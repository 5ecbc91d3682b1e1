package org.latentpanel.grouping;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.classo.Assignment;
import org.latentpanel.grouping.mixture.Stability;
import org.latentpanel.linalg.Matrix;

/**
 * The outcome of the published procedure, {@link Classifier}.
 *
 * @param assignments cached, and in the order of the problem's losses
 * @param publishedChoice the number of groups that the published criterion picks
 * @param refinement empty unless it was asked for and there are several groups
 * @param tests those that chose K, if any did
 */
public record Classification(
        Grouping grouping,
        Units<Assignment> assignments,
        List<Candidate> candidates,
        int publishedChoice,
        Overlap overlap,
        Optional<Refinement> refinement,
        Supplier<Stability> stability,
        List<String> warnings,
        List<Test> tests)
        implements Origin {
    /** An LM test of this many groups against more, and its p-value before and after Holm's adjustment. */
    public record Test(int groups, double statistic, double pValue, double adjusted) {}

    Classification with(List<Test> sequence) {
        return new Classification(
                grouping, assignments, candidates, publishedChoice, overlap, refinement, stability, warnings, sequence);
    }

    public int groups() {
        return grouping.groups();
    }

    @Override
    public Matrix centre(int group) {
        return grouping.centre(group);
    }

    @Override
    public Optional<Overlap> takenAsGiven() {
        return Optional.of(overlap);
    }

    @Override
    public Optional<Stability> otherStarts() {
        return Optional.of(stability.get());
    }
}
