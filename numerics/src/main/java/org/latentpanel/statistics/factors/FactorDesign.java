package org.latentpanel.statistics.factors;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.data.Member;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.inference.Equation;

/**
 * The regressors of a model with estimated factors: {@code Z_i = M_F X_i - Σ_j a_ij M_F X_j}, with
 * {@code a_ij = λ_i'(Λ'Λ)⁻¹λ_j}. That is the part of X that neither a change of loadings nor a change of factors could
 * stand in for (Bai, 2009). Z has a column for each group and regressor, because the factors tie the groups together.
 *
 * @param nuisance a unit's effects and the factors
 * @param loaded for each column of Z, Σ_j λ_j x_j' with a row a factor
 * @param netLoaded the same, net of the factors
 * @param periodSquares the squared residuals of each period, summed over units
 */
public record FactorDesign(
        List<Matrix> coefficients,
        Factors factors,
        Projection nuisance,
        double[][][] loaded,
        double[][][] netLoaded,
        double[] periodSquares)
        implements Serializable {
    private enum Sum {
        LOADED,
        SQUARES
    }

    /**
     * One unit's part.
     *
     * @param own its regressors net of the nuisance, which stand in Z from column {@code first}
     * @param weights (Λ'Λ)⁻¹λ_i
     * @param equation whose regression on Z, pooled, is a Gauss-Newton step from the coefficients
     */
    public record Rows(double[][] own, int first, double[] residuals, Matrix weights, Equation equation) {}

    /** @param members balanced, and net of the effects */
    public static FactorDesign of(Units<Member> members, List<Matrix> coefficients, Factors factors, Effects effects) {
        int size = coefficients.get(0).rows();
        int periods = factors.eigenvalues().length;
        Projection nuisance = factors.withEffects(effects);
        Totals<Sum> totals = members.total((sums, member) -> {
            double[] composite = member.residuals(coefficients);
            Matrix loadings = factors.loadings(composite);
            for (int j = 0; j < size; j++) {
                sums.add(
                        Sum.LOADED,
                        member.group() * size + j,
                        loadings.times(new Matrix(1, periods, member.series().values()[1 + j])));
            }
            double[] residuals = nuisance.residual(composite);
            double[] squares = sums.cells(Sum.SQUARES, 0, periods, 1).data();
            for (int t = 0; t < periods; t++) {
                squares[t] += residuals[t] * residuals[t];
            }
        });
        double[][][] loaded = IntStream.range(0, coefficients.size() * size)
                .mapToObj(column -> IntStream.range(0, factors.count())
                        .mapToObj(totals.matrix(Sum.LOADED, column)::row)
                        .toArray(double[][]::new))
                .toArray(double[][][]::new);
        return new FactorDesign(
                coefficients,
                factors,
                nuisance,
                loaded,
                Arrays.stream(loaded).map(factors.projection()::residuals).toArray(double[][][]::new),
                totals.matrix(Sum.SQUARES).data());
    }

    public Rows rows(Member member) {
        Series series = member.series();
        double[] composite = member.residuals(coefficients);
        double[][] own = nuisance.residuals(series.regressors());
        int first = member.group() * own.length;
        Matrix loadings = factors.loadings(composite);
        Matrix weights = factors.weights(loadings);
        double[] residuals = nuisance.residual(composite);
        double[] outcome = residuals.clone();
        double[][] z = new double[loaded.length][];
        for (int column = 0; column < z.length; column++) {
            z[column] = Vectors.residuals(
                    column >= first && column < first + own.length ? own[column - first] : new double[composite.length],
                    netLoaded[column],
                    weights);
            Vectors.addScaled(outcome, coefficients.get(column / own.length).get(column % own.length), z[column]);
        }
        return new Rows(
                own,
                first,
                residuals,
                weights,
                Equation.of(series.periods(), outcome, z, nuisance.rank()).withLeverage(loadings.dot(weights)));
    }
}
