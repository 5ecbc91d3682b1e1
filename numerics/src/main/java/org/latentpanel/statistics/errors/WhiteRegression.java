package org.latentpanel.statistics.errors;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.NetSeries;

/**
 * One unit's GLS regression: least squares of Fy on FX, for the {@link Whitening} F, net of its nuisance terms and of
 * the fit of the shared ones. If the errors are {@code UNWHITENED} it is OLS, and their persistence enters
 * {@link #root} alone.
 *
 * <p>The mixture needs only the moments. Where the estimate of ρ has already summed the unit's cross-products, they
 * come from those, and the rows are whitened only on demand.
 */
public final class WhiteRegression {
    private static final double EXACT = 1e-12;

    private final NetSeries unit;
    private final UnitDesign design;
    private final Autoregression errors;
    private final Moments moments;
    private final Cholesky gram;
    private final Matrix own;
    private final int spare;
    private final double squares;
    private final Matrix root;
    private @Nullable Rows rows;

    /** @param net whose nuisance is orthonormal, and whose regressors are those with slopes that may differ */
    private record Rows(Whitening filter, NetSeries net, double[][] common) {
        static Rows of(NetSeries unit, UnitDesign design, Autoregression errors) {
            Whitening filter = Whitening.of(unit.periods(), errors);
            int shared = design.size() + design.common();
            int own = unit.nuisance().length;
            double[][] others = new double[own + unit.x().length - shared][];
            for (int j = 0; j < others.length; j++) {
                double[] column = j < own ? unit.nuisance()[j] : unit.x()[shared + j - own];
                others[j] = j >= own && design.errors() == UnitDesign.Errors.ERROR_CORRECTING
                        ? filter.scaled(column)
                        : filter.apply(column);
            }
            Projection nuisance = Projection.overwriting(others);
            double[][] columns = new double[design.size() + 1][];
            for (int j = 0; j < columns.length; j++) {
                columns[j] = filter.apply(j < design.size() ? unit.x()[j] : unit.y());
            }
            nuisance.removeFrom(columns);
            return new Rows(
                    filter,
                    new NetSeries(
                            unit.id(),
                            unit.periods(),
                            columns[design.size()],
                            Arrays.copyOf(columns, design.size()),
                            nuisance.basis()),
                    filter.apply(unit.x(), design.size(), shared));
        }
    }

    /** @param absorbed the rank of the nuisance, with any leads and lags */
    private WhiteRegression(
            NetSeries unit,
            UnitDesign design,
            Autoregression errors,
            Moments moments,
            int absorbed,
            @Nullable Rows rows) {
        this.unit = unit;
        this.design = design;
        this.errors = errors;
        this.moments = moments;
        this.rows = rows;
        gram = Cholesky.of(moments.gram());
        own = gram.solve(moments.cross());
        spare = Math.max(0, unit.y().length - Math.max(absorbed, unit.nuisance().length) - gram.rank());
        squares = moments.at(own);
        root = gram.upperFactor();
    }

    /**
     * Plain least squares, whose variance is {@code σ² H⁻¹ X'ΣX H⁻¹} with H = X'X. Σ and the squares that estimate σ²
     * come from the whitened regression.
     */
    private WhiteRegression(WhiteRegression plain, WhiteRegression white) {
        unit = plain.unit;
        design = plain.design;
        errors = white.errors;
        moments = plain.moments;
        rows = plain.rows;
        gram = plain.gram;
        own = plain.own;
        spare = white.spare;
        squares = white.squares;
        Matrix covariance =
                Whitening.of(unit.periods(), errors).covariance(plain.net().x());
        root = Cholesky.of(moments.gram().sandwich(Cholesky.of(covariance).inverse()))
                .upperFactor();
    }

    /** @param unit in the layout of the design's regression */
    public static WhiteRegression of(NetSeries unit, UnitDesign design, Autoregression errors) {
        return of(unit, design, errors, null);
    }

    /** @param summed the cross-products of the unit's columns but the common ones, if they are at hand */
    static WhiteRegression of(
            NetSeries unit, UnitDesign design, Autoregression errors, @Nullable RestrictedLikelihood summed) {
        int nuisance = unit.nuisance().length;
        Moments moments = summed == null || design.errors() == UnitDesign.Errors.ERROR_CORRECTING
                ? null
                : summed.moments(errors, nuisance, design.size());
        WhiteRegression white = moments == null
                ? filtered(unit, design, errors)
                : new WhiteRegression(
                        unit,
                        design,
                        errors,
                        moments,
                        nuisance + unit.x().length - design.size() - design.common(),
                        null);
        return design.errors() == UnitDesign.Errors.UNWHITENED
                ? new WhiteRegression(filtered(unit, design, Autoregression.NONE), white)
                : white;
    }

    private static WhiteRegression filtered(NetSeries unit, UnitDesign design, Autoregression errors) {
        Rows rows = Rows.of(unit, design, errors);
        return new WhiteRegression(
                unit, design, errors, Moments.of(rows.net.y(), rows.net.x()), rows.net.nuisance().length, rows);
    }

    private Rows rows() {
        rows = rows == null ? Rows.of(unit, design, errors) : rows;
        return rows;
    }

    public Autoregression errors() {
        return errors;
    }

    public Whitening filter() {
        return rows().filter;
    }

    /**
     * The first nuisance column as it was. Beside period effects that is the unit's effect, and so the roots of its
     * weights.
     */
    public double[] level() {
        return unit.nuisance().length > 0 ? unit.nuisance()[0] : new double[0];
    }

    /** Its nuisance is orthonormal, and its regressors are those with slopes that may differ. */
    public NetSeries net() {
        return rows().net;
    }

    /** The whitened regressors whose slopes are shared. */
    public double[][] common() {
        return rows().common;
    }

    public Moments moments() {
        return moments;
    }

    public Cholesky gram() {
        return gram;
    }

    /** A least-squares solution, {@link #rank} of whose directions are identified. */
    public Matrix own() {
        return own;
    }

    /** The residual degrees of freedom. */
    public int spare() {
        return spare;
    }

    /** The sum of squared residuals. */
    public double squares() {
        return squares;
    }

    /** Upper triangular; {@code root' root} is the inverse variance of {@link #own} for innovations of variance one. */
    public Matrix root() {
        return root;
    }

    public int rank() {
        return gram.rank();
    }

    /** Whether it fits exactly despite residual degrees of freedom, as when the outcome never changes. */
    public boolean isExact() {
        return spare > 0 && squares <= EXACT * moments.squares();
    }

    /** Whether its residuals say anything of its errors. */
    public boolean hasResiduals() {
        return spare > 0 && !isExact();
    }

    public double[] residuals() {
        return net().residuals(own);
    }

    /** Onto the nuisance, and then the regressors. */
    public Projection fit() {
        return Projection.onto(Vectors.concat(net().nuisance(), net().x()));
    }
}
