package org.latentpanel.simulation;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.latentpanel.results.FitResult;
import org.latentpanel.statistics.inference.Coefficient;

/** A paper's data-generating process. */
public interface Design extends Serializable {
    /** Draws one unit's columns. */
    @FunctionalInterface
    interface Generator extends Serializable {
        double[][] unit(int group, Draws draws);
    }

    /**
     * What a design is, apart from its numbers.
     *
     * @param name the model's, and the paper's number for the design
     * @param fit the options with which its model is fitted, as name=value
     * @param shares of the units, by group
     */
    record Outline(String name, List<String> columns, String fit, double... shares) {
        public Map<String, String> options() {
            return Arrays.stream(fit.split(" "))
                    .map(option -> option.split("="))
                    .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
        }
    }

    Outline outline();

    /** The design for a panel of this size, on which its columns may depend. */
    default Design sized(Experiment experiment) {
        return this;
    }

    /** Whether a column is written as whole numbers. */
    default boolean isWhole(String column) {
        return false;
    }

    /** A group's true coefficients, in the order of the fit's terms. */
    double[] coefficients(int group);

    Generator generator(Experiment experiment);

    /** The errors of one group's estimates. By default, those of each coefficient and of its interval. */
    default List<Score> score(FitResult result, int fittedGroup, int trueGroup, Experiment experiment) {
        List<Score> scores = new ArrayList<>();
        List<Coefficient> rows = result.coefficientsOf(fittedGroup + 1);
        double[] truth = coefficients(trueGroup);
        for (int j = 0; j < Math.min(rows.size(), truth.length); j++) {
            Coefficient row = rows.get(j);
            scores.addAll(Score.ofEstimate(
                    row.term(), row.estimate() - truth[j], row.confLow() <= truth[j] && truth[j] <= row.confHigh()));
        }
        return scores;
    }
}
