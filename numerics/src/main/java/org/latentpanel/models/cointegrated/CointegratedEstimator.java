package org.latentpanel.models.cointegrated;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.latentpanel.data.Member;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.Endogeneity;
import org.latentpanel.statistics.inference.Equation;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupRegression;
import org.latentpanel.statistics.inference.LongRun;
import org.latentpanel.statistics.inference.Vcov;

/**
 * The post-Lasso estimators of Huang (2018), chapter 1: {@code α_k = (Σ X'X)⁻¹ Σ (X'y - c)} over a group's units. OLS
 * has c = 0, as has dynamic OLS, where X and y are also net of the leads and lags of Δx. Fully modified OLS has
 * {@code c = X'ΔX Ω_xx⁻¹Ω_xu + T Δ⁺}, with each unit's two-sided (Ω) and one-sided (Δ) long-run covariances of Δx and
 * u.
 */
record CointegratedEstimator(
        Cointegration form,
        BiasCorrection correction,
        Vcov vcov,
        LongRun longRun,
        double prewhitening,
        boolean hasCovariates)
        implements Serializable {
    /** The mean square of Brownian motion: as it is, demeaned, and detrended. */
    private static final double[] SQUARES = {1.0 / 2, 1.0 / 6, 1.0 / 15};

    private enum Sum {
        FOUND,
        ASSUMED
    }

    /**
     * @param within with each group's own period effects
     * @param reduced whether that is the transformation with which the units were reduced, which spares reading their
     *     rows
     */
    Estimates estimate(Groups groups, Within within, boolean reduced) {
        Units<Member> net = groups.members().map(member -> member.with(within.apply(member.series(), member.group())));
        GroupRegression regression =
                GroupRegression.of(groups.count(), vcov, longRun).after(within).withPaperVariance(this::paperVariance);
        Units<GroupRegression.Unit> rows = net.map(member ->
                unit(member, Equation.of(form.classifying(member.series(), correction == BiasCorrection.DOLS))));
        if (correction == BiasCorrection.FM) {
            return regression.estimate(fullyModified(net, regression.coefficients(rows)));
        }
        return reduced ? regression.estimate(groups.reduced(), () -> rows) : regression.estimateInOnePass(rows);
    }

    private static GroupRegression.Unit unit(Member member, Equation equation) {
        return new GroupRegression.Unit(member, List.of(equation));
    }

    private Units<GroupRegression.Unit> fullyModified(Units<Member> members, List<Matrix> firstStep) {
        return members.map(member -> {
            Cointegration.Differenced rows = form.differenced(member.series());
            NetSeries net = rows.net();
            if (rows.isEmpty()) {
                return unit(member, Equation.of(net));
            }
            double[] errors = rows.errors(firstStep.get(member.group()));
            Endogeneity endogeneity = rows.endogeneity(errors, longRun, prewhitening);
            Matrix withChanges = Matrix.cross(net.x(), rows.changes());
            Function<Endogeneity.Link, Matrix> bias =
                    link -> withChanges.times(link.feedback()).plus(errors.length, link.modifiedSerial());
            Matrix feedback = Matrix.zeros(form.size(), form.size());
            for (int j = 0; j < form.size(); j++) {
                feedback.place(0, j, bias.apply(endogeneity.link(net.x()[j])));
            }
            return unit(member, Equation.of(net).corrected(bias.apply(endogeneity.link(errors)), feedback));
        });
    }

    /**
     * The variance of a unit's score in section D of the supplement: T² Ω⁺ Ω_xx / 6 once endogeneity is corrected, and
     * T² (Ω_uu Ω_xx / 6 - Ω_xu Ω_ux / 12) for OLS or with stationary covariates. Those constants are for demeaned
     * Brownian motion; detrended it has 1/15 and 1/20, and left as it is 1/2 and 0.
     */
    private Matrix paperVariance(GroupRegression.Unit unit, Matrix coefficients) {
        Cointegration.Differenced rows = form.differenced(unit.member().series());
        if (rows.isEmpty()) {
            return Matrix.zeros(form.size(), form.size());
        }
        double[] errors = rows.errors(coefficients);
        Endogeneity endogeneity = rows.endogeneity(errors, longRun, prewhitening);
        Endogeneity.Link link = endogeneity.link(errors);
        int terms = form.effects().unitTerms();
        double own = SQUARES[terms];
        double cross = new double[] {0, 1.0 / 12, 1.0 / 20}[terms];
        Matrix variance = correction == BiasCorrection.NONE || hasCovariates
                ? endogeneity
                        .shockVariance()
                        .times(own * link.variance())
                        .plus(-cross, link.cross().outer())
                : endogeneity.shockVariance().times(own * link.modifiedVariance());
        return variance.times(Math.pow(unit.main().y().length, 2));
    }

    /** The largest ratio of a regressor's Σx² to that of a walk without drift, which the paper's covariance assumes. */
    double excessSquares(Units<Series> net) {
        Totals<Sum> totals = net.total((sums, series) -> {
            Cointegration.Differenced rows = form.differenced(series);
            if (!rows.isEmpty()) {
                double factor = SQUARES[form.effects().unitTerms()]
                        * Math.pow(rows.net().y().length, 2);
                sums.add(Sum.FOUND, Matrix.cross(rows.net().x(), rows.net().x()));
                sums.add(
                        Sum.ASSUMED,
                        longRun.of(rows.changes(), rows.net().periods())
                                .twoSided()
                                .times(factor));
            }
        });
        return !totals.has(Sum.FOUND, 0)
                ? 1
                : IntStream.range(0, form.size())
                        .mapToDouble(j -> totals.matrix(Sum.FOUND).get(j, j)
                                / totals.matrix(Sum.ASSUMED).get(j, j))
                        .max()
                        .orElse(1);
    }
}
