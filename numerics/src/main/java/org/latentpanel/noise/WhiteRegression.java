package org.latentpanel.noise;

import java.util.Arrays;
import org.latentpanel.effects.NetSeries;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.loss.Moments;

/**
 * One unit's regression after whitening, net of its nuisance terms and of the fit of the shared ones. Where the design
 * is {@code UNWHITENED} the filter does nothing, and the errors' persistence enters {@code root} alone.
 *
 * @param level the first nuisance column as it was. Beside period effects that is the unit's effect, and so the
 *     roots of its weights.
 * @param net whose nuisance is orthonormal, and whose regressors are those with slopes that may differ
 * @param common the whitened regressors whose slopes are shared
 * @param own a least-squares solution, {@code rank} of whose directions are identified
 * @param spare the degrees of freedom that it leaves, and {@code squares} its squared residuals
 * @param root upper triangular, with {@code root' root} the inverse variance of {@code own} for innovations of variance
 *     one
 */
public record WhiteRegression(
        Autoregression errors,
        Whitening filter,
        double[] level,
        NetSeries net,
        double[][] common,
        Moments moments,
        Cholesky gram,
        Matrix own,
        int spare,
        double squares,
        Matrix root) {
    private static final double EXACT = 1e-12;

    /** @param unit in the layout of the design's regression */
    public static WhiteRegression of(NetSeries unit, UnitDesign design, Autoregression errors) {
        WhiteRegression white = filtered(unit, design, errors);
        return design.errors() == UnitDesign.Errors.UNWHITENED
                ? filtered(unit, design, Autoregression.NONE).withErrorsOf(white)
                : white;
    }

    /**
     * Plain least squares, whose variance is {@code σ² H⁻¹ X'ΣX H⁻¹} with H = X'X. Σ and the squares that estimate σ²
     * come from the whitened regression.
     */
    private WhiteRegression withErrorsOf(WhiteRegression white) {
        Matrix precision = moments.gram()
                .sandwich(Cholesky.of(white.filter.covariance(net.x())).inverse());

        Matrix factor = Cholesky.of(precision).factor();
        return new WhiteRegression(
                white.errors,
                filter,
                level,
                net,
                common,
                moments,
                gram,
                own,
                white.spare,
                white.squares,
                factor.transpose());
    }

    private static WhiteRegression filtered(NetSeries unit, UnitDesign design, Autoregression errors) {
        Whitening filter = Whitening.of(unit.periods(), errors);
        int shared = design.size() + design.common();
        double[][] innovations = new double[unit.x().length - shared][];
        Arrays.setAll(
                innovations,
                j -> design.errors() == UnitDesign.Errors.ERROR_CORRECTING
                        ? filter.scaled(unit.x()[shared + j])
                        : filter.apply(unit.x()[shared + j]));
        Projection nuisance =
                Projection.onto(Vectors.concat(filter.apply(unit.nuisance(), 0, unit.nuisance().length), innovations));
        var net = new NetSeries(
                unit.id(),
                unit.periods(),
                nuisance.residual(filter.apply(unit.y())),
                nuisance.residuals(filter.apply(unit.x(), 0, design.size())),
                nuisance.basis());
        Moments moments = Moments.of(net.y(), net.x());
        Cholesky gram = Cholesky.of(moments.gram());
        Matrix own = gram.solve(moments.cross());
        int spare = unit.y().length - Math.max(nuisance.rank(), unit.nuisance().length) - gram.rank();
        return new WhiteRegression(
                errors,
                filter,
                unit.nuisance().length > 0 ? unit.nuisance()[0] : new double[0],
                net,
                filter.apply(unit.x(), design.size(), shared),
                moments,
                gram,
                own,
                Math.max(0, spare),
                moments.at(own),
                gram.factor().transpose());
    }

    public int rank() {
        return gram.rank();
    }

    /** Whether it fits without error though it has rows to spare, as when the outcome never changes. */
    public boolean isExact() {
        return spare > 0 && squares <= EXACT * moments.squares();
    }

    /** Whether its residuals say anything of its errors. */
    public boolean hasResiduals() {
        return spare > 0 && !isExact();
    }

    public double[] residuals() {
        return net.residuals(own);
    }

    /** Onto the nuisance, and then the regressors. */
    public Projection fit() {
        return Projection.onto(Vectors.concat(net.nuisance(), net.x()));
    }
}
