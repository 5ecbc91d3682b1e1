package org.latentpanel.statistics;

import java.io.Serializable;
import java.util.Arrays;
import org.latentpanel.linalg.Matrix;

/** What the outcome and each regressor are divided by before classification, so that their units do not matter. */
public record Scale(double outcome, double[] regressors) implements Serializable {
    public static Scale none(int size) {
        double[] ones = new double[size];
        Arrays.fill(ones, 1);
        return new Scale(1, ones);
    }

    /** Root mean squares over the whole panel. */
    public static Scale pooled(Moments sum, long observations) {
        double[] regressors = new double[sum.size()];
        Arrays.setAll(regressors, j -> Math.sqrt(sum.gram().get(j, j) / observations));
        return new Scale(Math.sqrt(sum.squares() / observations), regressors);
    }

    public Moments apply(Moments moments) {
        return new Moments(
                applyToGram(moments.gram()),
                Matrix.of(regressors.length, 1, (j, unused) -> moments.cross().get(j) / (regressors[j] * outcome)),
                moments.squares() / (outcome * outcome));
    }

    public Matrix applyToGram(Matrix gram) {
        return Matrix.of(
                regressors.length, regressors.length, (i, j) -> gram.get(i, j) / (regressors[i] * regressors[j]));
    }

    public Matrix toDataUnits(Matrix coefficients) {
        return Matrix.of(regressors.length, 1, (j, unused) -> coefficients.get(j) * outcome / regressors[j]);
    }
}
