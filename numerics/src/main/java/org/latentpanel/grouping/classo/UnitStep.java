package org.latentpanel.grouping.classo;

import java.util.Arrays;
import org.latentpanel.linalg.Vectors;

/**
 * The units' part of a substep, {@code min_δ Σ g_j (δ_j - d_j)² + w ‖δ‖} with {@code d = R (b - α)}, and its first two
 * derivatives in the centre α. One instance serves a run of tiles, and its arrays have a lane a unit.
 *
 * <p>With q = g∘d and c = w/2, a unit is fused to the centre (δ = 0) if ‖q‖ ≤ c. Otherwise δ = s u, where
 * {@code u_j = q_j / (g_j s + c)} and s solves ‖u‖ = 1.
 */
final class UnitStep {
    private static final double NO_WEIGHT = 1e-150;
    private static final double PRECISION = 1e-8;
    private static final int MOST_ITERATIONS = 100;

    private static final ThreadLocal<UnitStep> LAST = new ThreadLocal<>();

    /** The caller sets each unit's w. */
    final double[] weights;

    /** Each unit's ‖δ‖, or its loss, as last asked for. */
    final double[] results;

    private final int size;
    private final double[][] d;
    private final double[][] u;
    private final double[][] shrink;
    private final double[][] work;
    private final double[] c;
    private final double[] radius;
    private final double[] squares;
    private final double[] slope;
    private final double[] norm;
    private final double[] spare;

    /** 1 for a unit that is fused, and c for one that is neither fused nor without weight; otherwise 0. */
    private final double[] fused;

    private final double[] apart;

    UnitStep(int size, int lanes) {
        this.size = size;
        d = Vectors.zeros(size, lanes);
        u = Vectors.zeros(size, lanes);
        shrink = Vectors.zeros(size, lanes);
        work = Vectors.zeros(size, lanes);
        weights = new double[lanes];
        results = new double[lanes];
        c = new double[lanes];
        radius = new double[lanes];
        squares = new double[lanes];
        slope = new double[lanes];
        norm = new double[lanes];
        spare = new double[lanes];
        fused = new double[lanes];
        apart = new double[lanes];
    }

    /** One whose arrays are those of the thread's last, if they are large enough. */
    static UnitStep ofThisThread(int size, int lanes) {
        UnitStep last = LAST.get();
        if (last == null || last.size != size || last.weights.length < lanes) {
            last = new UnitStep(size, lanes);
            LAST.set(last);
        }
        return last;
    }

    /** Sets d, and q in {@code u}. */
    private void offsets(Tile tile, double[] centre) {
        int n = tile.lanes();
        for (int j = 0; j < size; j++) {
            System.arraycopy(tile.targets()[j], 0, d[j], 0, n);
            Lanes.subtract(d[j], centre, tile.rotation(), j * size, n);
            Lanes.product(u[j], tile.curvatures()[j], d[j], n);
        }
    }

    /** The units' losses at the centre, above their least. */
    void excessLosses(Tile tile, double[] centre) {
        offsets(tile, centre);
        Lanes.products(results, u, d, 0, 1, tile.lanes());
    }

    /** ‖δ‖ at the optimum. Directions that a unit does not identify cost nothing to fuse, even at weight zero. */
    void distances(Tile tile, double[] centre) {
        int n = tile.lanes();
        offsets(tile, centre);
        Lanes.products(results, d, d, 0, 1, n);
        Lanes.products(squares, u, u, 0, 1, n);
        for (int j = 0; j < size; j++) {
            Lanes.product(shrink[j], tile.curvatures()[j], u[j], n);
        }
        Lanes.products(slope, shrink, u, 0, 1, n);
        starts(n);
        boolean moving = sort(n);
        for (int iteration = 0; moving && iteration < MOST_ITERATIONS; iteration++) {
            Arrays.fill(squares, 0, n, 0);
            Arrays.fill(slope, 0, n, 0);
            for (int j = 0; j < size; j++) {
                shares(shrink[j], tile.curvatures()[j], radius, c, n);
                Lanes.product(u[j], shrink[j], d[j], n);
                addSquares(squares, slope, shrink[j], u[j], n);
            }
            steps(n);
            moving = advance(n);
        }
    }

    /** 1/‖u‖ is concave in s and this start is below the root (Jensen), so Newton's method rises to it. */
    private void starts(int n) {
        for (int i = 0; i < n; i++) {
            results[i] = Math.sqrt(results[i]);
        }
        for (int i = 0; i < n; i++) {
            radius[i] = (Math.sqrt(squares[i]) - 0.5 * weights[i]) * squares[i] / slope[i];
        }
    }

