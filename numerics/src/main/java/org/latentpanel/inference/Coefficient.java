package org.latentpanel.inference;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.latentpanel.linalg.Matrix;

/** A row of the coefficient table. NaN stands for a value that does not exist, and is written as an empty cell. */
public record Coefficient(
        int group,
        String term,
        double estimate,
        double stdError,
        double statistic,
        double pValue,
        double confLow,
        double confHigh,
        double classoEstimate)
        implements Serializable {
    /** @param group its number in the output, from one */
    public static List<Coefficient> of(
            int group, List<String> terms, GroupEstimate estimate, Matrix centre, double level) {
        double critical = Distributions.criticalValue(level, estimate.freedom());
        List<Coefficient> rows = new ArrayList<>();
        for (int j = 0; j < terms.size(); j++) {
            double value = estimate.coefficients().get(j);
            double error = Double.isNaN(value)
                    ? Double.NaN
                    : Math.sqrt(Math.max(0, estimate.covariance().get(j, j)));
            double statistic = error > 0 ? value / error : Double.NaN;
            rows.add(new Coefficient(
                    group,
                    terms.get(j),
                    value,
                    error,
                    statistic,
                    Distributions.upperF(statistic * statistic, 1, estimate.freedom()),
                    value - critical * error,
                    value + critical * error,
                    Double.isNaN(value) ? Double.NaN : centre.get(j)));
        }
        return rows;
    }
}
