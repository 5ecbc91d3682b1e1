package org.latentpanel.grouping;

import java.util.List;
import java.util.Optional;
import org.latentpanel.grouping.mixture.Stability;
import org.latentpanel.linalg.Matrix;

/** How the groups were obtained: given, by the C-Lasso, by the default method's mixture, or by a model's own search. */
public sealed interface Origin permits Origin.Given, Classification, Structure, DirectSearch {
    List<Candidate> candidates();

    /** A group's C-Lasso estimate; a vector without cells if there is none. */
    Matrix centre(int group);

    /** Of groups that were searched for, and that the estimates take as given. */
    Optional<Overlap> takenAsGiven();

    /** The expected share of units in a wrong group. */
    default Optional<Double> misclassified() {
        return takenAsGiven().map(Overlap::misclassified);
    }

    /** Whether other starts give the same groups. This may cost further searches. */
    Optional<Stability> otherStarts();

    /** By the user, or as one group for all. */
    record Given() implements Origin {
        @Override
        public List<Candidate> candidates() {
            return List.of();
        }

        @Override
        public Matrix centre(int group) {
            return Matrix.vector();
        }

        @Override
        public Optional<Overlap> takenAsGiven() {
            return Optional.empty();
        }

        @Override
        public Optional<Stability> otherStarts() {
            return Optional.empty();
        }
    }
}
