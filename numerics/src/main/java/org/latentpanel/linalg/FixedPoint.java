package org.latentpanel.linalg;

import java.util.function.Function;

/** Speeds up a fixed-point iteration that lowers an objective, by SQUAREM (Varadhan and Roland, 2008). */
public final class FixedPoint {
    private static final double LONGEST_STEP = 64;
    private static final double ROUNDING = 1e-12;

    /** The objective at a point, and the point that follows it. */
    public record Move(double objective, Matrix next) {}

    /** Where the iteration ended. */
    public record End(Matrix point, boolean converged) {}

    private FixedPoint() {}

    /** Stops when one plain step is shorter than {@code tolerance}. A cycle takes up to three steps. */
    public static End solve(Function<Matrix, Move> map, Matrix start, double tolerance, int mostCycles) {
        Matrix point = start;
        for (int cycle = 0; cycle < mostCycles; cycle++) {
            Matrix first = map.apply(point).next();
            Matrix step = first.minus(point);
            if (step.norm() <= tolerance) {
                return new End(first, true);
            }
            Move second = map.apply(first);
            Matrix bend = second.next().minus(first).minus(step);
            double length = Math.max(1, Math.min(LONGEST_STEP, step.norm() / bend.norm()));
            Move leap = map.apply(point.plus(2 * length, step).plus(length * length, bend));
            boolean better = leap.objective() <= second.objective() + ROUNDING * Math.abs(second.objective());
            point = better && Double.isFinite(leap.next().norm()) ? leap.next() : second.next();
        }
        return new End(point, false);
    }
}
