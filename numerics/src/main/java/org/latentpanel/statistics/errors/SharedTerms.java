package org.latentpanel.statistics.errors;

import java.io.Serializable;
import java.util.Arrays;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.NetSeries;

/**
 * The coefficients that all units share: those of the common regressors, then the period effects. They are estimated
 * beside each unit's own slopes, as {@code (Σ w Z'MZ)⁺ Σ w Z'My}, where M removes the unit's nuisance terms and
 * regressors. Subtracting period means instead would leave (β_i - β̄)' x̄_t in the errors.
 */
public record SharedTerms(int common, int[] periods, Matrix estimate) implements Serializable {
    private enum Sum {
        NORMAL,
        SIZES,
        RIGHT,
        WEIGHT
    }

    /** @param normal the matrix of the normal equations, and {@code weight} the sum of the units' weights */
    public record Solved(SharedTerms terms, Cholesky normal, double weight) implements Serializable {}

    /** A unit's regression and its weight. */
    public record Weighted(WhiteRegression unit, double weight) {}

    static SharedTerms zero(UnitDesign design) {
        return new SharedTerms(
                design.common(), design.periods(), Matrix.zeros(design.common() + design.periods().length, 1));
    }

    /** The regression with the shared terms' fit taken from its outcome. */
    NetSeries removeFrom(NetSeries unit, int size) {
        if (estimate.rows() == 0) {
            return unit;
        }
        double[] y = Vectors.residuals(unit.y(), Arrays.copyOfRange(unit.x(), size, size + common), estimate);
        for (int t = 0; periods.length > 0 && t < y.length; t++) {
            y[t] -= unit.nuisance()[0][t] * estimate.get(place(unit.periods()[t]));
        }
        return new NetSeries(unit.id(), unit.periods(), y, unit.x(), unit.nuisance());
    }

    private int place(int period) {
        int guess = period - periods[0];
        return common
                + (guess >= 0 && guess < periods.length && periods[guess] == period
                        ? guess
                        : Arrays.binarySearch(periods, period));
    }

    /** Z'v, for the whitened Z and a column v on the unit's rows. */
    public double[] load(WhiteRegression unit, double[] column) {
        double[] loads = new double[estimate.rows()];
        for (int j = 0; j < common; j++) {
            loads[j] = Vectors.dot(unit.common()[j], column);
        }
        double[] back = periods.length > 0 ? unit.filter().transposed(column) : new double[0];
        for (int t = 0; t < back.length; t++) {
            loads[place(unit.net().periods()[t])] = unit.level()[t] * back[t];
        }
        return loads;
    }

    /** @param units with these terms' fit removed, so that the regression gives a step from them */
    Solved refit(Units<Weighted> units) {
        int count = estimate.rows();
        Totals<Sum> totals = units.total((sums, one) -> {
            double[] normal = sums.cells(Sum.NORMAL, 0, count, count).data();
            addSquares(normal, sums.cells(Sum.SIZES, 0, count, 1).data(), one);
            for (double[] direction : one.unit().fit().basis()) {
                Vectors.addOuter(normal, -one.weight(), load(one.unit(), direction));
            }
            Vectors.addScaled(
                    sums.cells(Sum.RIGHT, 0, count, 1).data(),
                    one.weight(),
                    load(one.unit(), one.unit().residuals()));
            sums.add(Sum.WEIGHT, one.weight());
        });
        Matrix sizes = totals.matrix(Sum.SIZES);
        // The level of the period effects is free by design, and a true pivot is never far below size/T.
        Cholesky normal = Cholesky.of(
                totals.matrix(Sum.NORMAL).mirrored(),
                Matrix.of(count, count, (a, b) -> sizes.get(a) * (a < common ? 1 : count)));
        return new Solved(
                new SharedTerms(common, periods, estimate.plus(normal.solve(totals.matrix(Sum.RIGHT)))),
                normal,
                totals.number(Sum.WEIGHT));
    }

    /** Adds the lower triangle of Z'Z, in which the period dummies' part has five diagonals, and its diagonal. */
    private void addSquares(double[] normal, double[] sizes, Weighted one) {
        int count = sizes.length;
        WhiteRegression unit = one.unit();
        for (int j = 0; j < common; j++) {
            double[] loads = load(unit, unit.common()[j]);
            sizes[j] += one.weight() * loads[j];
            for (int a = j; a < count; a++) {
                normal[a * count + j] += one.weight() * loads[a];
            }
        }
        int[] places = periods.length > 0
                ? Arrays.stream(unit.net().periods()).map(this::place).toArray()
                : new int[0];
        for (int t = 0; t < places.length; t++) {
            sizes[places[t]] += one.weight() * unit.level()[t] * unit.level()[t];
            for (int a = 0; a <= Math.min(2, t); a++) {
                double left = one.weight() * unit.filter().cell(t, a) * unit.level()[t - a];
                for (int b = a; left != 0 && b <= Math.min(2, t); b++) {
                    normal[places[t - a] * count + places[t - b]] +=
                            left * unit.filter().cell(t, b) * unit.level()[t - b];
                }
            }
        }
    }
}
