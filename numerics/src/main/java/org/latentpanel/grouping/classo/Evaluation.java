package org.latentpanel.grouping.classo;

import java.io.Serializable;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * A substep's objective at one centre, summed over units, with half its gradient. Half its Hessian is {@code bound -
 * slack}, where {@code bound} is the curvature of a quadratic that lies above the objective (Weiszfeld's). Only the
 * lower triangles are filled.
 */
final class Evaluation implements Serializable {
    private static final long serialVersionUID = 1L;

    double value;
    final double[] gradient;
    final double[] bound;
    final double[] slack;

    /** Whether {@code bound} and {@code slack} are summed too, at p³ a unit, or only {@link #borrow borrowed}. */
    final boolean curved;

    Evaluation(int size, boolean curved) {
        this.curved = curved;
        gradient = new double[size];
        bound = new double[size * size];
        slack = new double[size * size];
    }

    void add(Evaluation other) {
        value += other.value;
        Vectors.addScaled(gradient, 1, other.gradient);
        Vectors.addScaled(bound, 1, other.bound);
        Vectors.addScaled(slack, 1, other.slack);
    }

    void borrow(Evaluation other) {
        System.arraycopy(other.bound, 0, bound, 0, bound.length);
        System.arraycopy(other.slack, 0, slack, 0, slack.length);
    }

    /** Borrows the curvature of a point one step back, and mends it by what the gradient did on the way (BFGS). */
    void update(Evaluation before, Matrix step) {
        borrow(before);
        Matrix found = Matrix.vector(gradient).minus(Matrix.vector(before.gradient));
        Matrix expected = curvature(0).times(step);
        if (found.dot(step) > 0 && expected.dot(step) > 0) {
            Vectors.addOuter(slack, -1 / found.dot(step), found.data());
            Vectors.addOuter(slack, 1 / expected.dot(step), expected.data());
        }
    }

    /** The Hessian at damping 0, and the bound at damping 1. */
    Matrix curvature(double damping) {
        int size = gradient.length;
        return Matrix.of(size, size, (i, j) -> {
            int cell = Math.max(i, j) * size + Math.min(i, j);
            return bound[cell] - (1 - damping) * slack[cell];
        });
    }

    Matrix newtonStep(double damping) {
        return Cholesky.of(curvature(damping)).solve(Matrix.vector(gradient)).times(-1);
    }
}
