package org.latentpanel.models.gmm;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.Shortage;
import org.latentpanel.Text;
import org.latentpanel.data.Member;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Eigen;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.Moments;

/**
 * A group's cross-products of Δy, Δx and the instruments, in that order.
 *
 * @param whiteNoise the sum of its units' {@link Instrumented#whiteNoiseVariance}
 */
record GroupMoments(long units, long rows, int size, Matrix products, Matrix whiteNoise) implements Serializable {
    private static final double EXPLAINED = 1 - 1e-9;

    private enum Sum {
        UNITS,
        ROWS,
        PRODUCTS,
        WHITE_NOISE
    }

    static List<GroupMoments> of(Units<Member> members, int groups, int size) {
        Totals<Sum> totals = members.total((sums, member) -> {
            Series series = member.series();
            sums.add(Sum.UNITS, member.group(), 1);
            sums.add(Sum.ROWS, member.group(), series.length());
            sums.add(Sum.PRODUCTS, member.group(), Matrix.cross(series.values(), series.values()));
            sums.add(
                    Sum.WHITE_NOISE,
                    member.group(),
                    Instrumented.of(series, size).whiteNoiseVariance());
        });
        return Lists.of(
                groups,
                k -> new GroupMoments(
                        totals.count(Sum.UNITS, k),
                        totals.count(Sum.ROWS, k),
                        size,
                        totals.matrix(Sum.PRODUCTS, k),
                        totals.matrix(Sum.WHITE_NOISE, k)));
    }

    int instruments() {
        return whiteNoise.rows();
    }

    /** Z'Δx. */
    Matrix slopes() {
        return products.block(1 + size, 1, instruments(), size);
    }

    /** Z'Δy. */
    Matrix outcomes() {
        return products.block(1 + size, 0, instruments(), 1);
    }

    /** Z'Z. */
    Matrix instrumentProducts() {
        return products.block(1 + size, 1 + size, instruments(), instruments());
    }

    Moments leastSquares() {
        return Moments.ofProducts(products.block(0, 0, 1 + size, 1 + size));
    }

    /**
     * Cragg and Donald's statistic, which with one endogenous regressor is the F statistic of its first stage. A
     * regressor that the instruments explain exactly counts as exogenous; NaN if all are.
     */
    double firstStage() {
        Cholesky instruments = Cholesky.of(instrumentProducts());
        Cholesky regressors = Cholesky.of(leastSquares().gram());
        Matrix whitened = slopes().times(regressors.solve(regressors.factor()));
        double[] correlations = Eigen.of(whitened.transpose().times(instruments.solve(whitened)))
                .values();
        long exogenous =
                Arrays.stream(correlations).filter(value -> value > EXPLAINED).count();
        double least = Math.max(0, correlations[size - 1]);
        return exogenous == size
                ? Double.NaN
                : least / (1 - least) * (rows - instruments.rank()) / (instruments.rank() - exogenous);
    }

    void requireIdentified(String outcome, List<String> terms, List<String> instruments) {
        Losses.requireVariation(leastSquares(), outcome, terms, "first differences");
        Cholesky factor = Cholesky.of(instrumentProducts());
        for (int j = 0; j < instruments.size(); j++) {
            if (factor.isRedundant(j)) {
                throw Shortage.VARIATION.refusal("The instrument " + Text.quote(instruments.get(j))
                        + " is zero, or collinear with those before it. Remove it from --instruments.");
            }
        }
    }
}
