package org.latentpanel.models.ardl;

import java.io.Serializable;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.NetSeries;

/**
 * One unit's log likelihood in θ, with its speed, its short-run terms and its variance concentrated out: {@code -T/2 ln
 * e'e}, where e is the residual of Δy on the deviation ξ = y_{t-1} - θ'x (Pesaran, Shin and Smith, 1999, section 3).
 *
 * @param moments of Δy on y_{t-1} and x, net of the {@code absorbed} other terms
 */
record Profile(Moments moments, int rows, int absorbed) implements Serializable {
    private static final double EXACT = 1e-12;

    static Profile of(NetSeries net) {
        return new Profile(Moments.of(net.y(), net.x()), net.y().length, net.nuisance().length);
    }

    /** False for a unit that some θ fits without error, which would decide the estimate alone. */
    boolean hasResiduals() {
        return rows - absorbed > moments.size() && moments.minimum() > EXACT * moments.squares();
    }

    /**
     * The unit at one θ.
     *
     * @param statistic the t statistic of φ
     * @param information the paper's, {@code φ² X'M_ξX / σ²}
     * @param curvature minus the Hessian
     */
    record Point(
            double speed,
            double statistic,
            double squares,
            double logLikelihood,
            Matrix score,
            Matrix information,
            Matrix curvature) {}

    Point at(Matrix longRun) {
        int size = longRun.rows();
        Matrix weights = Matrix.of(size + 1, 1, (j, unused) -> j == 0 ? 1 : -longRun.get(j - 1));
        double deviations = moments.gram().quadratic(weights) + Double.MIN_NORMAL;
        double speed = weights.dot(moments.cross()) / deviations;
        double squares = moments.at(weights.times(speed));
        double variance = squares / rows;
        Matrix withDeviation = moments.gram().times(weights).block(1, 0, size, 1);
        Matrix withResidual = moments.cross().block(1, 0, size, 1).plus(-speed, withDeviation);
        Matrix score = withResidual.times(-speed / variance);
        Matrix whole = moments.gram().block(1, 1, size, size).times(speed * speed);
        return new Point(
                speed,
                speed * Math.sqrt(deviations * (rows - absorbed - 1) / squares),
                squares,
                -rows * (Math.log(2 * Math.PI * variance) + 1) / 2,
                score,
                whole.plus(-speed * speed / deviations, withDeviation.outer()).times(1 / variance),
                whole.plus(
                                -1 / deviations,
                                withResidual.plus(-speed, withDeviation).outer())
                        .times(1 / variance)
                        .plus(-2.0 / rows, score.outer()));
    }
}
