package org.latentpanel.simulation;

import java.io.Serializable;
import java.util.List;

/**
 * One replication's contribution to a measure. For {@link #RMSE} the value is a squared error.
 *
 * @param group the true group that it concerns, or {@link #WHOLE}
 */
public record Score(String measure, String term, int group, double value) implements Serializable {
    public static final String RMSE = "rmse";
    static final int WHOLE = -1;

    static Score of(String measure, String term, double value) {
        return new Score(measure, term, WHOLE, value);
    }

    static List<Score> ofEstimate(String term, double error, boolean covered) {
        return List.of(of("bias", term, error), of(RMSE, term, error * error), of("coverage", term, covered ? 1 : 0));
    }

    Score in(int trueGroup) {
        return new Score(measure, term, trueGroup, value);
    }
}