    /** Sorts the units into unpenalised, fused and apart, and tells whether any is apart and needs the iteration. */
    private boolean sort(int n) {
        boolean any = false;
        for (int i = 0; i < n; i++) {
            double half = 0.5 * weights[i];
            boolean free = half < NO_WEIGHT;
            if (free || squares[i] <= half * half) {
                results[i] = free ? results[i] : 0;
                fused[i] = free ? 0 : 1;
                apart[i] = 0;
                c[i] = 1;
                radius[i] = 0;
            } else {
                fused[i] = 0;
                apart[i] = half;
                c[i] = half;
                any = true;
            }
        }
        return any;
    }

    private static void shares(double[] shares, double[] g, double[] radius, double[] c, int n) {
        for (int i = 0; i < n; i++) {
            shares[i] = g[i] / (g[i] * radius[i] + c[i]);
        }
    }

    private static void addSquares(double[] squares, double[] slope, double[] shares, double[] u, int n) {
        for (int i = 0; i < n; i++) {
            double square = u[i] * u[i];
            squares[i] += square;
            slope[i] += shares[i] * square;
        }
    }

    private void steps(int n) {
        for (int i = 0; i < n; i++) {
            norm[i] = Math.sqrt(squares[i]);
        }
        for (int i = 0; i < n; i++) {
            spare[i] = radius[i] + squares[i] * (norm[i] - 1) / slope[i];
        }
    }

    /** A unit that is done stays where it is, so its result does not depend on the others in its tile. */
    private boolean advance(int n) {
        boolean moving = false;
        for (int i = 0; i < n; i++) {
            if (apart[i] > 0) {
                results[i] = spare[i] > 0 ? spare[i] : 0;
                if (norm[i] - 1 >= PRECISION) {
                    radius[i] = spare[i];
                    moving = true;
                }
            }
        }
        return moving;
    }

    /** Solves the units' problems, and leaves in {@code work} the force of each direction on the centre. */
    private void forces(Tile tile, double[] centre) {
        distances(tile, centre);
        int n = tile.lanes();
        for (int j = 0; j < size; j++) {
            Lanes.product(work[j], tile.curvatures()[j], d[j], n);
            blend(work[j], work[j], u[j], n);
        }
    }

    /** The first value for a unit that is fused, and c times the second for one that is apart. */
    private void blend(double[] target, double[] whenFused, double[] whenApart, int n) {
        for (int i = 0; i < n; i++) {
            target[i] = fused[i] * whenFused[i] + apart[i] * whenApart[i];
        }
    }

    /** For each coefficient, minus half of each unit's gradient. */
    double[][] pulls(Tile tile, double[] centre) {
        forces(tile, centre);
        double[][] pulls = Vectors.zeros(size, tile.lanes());
        for (int a = 0; a < size; a++) {
            Lanes.products(pulls[a], work, tile.rotation(), a, size, tile.lanes());
        }
        return pulls;
    }

    /** Adds the units' values and derivatives at the centre to the sums. */
    void accumulate(Tile tile, double[] centre, Evaluation sums) {
        forces(tile, centre);
        int n = tile.lanes();
        for (int a = 0; a < size; a++) {
            Lanes.products(spare, work, tile.rotation(), a, size, n);
            sums.gradient[a] -= Lanes.sum(spare, n);
        }
        Lanes.products(spare, work, d, 0, 1, n);
        sums.value += Lanes.sum(spare, n) + penalties(n);
        if (sums.curved) {
            addCurvature(tile, sums);
        }
    }

    private void addCurvature(Tile tile, Evaluation sums) {
        int n = tile.lanes();
        for (int j = 0; j < size; j++) {
            Lanes.product(u[j], u[j], shrink[j], n);
            blend(shrink[j], tile.curvatures()[j], shrink[j], n);
        }
        for (int a = 0; a < size; a++) {
            Lanes.products(d[a], u, tile.rotation(), a, size, n);
            Lanes.product(d[a], d[a], slope, n);
            for (int j = 0; j < size; j++) {
                Lanes.product(work[j], shrink[j], tile.rotation()[j * size + a], n);
            }
            for (int b = 0; b <= a; b++) {
                Lanes.products(spare, work, tile.rotation(), b, size, n);
                sums.bound[a * size + b] += Lanes.sum(spare, n);
                Lanes.product(spare, d[a], d[b], n);
                sums.slack[a * size + b] += Lanes.sum(spare, n);
            }
        }
    }

    /**
     * The sum of w ‖δ‖ less the forces' work along δ. It leaves in {@code slope} the root of each unit's factor in the
     * slack.
     */
    private double penalties(int n) {
        for (int i = 0; i < n; i++) {
            spare[i] = apart[i] > 0 ? apart[i] * radius[i] * (2 * norm[i] - squares[i]) : 0;
            slope[i] = apart[i] > 0 ? Math.sqrt(apart[i] / slope[i]) : 0;
        }
        return Lanes.sum(spare, n);
    }
}
