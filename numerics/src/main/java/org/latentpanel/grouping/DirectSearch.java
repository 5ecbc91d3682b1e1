package org.latentpanel.grouping;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.latentpanel.grouping.mixture.Stability;
import org.latentpanel.linalg.Matrix;

/**
 * The outcome of a search that a model runs itself, since its units are not fixed quadratics.
 *
 * @param centres the Lasso estimates; vectors without cells if there are none
 * @param assigning each group's parameters by which units are assigned, as the model lays them out
 * @param objectives what each candidate minimised, where the criterion does not show it
 */
public record DirectSearch(
        List<Candidate> candidates,
        List<Matrix> centres,
        List<Matrix> assigning,
        List<Double> objectives,
        Overlap overlap,
        Supplier<Stability> stability)
        implements Origin {
    /** The index of the least criterion among candidates with no group under this size; among all if there is none. */
    public static int choose(List<Candidate> candidates, long leastSize) {
        IntPredicate sound =
                i -> candidates.get(i).groupsFound() == candidates.get(i).groups()
                        && (candidates.get(i).groups() == 1 || candidates.get(i).smallestGroup() >= leastSize);
        boolean anySound = IntStream.range(0, candidates.size()).anyMatch(sound);
        return IntStream.range(0, candidates.size())
                .filter(i -> !anySound || sound.test(i))
                .reduce((best, i) ->
                        candidates.get(i).criterion() < candidates.get(best).criterion() - 1e-10 ? i : best)
                .orElseThrow();
    }

    /** The groups that have units, by falling size. */
    public static int[] order(long[] sizes, IntToDoubleFunction tieBreak) {
        return IntStream.range(0, sizes.length)
                .filter(k -> sizes[k] > 0)
                .boxed()
                .sorted(Comparator.<Integer>comparingLong(k -> -sizes[k]).thenComparingDouble(tieBreak::applyAsDouble))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    public Candidate chosen() {
        return candidates.stream().filter(Candidate::chosen).findFirst().orElseThrow();
    }

    @Override
    public Matrix centre(int group) {
        return centres.get(group);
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
