package org.latentpanel.models.gmm;

import java.io.Serializable;
import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Totals;
import org.latentpanel.grouping.Classification;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.UnitLoss;
import org.latentpanel.statistics.inference.LongRun;

/**
 * A unit's loss, the GMM criterion {@code Δu'Z W Z'Δu / T} at β (Su, Shi and Phillips, 2016, equation 3.2).
 *
 * @param variances of the instruments, by which identity weights divide them so that their units do not matter
 */
record GmmLoss(int size, Instrumented.Weights weights, Matrix variances) implements Serializable {
    private enum Sum {
        BIAS
    }

    /** The inverse of the unit's weight matrix. A unit is too short to estimate two-step weights of its own. */
    private Cholesky inverseWeight(Instrumented unit) {
        return Cholesky.of(
                switch (weights) {
                    case IDENTITY ->
                        Matrix.of(
                                variances.rows(),
                                variances.rows(),
                                (a, b) -> a == b ? variances.get(a) * unit.y().length : 0);
                    case TSLS -> Matrix.cross(unit.z(), unit.z());
                    default -> unit.whiteNoiseVariance();
                });
    }

    /**
     * The least of the loss does not move the solver, and is set to the unit's least squared residuals, which measure
     * its noise. The extra holds the moments of least squares, for {@link #residualSquares}.
     */
    UnitLoss of(Series series) {
        Instrumented unit = Instrumented.of(series, size);
        Matrix slopes = Matrix.cross(unit.z(), unit.x());
        Matrix weighted = inverseWeight(unit).solve(slopes).transpose();
        Matrix gram = weighted.times(slopes);
        Matrix cross = weighted.times(Matrix.cross(unit.z(), unit.y()));
        Moments plain = Moments.of(unit.y(), unit.x());
        int length = series.length();
        return new UnitLoss(
                        series.id(),
                        length,
                        length,
                        new Moments(gram, cross, cross.dot(Cholesky.of(gram).solve(cross)) + plain.minimum()),
                        Math.max(1, length))
                .withExtras(plain);
    }

    /** The squared residuals in differences, at the coefficients that minimise the group's summed losses. */
    static double residualSquares(List<Moments> sums) {
        return sums.get(1).at(sums.get(0).minimiser());
    }

    /** Appendix D.2: the unit's part of the C-Lasso estimator's bias, Σ_s Σ_t k(s - t) Δx_s z_s' W z_t Δu_t. */
    private Matrix bias(Series series, Matrix coefficients) {
        Instrumented unit = Instrumented.of(series, size);
        var window = LongRun.forBias(series.length());
        double[][] weighted = Vectors.mix(inverseWeight(unit).inverse(), unit.scores(coefficients));
        double[] leak = new double[series.length()];
        for (int j = 0; j < weighted.length; j++) {
            double[] around = window.weightedAround(weighted[j], unit.periods());
            for (int t = 0; t < leak.length; t++) {
                leak[t] += unit.z()[j][t] * around[t];
            }
        }
        return Matrix.cross(unit.x(), leak);
    }

    /** The C-Lasso estimates less that bias. */
    List<Matrix> correctedCentres(Groups groups, List<Matrix> coefficients) {
        Totals<Sum> totals = groups.members()
                .total((sums, member) ->
                        sums.add(Sum.BIAS, member.group(), bias(member.series(), coefficients.get(member.group()))));
        List<Moments> sums = groups.sums();
        return Lists.of(groups.count(), k -> {
            Matrix bias = Cholesky.of(sums.get(k).gram()).solve(totals.matrix(Sum.BIAS, k));
            return groups.foundBy(Classification.class).isEmpty()
                    ? Matrix.vector()
                    : groups.centres().get(k).minus(bias);
        });
    }

    /** The differenced equation, without its instruments. */
    NetSeries regression(Series series) {
        return NetSeries.of(series, size, Projection.onto());
    }
}
