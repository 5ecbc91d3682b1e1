package org.latentpanel.models.interactive;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.factors.Factors;

/**
 * The adaptive group Lasso of Lu and Su (2015), equation 2.6, on the driver.
 *
 * <p>The first fit's factors f_r are orthogonal, so given β the loadings on each are a soft threshold of the residuals'
 * loadings, whose norm a_r(β) is the root of a quadratic. What is left is a Lasso in β with Huber's loss on each a_r,
 * which is solved by reweighting and coordinate descent.
 *
 * @param rest the moments net of all the factors
 * @param along for each factor, the moments of the variables' loadings on it
 */
record GroupLasso(Moments rest, List<Moments> along) {
    private static final double PRECISION = 1e-9;
    private static final int MOST_ROUNDS = 1_000;

    private enum Sum {
        PRODUCTS
    }

    /** @param squares the sum of squared residuals, with the shrunken loadings */
    record Solution(Matrix coefficients, int factors, double squares) {
        int regressors() {
            return (int) Arrays.stream(coefficients.data())
                    .filter(value -> value != 0)
                    .count();
        }
    }

    static GroupLasso of(Units<Series> units, Factors factors) {
        Projection projection = factors.projection();
        Totals<Sum> totals = units.total((sums, series) -> {
            double[][] net = projection.residuals(series.values());
            sums.add(Sum.PRODUCTS, Matrix.cross(net, net));
            for (int r = 0; r < factors.count(); r++) {
                sums.add(
                        Sum.PRODUCTS,
                        1 + r,
                        Matrix.cross(series.values(), factors.basis()[r]).outer());
            }
        });
        List<Moments> all = IntStream.rangeClosed(0, factors.count())
                .mapToObj(part -> Moments.ofProducts(totals.matrix(Sum.PRODUCTS, part)))
                .toList();
        return new GroupLasso(all.get(0), all.subList(1, all.size()));
    }

    /**
     * Minimises the sum of squares plus {@code 2 Σ_k penalty_k |β_k| + 2 Σ_r threshold_r ‖loadings_r‖}.
     */
    Solution solve(double[] penalties, double[] thresholds, Matrix start) {
        Matrix beta = start.times(1);
        int size = beta.rows();
        double scale = PRECISION * PRECISION * rest.squares();
        double[] weights = new double[along.size()];
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Matrix gram = rest.gram().times(1);
            Matrix cross = rest.cross().times(1);
            for (int r = 0; r < weights.length; r++) {
                weights[r] = thresholds[r] == 0
                        ? 0
                        : Math.min(1, thresholds[r] / Math.sqrt(along.get(r).at(beta)));
                gram.accumulate(weights[r], along.get(r).gram());
                cross.accumulate(weights[r], along.get(r).cross());
            }
            double[] slack = cross.minus(gram.times(beta)).data();
            double first = sweep(gram, slack, penalties, beta.data());
            for (int pass = 0;
                    pass < MOST_ROUNDS
                            && sweep(gram, slack, penalties, beta.data()) > Math.max(scale, 1e-6 * first); ) {
                pass++;
            }
            if (size == 0 || first <= scale) {
                break;
            }
        }
        return new Solution(
                beta,
                (int) Arrays.stream(weights).filter(weight -> weight < 1).count(),
                rest.at(beta)
                        + IntStream.range(0, weights.length)
                                .mapToDouble(r ->
                                        weights[r] * weights[r] * along.get(r).at(beta))
                                .sum());
    }

    /** One pass of coordinate descent. It keeps {@code slack = X'y - X'Xβ}, and returns the squared change of fit. */
    private static double sweep(Matrix gram, double[] slack, double[] penalties, double[] beta) {
        double moved = 0;
        for (int k = 0; k < beta.length; k++) {
            double curvature = gram.get(k, k);
            double pull = slack[k] + curvature * beta[k];
            double next = Math.abs(pull) > penalties[k] && curvature > 0
                    ? (pull - Math.copySign(penalties[k], pull)) / curvature
                    : 0;
            double change = next - beta[k];
            if (change != 0) {
                for (int j = 0; j < beta.length; j++) {
                    slack[j] -= change * gram.get(k, j);
                }
                beta[k] = next;
                moved += curvature * change * change;
            }
        }
        return moved;
    }
}
