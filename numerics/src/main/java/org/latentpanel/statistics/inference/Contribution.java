package org.latentpanel.statistics.inference;

import org.jspecify.annotations.Nullable;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.UnitLoss;

/**
 * What a {@link GroupRegression} needs of a unit for its estimate, its classical covariance and its leave-one-unit-out
 * jackknife: cross-products, and no rows.
 */
public interface Contribution {
    int group();

    /** The regression that it enters: its group's, or 0 in a {@link JointDesign}. */
    int regression();

    int rows();

    /** How many coefficients of its own it has spent. */
    int absorbed();

    /** X'X, X'y less any correction for bias, and y'y, in one regression of the combination. */
    Moments moments(int part);

    /** In the main regression. */
    double residualSquares(Matrix coefficients);

    /** Of the outcome, net of the effects. */
    double outcomeSquares();

    /** See {@link Equation}. */
    default @Nullable Matrix feedback() {
        return null;
    }

    /** See {@link Equation}. */
    default double leverage() {
        return 0;
    }

    /** A unit as its cached cross-products. Its extras are the further regressions of the combination. */
    record Reduced(int group, UnitLoss loss) implements Contribution {
        @Override
        public int regression() {
            return group;
        }

        @Override
        public int rows() {
            return loss.periods();
        }

        @Override
        public int absorbed() {
            return loss.periods() - Math.max(0, loss.freedom());
        }

        @Override
        public Moments moments(int part) {
            return part == 0 ? loss.moments() : loss.extras().get(part - 1);
        }

        @Override
        public double residualSquares(Matrix coefficients) {
            return loss.moments().at(coefficients);
        }

        @Override
        public double outcomeSquares() {
            return loss.moments().squares();
        }
    }
}
