package org.latentpanel.classo;

import java.util.Arrays;

/**
 * One unit's part of a substep, {@code min_δ Σ g_j (δ_j - d_j)² + w ‖δ‖} with {@code d = R (b - α)}, and its first two
 * derivatives in the centre α. One instance serves a run of units and allocates nothing.
 *
 * <p>With q = g∘d and c = w/2, the unit is fused to the centre (δ = 0) if ‖q‖ ≤ c. Otherwise δ = s u, where
 * {@code u_j = q_j / (g_j s + c)} and s solves ‖u‖ = 1.
 */
final class UnitStep {
    private static final double NO_WEIGHT = 1e-150;
    private static final double PRECISION = 1e-8;
    private static final int MOST_ITERATIONS = 100;

    private final int size;
    private final double[] d;
    private final double[] u;
    private final double[] shrink;
    private final double[] bend;
    private double radius;
    private double length;
    private double slope;

    UnitStep(int size) {
        this.size = size;
        d = new double[size];
        u = new double[size];
        shrink = new double[size];
        bend = new double[size];
    }

    /** A unit's cells: the eigenvalues g, then Rb, then R by rows. */
    static int width(int size) {
        return size * (size + 2);
    }

    /** The unit's loss at the centre, above its least. */
    double excessLoss(double[] cells, int at, double[] centre) {
        double loss = 0;
        for (int j = 0; j < size; j++) {
            double offset = offset(cells, at, j, centre);
            loss += cells[at + j] * offset * offset;
        }
        return loss;
    }

    private double offset(double[] cells, int at, int j, double[] centre) {
        double offset = cells[at + size + j];
        int row = at + (2 + j) * size;
        for (int l = 0; l < size; l++) {
            offset -= cells[row + l] * centre[l];
        }
        return offset;
    }

    /** ‖δ‖ at the optimum. Directions that the unit does not identify cost nothing to fuse, even at weight zero. */
    double distance(double[] cells, int at, double[] centre, double weight) {
        double c = weight / 2;
        double free = 0;
        double pull = 0;
        double curvature = 0;
        for (int j = 0; j < size; j++) {
            double g = cells[at + j];
            double offset = offset(cells, at, j, centre);
            double q = g * offset;
            d[j] = offset;
            free += g > 0 ? offset * offset : 0;
            pull += q * q;
            curvature += g * q * q;
        }
        if (c < NO_WEIGHT) {
            return Math.sqrt(free);
        }
        if (pull <= c * c) {
            return 0;
        }
        // 1/‖u‖ is concave in s and this start is below the root (Jensen), so Newton's method rises to it.
        double s = (Math.sqrt(pull) - c) * pull / curvature;
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            double squares = 0;
            double derivative = 0;
            for (int j = 0; j < size; j++) {
                double g = cells[at + j];
                double share = g / (g * s + c);
                double direction = share * d[j];
                shrink[j] = share;
                u[j] = direction;
                squares += direction * direction;
                derivative += share * direction * direction;
            }
            double norm = Math.sqrt(squares);
            radius = s;
            length = s * norm;
            slope = derivative;
            s += squares * (norm - 1) / derivative;
            if (norm - 1 < PRECISION) {
                break;
            }
        }
        return Math.max(s, 0);
    }

    /** Adds the unit's value and derivatives at the centre to the sums. */
    void accumulate(double[] cells, int at, double[] centre, double weight, Evaluation sums) {
        double c = weight / 2;
        if (c < NO_WEIGHT) {
            return;
        }
        boolean fused = distance(cells, at, centre, weight) == 0;
        double value = fused ? 0 : weight * length;
        double[] gradient = sums.gradient;
        double[] bound = sums.bound;
        Arrays.fill(bend, 0);
        for (int j = 0; j < size; j++) {
            double g = cells[at + j];
            double force = fused ? g * d[j] : c * u[j];
            double stiffness = fused ? g : c * shrink[j];
            double v = fused ? 0 : shrink[j] * u[j];
            value += force * (fused ? d[j] : d[j] - u[j] * radius);
            int row = at + (2 + j) * size;
            for (int a = 0; a < size; a++) {
                double r = cells[row + a];
                gradient[a] -= force * r;
                bend[a] += v * r;
                double scaled = stiffness * r;
                int cell = a * size;
                for (int b = 0; b <= a; b++) {
                    bound[cell + b] += scaled * cells[row + b];
                }
            }
        }
        sums.value += value;
        if (!fused) {
            double factor = c / slope;
            for (int a = 0; a < size; a++) {
                for (int b = 0; b <= a; b++) {
                    sums.slack[a * size + b] += factor * bend[a] * bend[b];
                }
            }
        }
    }
}
