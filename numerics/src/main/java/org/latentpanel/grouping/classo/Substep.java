package org.latentpanel.grouping.classo;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * The driver's side of a substep: Newton's method on one centre, fed one {@link Evaluation} a pass. The Hessian is
 * singular when few units are fused, so it is damped towards the upper bound, whose step always descends.
 *
 * <p>With many coefficients most passes sum only the gradient, and reuse an earlier Hessian for as long as the steps
 * shrink fast. */
final class Substep {
    /** A Newton step this small, relative to the centre, is taken without another pass. */
    private static final double LAST_STEP = 1e-5;

    /** The same with a reused Hessian, whose step leaves an error of about its size times the rate of convergence. */
    private static final double LAST_ERROR = 1e-10;

    private static final double SLOW = 0.25;
    private static final int FEW_COEFFICIENTS = 8;
    private static final double LEAST_DAMPING = 1e-7;
    private static final double ROUNDING = 1e-12;
    private static final int MOST_PASSES = 100;

    private Matrix centre;
    private Matrix step;
    private @Nullable Evaluation atCentre;
    private final @Nullable Evaluation lender;
    private boolean borrows;
    private double damping = 0.1;
    private int passes;

    /** @param earlier the last evaluation of this group's substep in the sweep before */
    Substep(double[] start, @Nullable Evaluation earlier) {
        centre = Matrix.vector(start);
        step = Matrix.zeros(start.length, 1);
        lender = earlier;
        borrows = start.length > FEW_COEFFICIENTS && earlier != null;
    }

    /** Whether the next evaluation must sum the Hessian. */
    boolean needsCurvature() {
        return !borrows;
    }

    @Nullable
    Evaluation last() {
        return atCentre;
    }

    /** Where to evaluate next; the solution once {@link #accept} has returned true. */
    double[] trial() {
        return centre.plus(step).data();
    }

    /** Takes the evaluation at {@link #trial} and tells whether the substep is done. */
    boolean accept(Evaluation atTrial) {
        if (atCentre == null || atTrial.value <= atCentre.value * (1 + ROUNDING)) {
            if (!atTrial.curved && atCentre != null) {
                atTrial.update(atCentre, step);
            } else if (!atTrial.curved) {
                atTrial.borrow(Objects.requireNonNull(lender));
            }
            Matrix bound = atTrial.curvature(1);
            double before = bound.quadratic(step);
            centre = centre.plus(step);
            atCentre = atTrial;
            step = atTrial.newtonStep(LEAST_DAMPING);
            double size =
                    Math.sqrt(bound.quadratic(step) / (bound.quadratic(centre) + atTrial.value + Double.MIN_NORMAL));
            double rate = before > 0 ? Math.sqrt(bound.quadratic(step) / before) : 1;
            if (atTrial.curved ? size <= LAST_STEP : size * Math.min(1, rate) <= LAST_ERROR) {
                return true;
            }
            borrows = centre.rows() > FEW_COEFFICIENTS && (before == 0 || rate < SLOW || atTrial.curved);
            damping = Math.max(LEAST_DAMPING, damping / 30);
            step = atTrial.newtonStep(damping);
        } else {
            borrows = false;
            // Back up to where the slope along the step, interpolated between its ends, is zero.
            double before = Vectors.dot(atCentre.gradient, step.data());
            double after = Vectors.dot(atTrial.gradient, step.data());
            step = step.times(after > 0 ? Math.max(0.02, Math.min(0.5, 0.5 * before / (before - after))) : 0.5);
            damping = Math.min(1, Math.max(1e-3, damping * 30));
        }
        if (++passes == MOST_PASSES) {
            step = step.times(0);
            return true;
        }
        return false;
    }
}
