package org.latentpanel.models.likelihood;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Sample;
import org.latentpanel.exec.Totals;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Distributions;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.Table;
import org.latentpanel.results.description.Description;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupEstimate;

/**
 * Average partial effects over each group's rows: the mean's slope, or for a 0/1 regressor its change from 0 to 1. A
 * unit whose outcome never varies has an infinite effect and so a partial effect of zero. Such units have no group, and
 * are shared among the groups by size. Their variance is that of the coefficients by the delta method, plus that of
 * averaging over these units and not others.
 *
 * @param dummies for each regressor, whether it is only ever 0 or 1
 */
record PartialEffects(LikelihoodEstimator estimator, boolean[] dummies) implements Serializable {
    /** A bias correction that changes an effect by more than this factor has broken down. */
    private static final double MOST_CORRECTION = 2;

    private enum Sum {
        OTHERS,
        UNITS,
        WEIGHT,
        EFFECT,
        UNCORRECTED,
        GRADIENT,
        SQUARES
    }

    static PartialEffects of(LikelihoodEstimator estimator, Panel panel) {
        int size = estimator.form().size();
        Totals<Sum> totals = panel.units()
                .total((sums, series) -> IntStream.range(0, size)
                        .forEach(j -> sums.add(
                                Sum.OTHERS,
                                j,
                                Arrays.stream(series.values()[1 + j]).anyMatch(x -> x != 0 && x != 1) ? 1 : 0)));
        boolean[] dummies = new boolean[size];
        IntStream.range(0, size).forEach(j -> dummies[j] = totals.count(Sum.OTHERS, j) == 0);
        return new PartialEffects(estimator, dummies);
    }

    Description describe(Groups groups, Estimates estimates, List<String> terms, Sample sample, double level) {
        double kept = (double) sample.observations()
                / (sample.observations() + (sample.steadyUnits() > 0 ? sample.shortUnitRows() : 0));
        List<Matrix> coefficients = estimates.usable();
        Totals<Sum> totals =
                groups.members().total((sums, member) -> add(sums, member, coefficients.get(member.group())));
        List<Line> lines = new ArrayList<>();
        boolean lost = false;
        for (int k : groups.numbering().rising()) {
            GroupEstimate own = estimates.groups().get(k);
            double weight = totals.number(Sum.WEIGHT, k);
            double units = totals.number(Sum.UNITS, k);
            for (int j = 0; j < terms.size(); j++) {
                double corrected = totals.matrix(Sum.EFFECT, k).get(j);
                double ratio = corrected / totals.matrix(Sum.UNCORRECTED, k).get(j);
                boolean breaks = ratio < 1 / MOST_CORRECTION || ratio > MOST_CORRECTION;
                lost |= breaks;
                double effect = breaks
                        ? Double.NaN
                        : corrected / weight + 0 * own.coefficients().get(j);
                Matrix gradient =
                        Matrix.vector(totals.matrix(Sum.GRADIENT, k).row(j)).times(1 / weight);
                double across = totals.matrix(Sum.SQUARES, k * terms.size() + j).quadratic(Matrix.vector(1, -effect))
                        * units
                        / (units - 1)
                        / (weight * weight);
                double error = Math.sqrt(own.covariance().quadratic(gradient) + Math.max(0, across));
                double overAll = kept * Math.sqrt(error * error + effect * effect * (1 - kept) / sample.units());
                double reach = Distributions.criticalValue(level, own.freedom()) * overAll;
                if (!terms.get(j).equals("1")) {
                    lines.add(Line.of(
                            terms.get(j),
                            groups.numbering().of(k),
                            kept * effect,
                            overAll,
                            kept * effect - reach,
                            kept * effect + reach,
                            effect,
                            error));
                }
            }
        }
        return Description.NONE
                .with(new Table(
                        "partial_effects",
                        Column.of("term:text group:integer estimate std_error conf_low conf_high"
                                + " estimate_if_varying std_error_if_varying"),
                        lines))
                .warnIf(
                        lost,
                        "A partial effect is left empty. The outcomes are all but predicted, so the series say"
                                + " too little of the units' own effects.");
    }

    private void add(Totals<Sum> sums, Member member, Matrix coefficients) {
        Likelihood form = estimator.form().profiled();
        Likelihood.Expansion unit = form.at(member.series(), coefficients).expand(true);
        double weight = Vectors.sum(unit.profile().weights());
        boolean corrects = estimator.correction() != BiasCorrection.NONE;
        Matrix effects = summed(unit, coefficients, corrects);
        sums.add(Sum.EFFECT, member.group(), effects);
        sums.add(Sum.UNCORRECTED, member.group(), summed(unit, coefficients, false));
        sums.add(
                Sum.GRADIENT,
                member.group(),
                unit.derivative(
                        coefficients,
                        moved -> summed(form.at(member.series(), moved).expand(true), moved, corrects)));
        for (int j = 0; j < form.size(); j++) {
            sums.add(
                    Sum.SQUARES,
                    member.group() * form.size() + j,
                    Matrix.vector(effects.get(j), weight).outer());
        }
        sums.add(Sum.UNITS, member.group(), 1);
        sums.add(Sum.WEIGHT, member.group(), weight);
    }

    /** Each regressor's effects, summed over the unit's rows. */
    private Matrix summed(Likelihood.Expansion unit, Matrix coefficients, boolean corrects) {
        double[] weights = unit.profile().weights();
        double total = Vectors.sum(unit.information());
        // The estimated effect is biased and noisy, and moves with the errors that moved later regressors.
        double bias = Vectors.sum(estimator.biasWeights(unit)) / total;
        double variance = LikelihoodEstimator.variance(unit);
        double[] earlier = estimator.earlierScores(unit);
        Matrix effects = Matrix.zeros(coefficients.rows(), 1);
        for (int j = 0; j < effects.rows(); j++) {
            for (int t = 0; t < weights.length; t++) {
                double[] row = effect(
                        unit.profile().index()[t],
                        coefficients.get(j),
                        dummies[j] ? unit.profile().series().values()[1 + j][t] : Double.NaN);
                effects.add(
                        j,
                        0,
                        weights[t]
                                * (row[0]
                                        - (corrects
                                                ? row[1] * (bias + earlier[t] / total) + row[2] * variance / 2
                                                : 0)));
            }
        }
        return effects;
    }

    /**
     * One row's effect, and its first two derivatives in the index.
     *
     * @param dummy the regressor's value, or NaN if it is continuous
     */
    private double[] effect(double index, double coefficient, double dummy) {
        Family family = estimator.form().family();
        if (Double.isNaN(dummy)) {
            double slope = family.slope(index);
            return new double[] {
                coefficient * slope, coefficient * slope * family.bend(index), coefficient * slope * family.twist(index)
            };
        }
        double off = index - coefficient * dummy;
        double on = off + coefficient;
        return new double[] {
            family.mean(on) - family.mean(off),
            family.slope(on) - family.slope(off),
            family.slope(on) * family.bend(on) - family.slope(off) * family.bend(off)
        };
    }
}
