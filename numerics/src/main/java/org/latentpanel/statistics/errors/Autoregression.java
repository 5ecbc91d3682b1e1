package org.latentpanel.statistics.errors;

/**
 * The errors of one unit: {@code u_t = a u_{t-1} + b u_{t-2} + e_t}. They are given by their partial autocorrelations,
 * which are stationary whenever both lie between -1 and 1: a = first (1 - second), and b = second.
 *
 * @param first the first autocorrelation, ρ
 * @param second zero for AR(1) errors
 */
public record Autoregression(double first, double second) {
    public static final Autoregression NONE = new Autoregression(0, 0);

    /** Beyond this many steps an AR(2)'s correlation is taken as zero. */
    private static final int LONGEST_MEMORY = 1_000;

    /** The coefficient a of the first lag. */
    double onFirstLag() {
        return first * (1 - second);
    }

    /** The variance of e over that of u. */
    public double innovationShare() {
        return (1 - first * first) * (1 - second * second);
    }

    /** The correlation of two errors that are this many steps apart, by the Yule-Walker recursion. */
    public double correlation(int steps) {
        if (second == 0 || steps == 0) {
            return Math.pow(first, steps);
        }
        double before = 1;
        double now = steps > LONGEST_MEMORY ? 0 : first;
        for (int step = 1; step < steps && steps <= LONGEST_MEMORY; step++) {
            double next = onFirstLag() * now + second * before;
            before = now;
            now = next;
        }
        return now;
    }
}
