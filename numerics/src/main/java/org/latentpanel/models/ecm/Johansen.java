package org.latentpanel.models.ecm;

import java.util.Arrays;
import java.util.Optional;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Eigen;
import org.latentpanel.linalg.Matrix;

/**
 * One unit's reduced-rank regression (Johansen, 1991): {@code |λ S₁₁ - S₁₀ S₀₀⁻¹ S₀₁| = 0}, for the moments S of Δy_t
 * (0) and y_{t-1} (1) net of the short-run terms. The trace statistic for rank r is {@code -T Σ_{j>r} ln(1 - λ_j)}.
 *
 * @param eigenvalues the squared canonical correlations of changes and levels, falling
 * @param vectors a column for each, in no particular scale
 */
record Johansen(Vecm unit, double[] eigenvalues, Matrix vectors) {
    int rows() {
        return unit.periods().length;
    }

    /** Empty unless the unit is {@linkplain Vecm#isRegular regular}. */
    static Optional<Johansen> of(Vecm unit) {
        if (!unit.isRegular()) {
            return Optional.empty();
        }
        Cholesky levels = Cholesky.of(Matrix.cross(unit.levels(), unit.levels()));
        Matrix cross = Matrix.cross(unit.changes(), unit.levels());
        Matrix explained = cross.transpose()
                .times(Cholesky.of(Matrix.cross(unit.changes(), unit.changes())).solve(cross));
        Matrix whitening = levels.solve(levels.factor());
        Eigen eigen = Eigen.of(whitening.transpose().sandwich(explained));
        return Optional.of(new Johansen(
                unit, eigen.values(), whitening.times(eigen.vectors().transpose())));
    }

    double trace(int rank) {
        return -rows()
                * Arrays.stream(eigenvalues)
                        .skip(rank)
                        .map(value -> Math.log1p(-value))
                        .sum();
    }

    /** The leading vectors in triangular form, (I, b')'; empty if their top block is singular. */
    Optional<Matrix> beta(int rank) {
        return vectors.block(0, 0, rank, rank).inverse().map(vectors.block(0, 0, vectors.rows(), rank)::times);
    }
}
