package org.latentpanel.data;

import java.io.Serializable;
import java.util.List;
import org.latentpanel.linalg.Matrix;

/** A unit with its group, counted from zero. */
public record Member(Series series, int group) implements Serializable {
    public static Member pooled(Series series) {
        return new Member(series, 0);
    }

    public Member with(Series replacement) {
        return new Member(replacement, group);
    }

    public double[] residuals(List<Matrix> coefficients) {
        return series.residuals(coefficients.get(group));
    }
}
