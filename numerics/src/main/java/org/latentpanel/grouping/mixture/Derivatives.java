package org.latentpanel.grouping.mixture;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.Lists;
import org.latentpanel.linalg.Vectors;

/**
 * The first two derivatives of one unit's log likelihood in a mixture's parameters. With r_k its probabilities, and s_k
 * and H_k the derivatives were it in group k, they are {@code s = Σ r_k s_k} and {@code Σ r_k (H_k + s_k s_k') - ss'}
 * (Louis, 1982).
 *
 * <p>In group k the log likelihood is {@code ln π_k - ½ ln|C| - ½ (ν + rank) ln(1 + q/ν)}, with q = (b - α)'u and u = P
 * (b - α). Below, v = L'u, and a cell (i, j) of L moves q by -2 u_i v_j.
 */
final class Derivatives {
    /** A chance so small is taken as none, which keeps its inverse finite. */
    private static final double NEGLIGIBLE = 1e-100;

    /** Of the unit last added. */
    final double[] score;

    private final UnitPosterior posterior;
    private final int size;
    private final int groups;
    private final int count;
    private final int sharesAt;
    private final List<Root> roots;
    private final double[] shares;
    /** For each group, the parameters in which its s_k + π is not zero: its centre, its share and its L. */
    private final int[][] places;

    /** Of one group, by those places: s_k + π, and the part of it that comes from q. */
    private final double[] own;

    private final double[] bend;
    private final double[] sum;
    private final double[] turned;

    /** One unit's Hessian, where the mixture has traits. */
    private final double[] alone;

    /**
     * One of the mixture's L, with the products PL and L'PL for the unit at hand.
     *
     * @param at where its free cells begin among the parameters; {@code rows} and {@code columns} are their places
     */
    private record Root(int at, int[] rows, int[] columns, double[] cells, double[] precisionRoot, double[] inner) {
        static Root of(SlopeMixture mixture, int matrix) {
            int size = mixture.size();
            int[] places = mixture.spread().places(matrix, size);
            return new Root(
                    mixture.spreadAt() + mixture.spread().first(matrix, size),
                    Arrays.stream(places).map(place -> place / size).toArray(),
                    Arrays.stream(places).map(place -> place % size).toArray(),
                    mixture.root(matrix).data(),
                    new double[size * size],
                    new double[size * size]);
        }
    }

    Derivatives(UnitPosterior posterior) {
        this.posterior = posterior;
        SlopeMixture mixture = posterior.mixture;
        size = mixture.size();
        groups = mixture.groups();
        count = mixture.count();
        sharesAt = mixture.sharesAt();
        roots = Lists.of(mixture.spread().matrices(groups), matrix -> Root.of(mixture, matrix));
        shares = posterior.shares;
        alone = new double[mixture.traits() > 0 ? count * count : 0];
        score = new double[count];
        places = new int[groups][];
        Arrays.setAll(places, this::placesOf);
        own = new double[count + 1];
        bend = new double[count + 1];
        sum = new double[count];
        turned = new double[size];
    }

    private int[] placesOf(int group) {
        Root root = roots.get(roots.size() == 1 ? 0 : group);
        return Stream.of(
                        IntStream.range(group * size, (group + 1) * size),
                        IntStream.range(sharesAt + group, sharesAt + Math.min(group + 1, groups - 1)),
                        IntStream.range(root.at, root.at + root.rows.length))
                .flatMapToInt(part -> part)
                .toArray();
    }

    /** For the posterior's current unit: sets its score, and adds its Hessian to a lower triangle, both weighted. */
    void add(Evidence unit, double[] hessian) {
        if (alone.length == 0) {
            addGivenTraits(unit, hessian);
            return;
        }
        Arrays.fill(alone, 0);
        addGivenTraits(unit, alone);
        // By the chain rule, a trait's coefficient has the derivatives of the parameter that it moves, times the trait.
        double[] traits = unit.traits();
        int first = posterior.mixture.traitsAt();
        int moved = posterior.mixture.shiftedAt();
        for (int a = first; a < count; a++) {
            int source = moved + (a - first) / traits.length;
            double trait = traits[(a - first) % traits.length];
            score[a] = trait * score[source];
            for (int b = 0; b <= a; b++) {
                alone[a * count + b] = b < first
                        ? trait * alone[Math.max(source, b) * count + Math.min(source, b)]
                        : traits[(b - first) % traits.length] * alone[a * count + moved + (b - first) / traits.length];
            }
        }
        Vectors.addScaled(hessian, 1, alone);
    }

    private void addGivenTraits(Evidence unit, double[] hessian) {
        Arrays.fill(sum, 0);
        double weight = unit.weight();
        addShares(hessian, weight * (1 - posterior.stray));
        for (int matrix = 0; matrix < roots.size(); matrix++) {
            addDeterminant(
                    matrix,
                    weight * (roots.size() == 1 ? 1 - posterior.stray : posterior.probability[matrix]),
                    hessian);
        }
        double inside = 0;
        for (int k = 0; k < groups; k++) {
            double chance = weight * posterior.probability[k];
            if (chance > NEGLIGIBLE) {
                inside += chance;
                addGroup(k, chance, hessian);
                addScatter(places[k], chance, 2 / (unit.freedom() + unit.rank()), hessian);
            }
        }
        System.arraycopy(sum, 0, score, 0, count);
        if (inside > 0) {
            for (int k = 0; k < groups - 1; k++) {
                score[sharesAt + k] -= inside * shares[k];
            }
            // The sums so far are of s_k + π, which is sparse. Their scatter about their mean is that of s_k.
            addSquares(hessian, -1 / inside, 1 / inside - 1 / weight);
        }
    }

