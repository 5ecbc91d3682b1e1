package org.latentpanel.grouping.mixture;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import org.latentpanel.Lists;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.inference.JointDesign;

/**
 * The distribution of the units' slopes: in group k, which has the share π_k, they have the centre α_k and the
 * covariance Ω_k = L_k L_k', their "spread". A unit's estimate is then {@code b_i ~ Σ_k π_k t(α_k, V_i + Ω_k)}.
 *
 * @param parameters the centres, then ln(π_k/π_K) for k below K, then the free cells of the L, and then any
 *     coefficients of the units' traits z. With several groups those add z'γ_k to ln(π_k/π_K), which is a multinomial
 *     logit. With one group they add z'γ_j to each slope's centre.
 */
public record SlopeMixture(int groups, int size, Spread spread, Matrix parameters) implements Serializable {
    private static final double LEAST_SHARE = 1e-9;
    private static final double LEAST_VARIANCE = 1e-8;

    /** @param roots L for each of the spread's matrices, of which only the free cells are read */
    static SlopeMixture of(List<double[]> centres, double[] shares, Spread spread, IntFunction<Matrix> roots) {
        int groups = centres.size();
        int size = centres.get(0).length;
        double[] values = new double[groups * (size + 1) - 1 + spread.cells().length];
        for (int k = 0; k < groups; k++) {
            System.arraycopy(centres.get(k), 0, values, k * size, size);
            if (k < groups - 1) {
                values[groups * size + k] =
                        Math.log(Math.max(LEAST_SHARE, shares[k]) / Math.max(LEAST_SHARE, shares[groups - 1]));
            }
        }
        int at = groups * (size + 1) - 1;
        for (int matrix = 0; matrix < spread.matrices(groups); matrix++) {
            int[] places = spread.places(matrix, size);
            Matrix root = places.length == 0 ? Matrix.vector() : roots.apply(matrix);
            for (int place : places) {
                values[at++] = root.get(place);
            }
        }
        return new SlopeMixture(groups, size, spread, Matrix.vector(values));
    }

    /**
     * The same mixture, with the slopes of a shared Ω taken in the order of a pivoted Cholesky factorisation. The best
     * Ω is often singular. A zero early on the diagonal of L leaves the cells below it without meaning, so that
     * Newton's method wanders and the information has no inverse. Zeros at the end do no harm.
     */
    SlopeMixture pivoted() {
        if (spread.kind() != Spread.Kind.SHARED || isDiagonal()) {
            return this;
        }
        Matrix rest = root(0).outer();
        Matrix root = Matrix.zeros(size, size);
        List<Integer> left = new ArrayList<>(Lists.of(size, j -> j));
        Set<Integer> cells = new TreeSet<>();
        for (int column = 0; column < size; column++) {
            int pivot = Collections.max(left, Comparator.comparingDouble(j -> (float) rest.get(j, j)));
            double deviation = Math.sqrt(Math.max(LEAST_VARIANCE, rest.get(pivot, pivot)));
            for (int row : left) {
                root.set(row, column, row == pivot ? deviation : rest.get(row, pivot) / deviation);
                cells.add(row * size + column);
            }
            rest.accumulate(-1, root.column(column).outer());
            left.remove(Integer.valueOf(pivot));
        }
        var free = new Spread(
                Spread.Kind.SHARED, cells.stream().mapToInt(Integer::intValue).toArray());
        return of(centres(), shares(), free, unused -> root)
                .with(Arrays.copyOfRange(parameters.data(), traitsAt(), count()));
    }

    /** With coefficients of zero on this many traits. */
    public SlopeMixture withTraits(int traits) {
        return with(new double[traits * shifted()]);
    }

    private SlopeMixture with(double[] coefficients) {
        return at(JointDesign.stack(List.of(parameters, Matrix.vector(coefficients))));
    }

    /** Where the traits' coefficients begin. All those that move one parameter stand together. */
    public int traitsAt() {
        return spreadAt() + spread.cells().length;
    }

    /** How many parameters the traits move. */
    public int shifted() {
        return groups > 1 ? groups - 1 : size;
    }

    /** Where those begin. */
    public int shiftedAt() {
        return groups > 1 ? sharesAt() : 0;
    }

    public int traits() {
        return (count() - traitsAt()) / shifted();
    }

    /** The mixture for units with these standardised traits. */
    public SlopeMixture given(double[] traits) {
        double[] own = Arrays.copyOf(parameters.data(), traitsAt());
        for (int cell = 0; cell < count() - own.length; cell++) {
            own[shiftedAt() + cell / traits.length] += parameters.get(own.length + cell) * traits[cell % traits.length];
        }
        return at(Matrix.vector(own));
    }

    public boolean hasSpread() {
        return spread.kind() != Spread.Kind.NONE;
    }

    /** False for a slope in which no group has a spread, though some have one in others. */
    boolean mayDiffer(int slope) {
        return spread.kind() != Spread.Kind.OWN || Arrays.stream(spread.cells()).anyMatch(cell -> cell % size == slope);
    }

    boolean isDiagonal() {
        return spread.kind() == Spread.Kind.OWN || size > Spread.MOST_CORRELATED;
    }

    public SlopeMixture at(Matrix others) {
        return new SlopeMixture(groups, size, spread, others);
    }

    public int count() {
        return parameters.rows();
    }

    /** Where the shares' parameters begin. */
    int sharesAt() {
        return groups * size;
    }

    int spreadAt() {
        return groups * (size + 1) - 1;
    }

    public double[] centre(int group) {
        return Arrays.copyOfRange(parameters.data(), group * size, (group + 1) * size);
    }

    List<double[]> centres() {
        return Lists.of(groups, this::centre);
    }

    public double[] shares() {
        double[] odds = new double[groups];
        Arrays.setAll(
                odds,
                k -> k == groups - 1 ? 1 : Math.exp(Math.max(-100, Math.min(100, parameters.get(sharesAt() + k)))));
        return Vectors.scaled(odds, 1 / Vectors.sum(odds));
    }

    /** L_k. */
    public Matrix root(int group) {
        Matrix root = Matrix.zeros(size, size);
        int[] places = spread.places(spread.matrixOf(group), size);
        int at = spreadAt() + spread.first(spread.matrixOf(group), size);
        for (int a = 0; a < places.length; a++) {
            root.data()[places[a]] = parameters.get(at + a);
        }
        return root;
    }
}
