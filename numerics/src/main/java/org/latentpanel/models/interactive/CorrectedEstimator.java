package org.latentpanel.models.interactive;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.latentpanel.data.Member;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.factors.FactorDesign;
import org.latentpanel.statistics.factors.Factors;
import org.latentpanel.statistics.factors.QuasiLikelihood;
import org.latentpanel.statistics.inference.Equation;
import org.latentpanel.statistics.inference.GroupEstimate;
import org.latentpanel.statistics.inference.GroupRegression;
import org.latentpanel.statistics.inference.LongRun;
import org.latentpanel.statistics.inference.Vcov;

/**
 * Moon and Weidner's (2017) bias correction {@code β - (Z'Z)⁻¹ E[Z'e]}, with Z the regressors net of both the factors
 * and the loadings, and the covariances. It serves the quasi-likelihood estimator and the Lasso (Lu and Su, 2015,
 * corollary 3.4).
 *
 * @param horizon how many periods ahead an error may move a regressor
 * @param corrected false to leave the bias in
 */
record CorrectedEstimator(Effects effects, int horizon, boolean corrected, Vcov vcov, LongRun longRun)
        implements Serializable {
    private enum Sum {
        BIAS,
        PLAIN,
        METRIC,
        MEAT,
        ROWS,
        RESIDUALS,
        SQUARES
    }

    /** An estimate of the unit's E[Z'e]: from lagged outcomes, and from variances that differ by unit and by period. */
    private Matrix bias(FactorDesign design, FactorDesign.Rows rows, Series series) {
        double[][] x = series.regressors();
        if (!corrected) {
            return Matrix.zeros(x.length, 1);
        }
        double[] errors = rows.residuals();
        int length = errors.length;
        double[] carried = new double[length];
        for (double[] direction : design.nuisance().basis()) {
            for (int s = 1; s < length; s++) {
                for (int t = Math.max(0, s - horizon); t < s; t++) {
                    carried[s] += direction[s] * direction[t] * errors[t];
                }
            }
        }
        double[] common = Vectors.residuals(
                new double[length], design.factors().basis(), rows.weights().times(-1));
        double[] uneven = new double[length];
        Arrays.setAll(uneven, t -> design.periodSquares()[t] * common[t]);
        double squares = Vectors.dot(errors, errors);
        return Matrix.of(
                x.length,
                1,
                (j, unused) -> -Vectors.dot(x[j], carried)
                        - squares * Vectors.dot(Vectors.residuals(x[j], design.loaded()[j], rows.weights()), common)
                        - Vectors.dot(rows.own()[j], uneven));
    }

    /** The quasi-likelihood estimate, corrected. The paper's covariance is White's. */
    GroupEstimate postSelection(Units<Series> units, QuasiLikelihood.Minimum minimum) {
        Units<Member> members = units.map(Member::pooled);
        FactorDesign design = FactorDesign.of(members, List.of(minimum.coefficients()), minimum.factors(), effects);
        return GroupRegression.of(1, vcov, longRun)
                .afterPeriodTerms(minimum.factors().periodTerms(effects))
                .withPaperVariance(
                        (unit, coefficients) -> white(unit.main(), unit.main().residuals(coefficients)))
                .estimateJointly(
                        members.map(member -> {
                            FactorDesign.Rows rows = design.rows(member);
                            return new GroupRegression.Unit(
                                    member,
                                    List.of(rows.equation().corrected(bias(design, rows, member.series()), null)));
                        }),
                        1,
                        minimum.coefficients().rows())
                .groups()
                .get(0);
    }

    private static Matrix white(Equation equation, double[] residuals) {
        double[][] scores = equation.scores(residuals);
        return Matrix.cross(scores, scores);
    }

    /**
     * Corollary 3.4. The Lasso works beside the factors of the first fit, whose error in all coefficients reaches it
     * through C = X'M X - Z'Z.
     *
     * @param selection zero for the regressors that it dropped
     * @param kept a column of the identity matrix for each of the others
     */
    GroupEstimate lasso(Units<Series> units, Matrix selection, Matrix kept, Factors factors) {
        FactorDesign design = FactorDesign.of(units.map(Member::pooled), List.of(selection), factors, effects);
        Totals<Sum> totals = units.total((sums, series) -> {
            FactorDesign.Rows rows = design.rows(Member.pooled(series));
            sums.add(Sum.BIAS, bias(design, rows, series));
            sums.add(Sum.PLAIN, Matrix.cross(rows.own(), rows.own()));
            sums.add(
                    Sum.METRIC,
                    Matrix.cross(rows.equation().x(), rows.equation().x()));
            sums.add(Sum.MEAT, white(rows.equation(), rows.residuals()));
            sums.add(Sum.ROWS, series.length());
            sums.add(Sum.RESIDUALS, Vectors.dot(rows.residuals(), rows.residuals()));
            sums.add(Sum.SQUARES, Vectors.dot(series.outcome(), series.outcome()));
        });
        Matrix plain = totals.matrix(Sum.PLAIN);
        Cholesky selected = Cholesky.of(kept.transpose().sandwich(plain));
        // The identity plus (Z'Z)⁻¹C is (Z'Z)⁻¹X'M X.
        Matrix influence = selected.solve(Cholesky.of(totals.matrix(Sum.METRIC), plain)
                .solve(plain.times(kept))
                .transpose());
        Matrix coefficients = kept.transpose()
                .times(selection)
                .minus(selected.solve(kept.transpose().times(totals.matrix(Sum.BIAS))));
        long rows = totals.count(Sum.ROWS);
        return new GroupEstimate(
                rows / design.periodSquares().length,
                0,
                rows,
                selected.maskUnidentified(coefficients),
                coefficients,
                influence.sandwich(totals.matrix(Sum.MEAT)),
                Double.POSITIVE_INFINITY,
                Vcov.PAPER,
                totals.number(Sum.RESIDUALS),
                totals.number(Sum.SQUARES));
    }
}
