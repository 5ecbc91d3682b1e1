package org.latentpanel.statistics.factors;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Eigen;
import org.latentpanel.linalg.LargeEigen;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;

/**
 * Principal components of a balanced panel, from the T × T sum of its units' cross-products. Nothing is N × N.
 *
 * @param basis the leading eigenvectors, of unit length
 * @param eigenvalues all of them, falling; the first are the sums of squared loadings on {@code basis}
 */
public record Factors(double[][] basis, double[] eigenvalues) implements Serializable {
    private enum Sum {
        PRODUCTS
    }

    public static Factors of(Units<double[]> series, int count) {
        Matrix lower = series.<Sum>total((sums, values) -> Vectors.addOuter(
                        sums.cells(Sum.PRODUCTS, 0, values.length, values.length)
                                .data(),
                        1,
                        values))
                .matrix(Sum.PRODUCTS);
        return of(lower.mirrored(), count);
    }

    /** Each factor gets the sign that makes its largest value positive. */
    public static Factors of(Matrix products, int count) {
        Eigen eigen = LargeEigen.of(products);
        double[][] basis = new double[Math.min(count, products.rows())][];
        for (int j = 0; j < basis.length; j++) {
            double[] vector = eigen.vectors().row(j);
            double extreme = Arrays.stream(vector).reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) + 1e-9 ? b : a);
            basis[j] = Vectors.scaled(vector, Math.signum(extreme));
        }
        return new Factors(
                basis,
                Arrays.stream(eigen.values()).map(value -> Math.max(0, value)).toArray());
    }

    public int count() {
        return basis.length;
    }

    public Factors leading(int count) {
        return new Factors(Arrays.copyOf(basis, count), eigenvalues);
    }

    public Projection projection() {
        return new Projection(basis);
    }

    /** The span of the factors and of a unit's own effects. */
    public Projection withEffects(Effects effects) {
        return Projection.onto(Vectors.concat(
                effects.columns(IntStream.range(0, eigenvalues.length).toArray()), basis));
    }

    /** A series' loadings on the unit-length factors. */
    public Matrix loadings(double[] series) {
        return Matrix.cross(basis, series);
    }

    /** (Λ'Λ)⁻¹ λ, which weighs other units in the estimate of this one's common component. */
    public Matrix weights(Matrix loadings) {
        return Matrix.of(
                count(),
                1,
                (j, unused) -> eigenvalues[j] > 1e-14 * eigenvalues[0] ? loadings.get(j) / eigenvalues[j] : 0);
    }

    /** The sum of squares that the first {@code count} factors leave. */
    public double residualSquares(int count) {
        double all = Vectors.sum(eigenvalues);
        return Math.max(1e-14 * all, Arrays.stream(eigenvalues).skip(count).sum());
    }

    /** The count up to {@code most} that minimises the log residual sum of squares plus a penalty for each factor. */
    public int choose(int most, double penalty) {
        return IntStream.rangeClosed(0, most)
                .boxed()
                .min(Comparator.comparingDouble(count -> Math.log(residualSquares(count)) + count * penalty))
                .orElseThrow();
    }

    /** The penalty of Bai and Ng's (2002) IC_p2. */
    public static double baiNgPenalty(long units, int periods) {
        return (1.0 / units + 1.0 / periods) * Math.log(Math.min(units, periods));
    }

    /** The factors' own parameters, which a regression beside them has spent. */
    public int periodTerms(Effects effects) {
        return count() * (eigenvalues.length - withEffects(effects).rank());
    }
}
