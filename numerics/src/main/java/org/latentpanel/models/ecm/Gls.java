package org.latentpanel.models.ecm;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.UnitLoss;
import org.latentpanel.statistics.errors.UnitDesign;

/**
 * The regression for a unit's cointegrating matrix, given its adjustment (Huang, 2018, equation 47). With β = (I, b')'
 * and the information W = α'Σ⁻¹α, {@code W⁻¹α'Σ⁻¹ Δy_t - y1_{t-1} = b' y2_{t-1} + v_t}, and v has variance W⁻¹. The r
 * equations are multiplied by a root of W and stacked. Coefficients run through b one relation after another.
 * @param weighted false for the paper's loss, which leaves out that root
 * @param ceiling the most that a unit's information may be, for each relation
 */
record Gls(Vecm.Form form, int rank, boolean weighted, Matrix ceiling) implements Serializable {
    /** A unit such as a pegged currency can fit almost without error, and would then outweigh all others together. */
    private static final double MOST_OVER_MEDIAN = 25;

    /** With a ceiling from a sample of the units. */
    static Gls of(Vecm.Form form, int rank, boolean weighted, List<Johansen> sample) {
        List<Matrix> informations = sample.stream()
                .flatMap(fit -> fit.beta(rank).map(fit.unit()::adjustment).stream())
                .map(own -> own.alpha().transpose().times(own.covariance().solve(own.alpha())))
                .toList();
        return new Gls(
                form,
                rank,
                weighted,
                Matrix.of(
                        rank,
                        1,
                        (a, unused) -> MOST_OVER_MEDIAN
                                * informations.stream()
                                        .mapToDouble(one -> one.get(a, a))
                                        .sorted()
                                        .skip(informations.size() / 2)
                                        .findFirst()
                                        .orElse(1)));
    }

    Matrix beta(Matrix coefficients) {
        int trends = coefficients.rows() / rank;
        return Matrix.of(
                rank + trends, rank, (j, a) -> j < rank ? (j == a ? 1 : 0) : coefficients.get(a * trends + j - rank));
    }

    /** The two-step regression, from the unit's Johansen fit; without one, it has no rows. */
    NetSeries own(Series series) {
        Vecm unit = form.of(series);
        return Johansen.of(unit)
                .flatMap(fit -> fit.beta(rank))
                .map(beta -> stacked(series.id(), unit, dynamics(unit), unit.adjustment(beta)))
                .orElseGet(() -> empty(series));
    }

    UnitLoss loss(Series series) {
        NetSeries net = own(series);
        int rows = net.y().length / rank;
        return new UnitLoss(
                series.id(),
                rows,
                net.y().length - net.nuisance().length,
                Moments.of(net.y(), net.x()),
                Math.pow(Math.max(1, rows), 2));
    }

    /**
     * The regression with the adjustment that a group's coefficients imply.
     *
     * @param leads the leads and lags of Δy2 to take out, as in dynamic OLS; negative for none
     */
    NetSeries given(Series series, Matrix coefficients, int leads) {
        return given(series, leads).apply(coefficients);
    }

    /** The same, for any coefficients. */
    Function<Matrix, NetSeries> given(Series series, int leads) {
        Vecm unit = form.of(series);
        if (!unit.isRegular()) {
            return coefficients -> empty(series);
        }
        Vecm rows = leads < 0 ? unit : form.concentrated(series, rank, leads);
        Projection dynamics = dynamics(rows);
        return coefficients -> stacked(series.id(), rows, dynamics, unit.adjustment(beta(coefficients)));
    }

    private static Projection dynamics(Vecm unit) {
        return Projection.onto(Arrays.copyOfRange(unit.changes(), unit.size(), unit.changes().length));
    }

    private NetSeries empty(Series series) {
        return new NetSeries(
                series.id(),
                new int[0],
                new double[0],
                new double[rank * (series.values().length - rank)][0],
                new double[0][]);
    }

    private NetSeries stacked(String id, Vecm unit, Projection dynamics, Vecm.Adjustment adjustment) {
        int size = unit.size();
        int trends = size - rank;
        int length = unit.periods().length;
        Matrix precise = adjustment.covariance().solve(adjustment.alpha()).transpose();
        Matrix full = precise.times(adjustment.alpha());
        Cholesky information = Cholesky.of(full);
        double excess = IntStream.range(0, rank)
                .mapToDouble(a -> full.get(a, a) / ceiling.get(a))
                .reduce(1, Math::max);
        Matrix root = weighted ? information.factor().transpose().times(1 / Math.sqrt(excess)) : Matrix.identity(rank);

        double[][] outcomes = Vectors.mix(root.times(information.solve(precise)), Arrays.copyOf(unit.changes(), size));
        double[][] anchors = Vectors.mix(root, Arrays.copyOf(unit.levels(), rank));
        double[][] drivers = dynamics.residuals(Arrays.copyOfRange(unit.levels(), rank, size));

        int[] periods = new int[rank * length];
        double[] y = new double[rank * length];
        double[][] x = Vectors.zeros(rank * trends, rank * length);
        for (int equation = 0; equation < rank && length > 0; equation++) {
            Vectors.addScaled(outcomes[equation], -1, anchors[equation]);
            System.arraycopy(dynamics.residual(outcomes[equation]), 0, y, equation * length, length);
            // A long gap keeps the equations from being taken for each other's lags.
            int offset = 2 * equation * (unit.periods()[length - 1] - unit.periods()[0] + 1);
            for (int t = 0; t < length; t++) {
                periods[equation * length + t] = unit.periods()[t] + offset;
            }
            for (int j = 0; j < x.length; j++) {
                System.arraycopy(
                        Vectors.scaled(drivers[j % trends], root.get(equation, j / trends)),
                        0,
                        x[j],
                        equation * length,
                        length);
            }
        }
        // Only the number of nuisance columns is used from here on.
        double[][] spent = new double[Math.min(y.length, rank * (unit.absorbed() + dynamics.rank()))][];
        Arrays.fill(spent, new double[y.length]);
        return new NetSeries(id, periods, y, x, spent);
    }

    /** The coefficients' names: a:c is that of c in the relation normalised on a. */
    List<String> names(List<String> variables) {
        int trends = variables.size() - rank;
        return Lists.of(rank * trends, j -> variables.get(j / trends) + ":" + variables.get(rank + j % trends));
    }

    UnitDesign design(int variables) {
        return UnitDesign.of(this::own, rank * (variables - rank), UnitDesign.Errors.TWO_STEP)
                .as(UnitDesign.Role.UNLESS_EXACT);
    }

    /** The regression in levels whose residual is the first variable's deviation from its long-run relation. */
    NetSeries relation(Series series) {
        Series net = form.effects().removeUnitTerms(series);
        double[][] others = Arrays.stream(net.variables(rank, net.values().length))
                .map(level -> Vectors.scaled(level, -1))
                .toArray(double[][]::new);
        return new NetSeries(
                net.id(), net.periods(), net.outcome(), others, form.effects().columns(net.periods()));
    }
}
