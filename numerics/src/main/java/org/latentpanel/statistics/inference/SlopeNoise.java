package org.latentpanel.statistics.inference;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.latentpanel.data.calendar.Spacing;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Eigen;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.NetSeries;

/**
 * The sampling variance of the units' own slopes, found without knowing the groups, for our floor under the criterion's
 * penalty.
 *
 * <p>Residuals from a short unit's own fit understate serial correlation badly, so kernel estimates fail here. Instead
 * the errors are taken as AR(1), with the ρ at which the residuals' expected autocorrelation, given each unit's
 * regressors, equals the observed one. The score X'u then has the variance {@code σ² X'RX}, with R_st = ρ^|s-t|.
 *
 * @param splitNoise the noise in the noisiest direction, as a share of the residual squares at the true slopes
 * @param inflation the variance of the scores over what independent errors of equal variance would give
 */
public record SlopeNoise(double splitNoise, double inflation, double autocorrelation) implements Serializable {
    /** Enough units to fix three numbers. */
    public static final int SAMPLE = 1_000;

    public static final SlopeNoise NONE = new SlopeNoise(0, 1, 0);

    private static final double MOST_PERSISTENT = 0.98;
    private static final int BISECTIONS = 9;

    private record Fitted(
            int[] periods,
            double[][] x,
            double[][] basis,
            double[][] neighbours,
            Matrix adjacency,
            double[] residuals) {
        static Fitted of(NetSeries unit) {
            int[] steps = Spacing.steps(unit.periods());
            Projection all = Projection.onto(Vectors.concat(unit.nuisance(), unit.x()));
            double[][] neighbours = Arrays.stream(all.basis())
                    .map(column -> neighbourMean(column, steps))
                    .toArray(double[][]::new);
            return new Fitted(
                    steps,
                    unit.x(),
                    all.basis(),
                    neighbours,
                    Matrix.cross(all.basis(), neighbours),
                    all.residual(unit.y()));
        }

        /** E[û'û] and E[û'Lû] for errors of unit variance, where L averages a row's two neighbours. */
        Matrix expected(double rho) {
            double[][] smoothed = correlate(basis, periods, rho);
            Matrix covariance = Matrix.cross(basis, smoothed);
            double products = adjacency.dot(covariance);
            for (int t = 1; t < periods.length; t++) {
                products += periods[t] == periods[t - 1] + 1 ? rho : 0;
            }
            for (int a = 0; a < basis.length; a++) {
                products -= 2 * Vectors.dot(neighbours[a], smoothed[a]);
            }
            return Matrix.vector(periods.length - covariance.trace(), products);
        }
    }

    public static SlopeNoise of(List<NetSeries> sample) {
        List<Fitted> units = sample.stream()
                .map(Fitted::of)
                .filter(unit -> unit.periods().length > unit.basis().length)
                .toList();
        double own = units.stream()
                .mapToDouble(unit -> Vectors.dot(unit.residuals(), unit.residuals()))
                .sum();
        if (own == 0) {
            return NONE;
        }
        double rho = autocorrelation(units, own);
        int size = units.get(0).x().length;
        double variance = 0;
        Matrix independent = Matrix.zeros(size, size);
        Matrix correlated = Matrix.zeros(size, size);
        Matrix white = Matrix.zeros(size, size);
        for (Fitted unit : units) {
            double squares = Vectors.dot(unit.residuals(), unit.residuals());
            double independentVariance = squares / (unit.periods().length - unit.basis().length);
            variance += independentVariance / units.size();
            independent.accumulate(independentVariance, Matrix.cross(unit.x(), unit.x()));
            correlated.accumulate(
                    squares / unit.expected(rho).get(0),
                    Matrix.cross(unit.x(), correlate(unit.x(), unit.periods(), rho)));
            white.accumulate(1, whiteVariance(unit));
        }
        Cholesky plain = Cholesky.of(independent);
        if (plain.rank() == 0) {
            return NONE;
        }
        double heteroskedastic = Math.max(1, plain.solve(white).trace() / plain.rank());
        double[] inflations = Eigen.of(
                        plain.factor().transpose().sandwich(plain.inverse().sandwich(correlated)))
                .values();
        double total = heteroskedastic * Vectors.sum(inflations);
        return new SlopeNoise(
                heteroskedastic * inflations[0] * variance / (own / units.size() + total * variance),
                total / plain.rank(),
                rho);
    }

    private static double autocorrelation(List<Fitted> units, double own) {
        double observed = units.stream()
                        .mapToDouble(
                                unit -> Vectors.dot(unit.residuals(), neighbourMean(unit.residuals(), unit.periods())))
                        .sum()
                / own;
        double low = -MOST_PERSISTENT;
        double high = MOST_PERSISTENT;
        // The expectation varies little between units, so a few of them fix it.
        List<Fitted> some = units.subList(0, Math.min(units.size(), SAMPLE / 10));
        for (int step = 0; step < BISECTIONS; step++) {
            double rho = (low + high) / 2;
            Matrix expected = some.stream()
                    .map(unit -> unit.expected(rho))
                    .reduce(Matrix::plus)
                    .orElseThrow();
            if (Math.abs(expected.get(1) - observed * expected.get(0)) < 1e-9 * expected.get(0)) {
                return rho;
            } else if (expected.get(1) < observed * expected.get(0)) {
                low = rho;
            } else {
                high = rho;
            }
        }
        return (low + high) / 2;
    }

    /** Σ x x' û² / (1 - leverage). */
    private static Matrix whiteVariance(Fitted unit) {
        double[][] scores = new double[unit.x().length][unit.periods().length];
        for (int t = 0; t < unit.periods().length; t++) {
            double free = 1;
            for (double[] column : unit.basis()) {
                free -= column[t] * column[t];
            }
            for (int j = 0; j < scores.length; j++) {
                scores[j][t] = free > 1e-8 ? unit.x()[j][t] * unit.residuals()[t] / Math.sqrt(free) : 0;
            }
        }
        return Matrix.cross(scores, scores);
    }

    private static double[] neighbourMean(double[] values, int[] periods) {
        double[] result = new double[values.length];
        for (int t = 1; t < values.length; t++) {
            if (periods[t] == periods[t - 1] + 1) {
                result[t] += values[t - 1] / 2;
                result[t - 1] += values[t] / 2;
            }
        }
        return result;
    }

    /** Each column times the matrix ρ^|t-s|, by one recursion forwards and one back. */
    private static double[][] correlate(double[][] columns, int[] periods, double rho) {
        int length = periods.length;
        double[] decay = new double[length + 1];
        for (int t = 1; t < length; t++) {
            decay[t] = periods[t] == periods[t - 1] + 1 ? rho : Math.pow(rho, periods[t] - periods[t - 1]);
        }
        double[][] result = new double[columns.length][length];
        for (int j = 0; j < columns.length; j++) {
            double carried = 0;
            for (int t = 0; t < length; t++) {
                carried = decay[t] * carried + columns[j][t];
                result[j][t] = carried;
            }
            carried = 0;
            for (int t = length - 1; t > 0; t--) {
                carried = decay[t] * (carried + columns[j][t]);
                result[j][t - 1] += carried;
            }
        }
        return result;
    }
}
