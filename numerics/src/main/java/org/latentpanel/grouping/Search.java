package org.latentpanel.grouping;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.latentpanel.InputException;
import org.latentpanel.Shortage;
import org.latentpanel.Text;
import org.latentpanel.exec.Iteration;
import org.latentpanel.grouping.classo.AssignmentRule;
import org.latentpanel.statistics.Losses;

/**
 * The user's choices for the classification.
 *
 * @param insisted whether the numbers of groups are the user's, and not the default
 * @param leastGroupSize zero for the default, which {@link #within} fills in
 */
public record Search(
        List<Integer> groups,
        boolean insisted,
        List<Double> constants,
        Criterion.Kind criterion,
        Start start,
        AssignmentRule rule,
        Refine refine,
        long leastGroupSize,
        Iteration iteration) {
    private static final int MOST_GROUPS = 30;
    private static final int ROUGH_SWEEPS = 3;

    /** Where the C-Lasso's centres begin. */
    public enum Start {
        KMEANS,
        ZERO
    }

    /** What follows the C-Lasso. */
    public enum Refine {
        AUTO,
        NONE,
        MIXTURE
    }

    /** The default range of K shrinks to what the panel can hold; one that the user gave must fit. */
    public Search within(long units) {
        if (insisted && Collections.max(groups) > units) {
            throw new InputException(Text.format(
                    "--groups asks for %d groups, but the sample has %s. Ask for fewer.",
                    Collections.max(groups), Text.count(units, "unit")));
        }
        if (Collections.max(groups) > MOST_GROUPS) {
            throw new InputException(
                    "--groups can be at most " + MOST_GROUPS + ". Ask for fewer, or pass --known-groups.");
        }
        long least = leastGroupSize > 0 ? leastGroupSize : (long) Math.max(2, Math.min(20, Math.ceil(units / 20.0)));
        List<Integer> possible = groups.stream().filter(count -> count <= units).toList();
        return new Search(possible, insisted, constants, criterion, start, rule, refine, least, iteration);
    }

    public boolean classifies() {
        return Collections.max(groups) > 1;
    }

    /** The same search on a sample that holds this share of the units. */
    public Search onSample(double share) {
        return new Search(
                groups,
                insisted,
                constants,
                criterion,
                start,
                rule,
                refine,
                Math.max(Math.min(2, leastGroupSize), Math.round(share * leastGroupSize)),
                iteration);
    }

    /** With the starts of another seed. */
    Search restarted(int count, List<Double> some, long seed) {
        return new Search(
                List.of(count),
                insisted,
                some,
                criterion,
                Start.KMEANS,
                rule,
                refine,
                leastGroupSize,
                new Iteration(seed, iteration.tolerance(), iteration.most()));
    }

    /** Refuses to classify units that are mostly too short for estimates of their own. */
    public void requirePeriods(Losses losses, long units) {
        if (lacksPeriods(losses, units)) {
            throw Shortage.PERIODS.refusal(Text.format(
                    "Too few periods: %,d of %s are too short to fit %s of their own with a period to spare."
                            + " Use fewer terms or longer series, or pass --groups 1.",
                    losses.tooShort(),
                    Text.count(units, "unit"),
                    Text.count(losses.pooled().size(), "coefficient")));
        }
    }

    boolean lacksPeriods(Losses losses, long units) {
        return classifies() && 2 * losses.tooShort() > units;
    }

    List<String> warnings(Candidate chosen, long units) {
        List<String> warnings = new ArrayList<>();
        if (chosen.groupsFound() > 1 && chosen.smallestGroup() < leastGroupSize) {
            warnings.add(Text.format(
                    "The smallest group has %s, below --min-group-size %d. It may only collect outliers; try"
                            + " fewer groups.",
                    Text.count(chosen.smallestGroup(), "unit"), leastGroupSize));
        }
        if (groups.size() > 1 && chosen.groups() == Collections.max(groups) && chosen.groups() < units) {
            warnings.add("The criterion chose the largest number of groups that was tried. Widen --groups to see"
                    + " whether it wants more.");
        }
        return warnings;
    }

    /** In a few sweeps and at the middle constant, which is enough for a start. */
    public Search rough() {
        return inFewSweeps(List.of(constants.get((constants.size() - 1) / 2)));
    }

    Search inFewSweeps(List<Double> some) {
        return new Search(
                groups,
                insisted,
                some,
                criterion,
                start,
                rule,
                refine,
                leastGroupSize,
                new Iteration(
                        iteration.seed(), Math.sqrt(iteration.tolerance()), Math.min(ROUGH_SWEEPS, iteration.most())));
    }

    public Search at(int count) {
        return new Search(
                List.of(count), insisted, constants, criterion, start, rule, refine, leastGroupSize, iteration);
    }
}
