package org.latentpanel.classo;

import org.jspecify.annotations.Nullable;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * The driver's side of a substep: Newton's method on one centre, fed one {@link Evaluation} a pass. The Hessian is
 * singular when few units are fused, so it is damped towards the upper bound, whose step always descends.
 */
final class Substep {
    /** A Newton step this small, relative to the centre, is taken without another pass. */
    private static final double LAST_STEP = 1e-5;

    private static final double LEAST_DAMPING = 1e-7;
    private static final double ROUNDING = 1e-12;
    private static final int MOST_PASSES = 100;

    private Matrix centre;
    private Matrix step;
    private @Nullable Evaluation atCentre;
    private double damping = 0.1;
    private int passes;

    Substep(double[] start) {
        centre = Matrix.vector(start);
        step = Matrix.zeros(start.length, 1);
    }

    /** Where to evaluate next; the solution once {@link #accept} has returned true. */
    double[] trial() {
        return centre.plus(step).data();
    }

    /** Takes the evaluation at {@link #trial} and tells whether the substep is done. */
    boolean accept(Evaluation atTrial) {
        if (atCentre == null || atTrial.value <= atCentre.value * (1 + ROUNDING)) {
            centre = centre.plus(step);
            atCentre = atTrial;
            step = atTrial.newtonStep(LEAST_DAMPING);
            Matrix bound = atTrial.curvature(1);
            if (bound.quadratic(step) <= LAST_STEP * LAST_STEP * (bound.quadratic(centre) + atTrial.value)) {
                return true;
            }
            damping = Math.max(LEAST_DAMPING, damping / 30);
            step = atTrial.newtonStep(damping);
        } else {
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
