package org.latentpanel.statistics.errors;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.latentpanel.data.calendar.Spacing;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Eigen;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * Our own panel-wide correction of the units' variances, for heteroskedasticity in the regressors and serial
 * correlation that whitening leaves, which would otherwise pass for a spread of slopes. With R'R = X'X and R upper
 * triangular, {@code Var(b) = σ² R⁻¹ K R'⁻¹}, where white errors of equal variance would give K = I. K is estimated by
 * the mean of the units' HAC estimates with two lags.
 *
 * @param root upper triangular, with {@code root' root} the inverse of K
 * @param unseen for each slope, the factor by which its variance is enlarged further, for noise that the residuals do
 *     not show and the {@link Halves} do
 */
public record Inflation(Matrix root, double[] unseen) implements Serializable {
    private static final int SAMPLE = 1_000;
    private static final int LAGS = 2;
    private static final double STANDARD_ERRORS = 3.3;
    private static final int LEAST_SPARE = 3;

    private static final double MOST_LEVERAGE = 0.5;
    private static final int LEAST_UNITS = 10;

    static Inflation none(int size) {
        return of(Matrix.identity(size));
    }

    public static Inflation of(Matrix root) {
        double[] ones = new double[root.rows()];
        Arrays.fill(ones, 1);
        return new Inflation(root, ones);
    }

    /**
     * K is the mean of the units' estimates of it, in the cells where that clearly differs from I, and never less than
     * I.
     */
    static Inflation of(List<WhiteRegression> sample, int size, Variances variances) {
        List<Matrix> each = sample.stream()
                .limit(SAMPLE)
                .filter(unit -> unit.hasResiduals() && unit.spare() >= LEAST_SPARE && unit.rank() == size)
                .map(unit -> excess(unit).times(unit.squares() / unit.spare() / variances.moderated(unit)))
                .toList();
        int count = each.size();
        Matrix clear = Matrix.of(size, size, (a, b) -> {
            double[] cells = each.stream().mapToDouble(own -> own.get(a, b)).toArray();
            double mean = count < LEAST_UNITS ? 0 : StatUtils.mean(cells);
            return mean != 0 && Math.abs(mean) > STANDARD_ERRORS * Math.sqrt(StatUtils.variance(cells) / count)
                    ? mean
                    : 0;
        });
        return clear.norm() == 0
                ? none(size)
                : of(Cholesky.of(Eigen.of(clear).map(value -> 1 / (1 + Math.max(0, value))))
                        .factor()
                        .transpose());
    }

    /** The mean of K's diagonal. */
    public double mean() {
        return root.rows() == 0
                ? 1
                : Cholesky.of(root.transpose().outer()).inverse().trace() / root.rows() * StatUtils.mean(unseen);
    }

    /** The root of the inverse variance of the unit's estimate, for errors of variance one. It is upper triangular. */
    public Matrix applyTo(WhiteRegression unit) {
        Matrix product = root.times(unit.root());
        for (int cell = 0; cell < product.data().length; cell++) {
            product.data()[cell] /= Math.sqrt(unseen[cell % unseen.length]);
        }
        return product;
    }

    /**
     * One unit's estimate of K - I. Its mean is exactly zero under white normal errors, for which E[e_t e_s] / s² is
     * cell (t, s) of I - H. A squared residual shows only 1 - h of its own row's excess variance.
     */
    private static Matrix excess(WhiteRegression unit) {
        double[][] basis = unit.fit().basis();
        int first = unit.net().nuisance().length;
        int size = basis.length - first;
        double[] errors = Vectors.scaled(unit.residuals(), Math.sqrt(unit.spare() / unit.squares()));
        int[] steps = Spacing.steps(unit.net().periods());
        double[][] weighted = Vectors.zeros(size, errors.length);
        for (int t = 0; t < errors.length; t++) {
            for (int s = t; s >= 0 && steps[t] - steps[s] <= LAGS; s--) {
                double hat = 0;
                for (double[] direction : basis) {
                    hat += direction[t] * direction[s];
                }
                double weight = s < t
                        ? errors[t] * errors[s] + hat
                        : hat < 1 - 1e-8
                                ? (errors[t] * errors[t] / (1 - hat) - 1) / (2 * (1 - Math.min(MOST_LEVERAGE, hat)))
                                : 0;
                for (int j = 0; j < size; j++) {
                    weighted[j][t] += weight * basis[first + j][s];
                }
            }
        }
        Matrix half = Matrix.zeros(unit.rank(), unit.rank());
        half.place(0, 0, Matrix.cross(Arrays.copyOfRange(basis, first, basis.length), weighted));
        return half.plus(half.transpose());
    }
}