    /** Adds a group's score to the sum, and its square and that of the bend to the Hessian. */
    private void addScatter(int[] at, double chance, double bending, double[] hessian) {
        for (int a = 0; a < at.length; a++) {
            double ownFactor = chance * own[a];
            double bendFactor = chance * bending * bend[a];
            int row = at[a] * count;
            sum[at[a]] += ownFactor;
            for (int b = 0; b <= a; b++) {
                hessian[row + at[b]] += ownFactor * own[b] + bendFactor * bend[b];
            }
        }
    }

    private void addSquares(double[] hessian, double ofSum, double ofScore) {
        for (int a = 0; a < count; a++) {
            double sumFactor = ofSum * sum[a];
            double scoreFactor = ofScore * score[a];
            int end = sumFactor == 0 && scoreFactor == 0 ? 0 : a + 1;
            for (int b = 0; b < end; b++) {
                hessian[a * count + b] += sumFactor * sum[b] + scoreFactor * score[b];
            }
        }
    }

    /** The curvature of ln π_k, which is the same in every group. */
    private void addShares(double[] hessian, double inside) {
        for (int k = 0; k < groups - 1; k++) {
            for (int l = 0; l <= k; l++) {
                hessian[(sharesAt + k) * count + sharesAt + l] -= inside * shares[k] * ((k == l ? 1 : 0) - shares[l]);
            }
        }
    }

    /** The curvature of -½ ln|C| in one L, times the chance of the groups that have it. This sets PL and L'PL. */
    private void addDeterminant(int matrix, double chance, double[] hessian) {
        Root root = roots.get(matrix);
        int[] rows = root.rows;
        int[] columns = root.columns;
        if (rows.length == 0) {
            return;
        }
        double[] precision = posterior.precision(matrix).cells;
        double[] precisionRoot = root.precisionRoot;
        double[] inner = root.inner;
        Arrays.fill(precisionRoot, 0);
        Arrays.fill(inner, 0);
        for (int a = 0; a < rows.length; a++) {
            for (int i = 0; i < size; i++) {
                precisionRoot[i * size + columns[a]] +=
                        precision[i * size + rows[a]] * root.cells[rows[a] * size + columns[a]];
            }
        }
        for (int a = 0; a < rows.length; a++) {
            for (int j = 0; j < size; j++) {
                inner[columns[a] * size + j] +=
                        root.cells[rows[a] * size + columns[a]] * precisionRoot[rows[a] * size + j];
            }
        }
        for (int a = 0; a < rows.length; a++) {
            for (int b = 0; b <= a; b++) {
                hessian[(root.at + a) * count + root.at + b] += chance
                        * (precision[rows[a] * size + rows[b]]
                                        * (inner[columns[a] * size + columns[b]] - (columns[a] == columns[b] ? 1 : 0))
                                + precisionRoot[rows[a] * size + columns[b]]
                                        * precisionRoot[rows[b] * size + columns[a]]);
            }
        }
    }

    /** Sets s_k + π, and adds the part of H_k that comes from q. */
    private void addGroup(int group, double chance, double[] hessian) {
        Root root = roots.get(roots.size() == 1 ? 0 : group);
        int[] rows = root.rows;
        int[] columns = root.columns;
        double[] precisionRoot = root.precisionRoot;
        double[] precision = posterior.precision(group).cells;
        double[] pull = posterior.pull;
        int at = group * size;
        double weight = posterior.weight[group];
        double factor = chance * weight;
        int first = places[group].length - rows.length;
        own[size] = 1;
        bend[size] = 0;
        if (rows.length > 0) {
            Arrays.fill(turned, 0);
        }
        for (int a = 0; a < rows.length; a++) {
            turned[columns[a]] += root.cells[rows[a] * size + columns[a]] * pull[at + rows[a]];
        }
        for (int i = 0; i < size; i++) {
            bend[i] = weight * pull[at + i];
            own[i] = bend[i];
            for (int j = 0; j <= i; j++) {
                hessian[(at + i) * count + at + j] -= factor * precision[i * size + j];
            }
        }
        for (int a = 0; a < rows.length; a++) {
            double u = pull[at + rows[a]];
            double v = turned[columns[a]];
            int row = (root.at + a) * count;
            bend[first + a] = weight * u * v;
            own[first + a] = bend[first + a] - precisionRoot[rows[a] * size + columns[a]];
            for (int i = 0; i < size; i++) {
                hessian[row + at + i] -=
                        factor * (precision[i * size + rows[a]] * v + precisionRoot[i * size + columns[a]] * u);
            }
            for (int b = 0; b <= a; b++) {
                double otherU = pull[at + rows[b]];
                double otherV = turned[columns[b]];
                hessian[row + root.at + b] -= factor
                        * (v * otherV * precision[rows[a] * size + rows[b]]
                                + v * otherU * precisionRoot[rows[a] * size + columns[b]]
                                + u * otherV * precisionRoot[rows[b] * size + columns[a]]
                                + u
                                        * otherU
                                        * (root.inner[columns[a] * size + columns[b]]
                                                - (columns[a] == columns[b] ? 1 : 0)));
            }
        }
    }
}
