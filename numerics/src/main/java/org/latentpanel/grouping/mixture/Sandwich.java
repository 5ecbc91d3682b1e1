package org.latentpanel.grouping.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.errors.SharedTerms;
import org.latentpanel.statistics.errors.WhiteRegression;
import org.latentpanel.statistics.inference.ClusterSums;

/**
 * The covariance of a mixture's parameters, by unit. A unit's influence is how far they would move without it, to first
 * order in its leverage: {@code (B + B A_i B) s_i}, with s_i its score, A_i its information and B the inverse of the
 * sum of those.
 */
final class Sandwich {
    private enum Sum {
        INFLUENCE,
        WEIGHTS,
        SENSITIVITY,
        SHARED
    }

    /** @param units the effective number in each group, which is lower where a few outweigh the rest */
    record Result(Matrix covariance, double[] units) {}

    private Sandwich() {}

    /** @param clustered whether the influences of a cluster's units are summed first */
    static Result of(Units<List<Evidence>> blocks, Optimum optimum, BiasShift shift, boolean clustered) {
        SlopeMixture mixture = optimum.mixture();
        Matrix bread = optimum.bread();
        int count = mixture.count();
        int groups = mixture.groups();
        Units<ClusterSums.Part> parts =
                blocks.flatMap(block -> influences(block, bread, shift).iterator());
        Totals<Sum> totals = (clustered ? ClusterSums.of(parts) : parts).total((sums, part) -> {
            double[] values = part.values();
            Vectors.addOuter(sums.cells(Sum.INFLUENCE, 0, count, count).data(), 1, Arrays.copyOf(values, count));
            Matrix weights = sums.cells(Sum.WEIGHTS, 0, groups + 1, 2);
            weights.add(groups, 0, 1);
            for (int k = 0; k < groups; k++) {
                double information = values[count + k];
                weights.add(k, 0, information);
                weights.add(k, 1, information * (clustered ? information : values[count + groups + k]));
            }
        });
        Matrix weights = totals.matrix(Sum.WEIGHTS);
        double[] units = new double[groups];
        Arrays.setAll(units, k -> weights.get(k, 0) * weights.get(k, 0) / weights.get(k, 1));
        double clusters = weights.get(groups, 0);
        return new Result(
                totals.matrix(Sum.INFLUENCE)
                        .mirrored()
                        .times(!clustered ? 1 : clusters > 1 ? clusters / (clusters - 1) : Double.NaN),
                units);
    }

    /** For each unit in the likelihood: its influence, and its information on each group, expected and if a member. */
    private static List<ClusterSums.Part> influences(List<Evidence> block, Matrix bread, BiasShift shift) {
        SlopeMixture mixture = shift.mixture();
        int count = mixture.count();
        var posterior = new UnitPosterior(mixture);
        var derivatives = new Derivatives(posterior);
        BiConsumer<Evidence, double[]> correction = shift.influence(posterior);
        double[] hessian = new double[count * count];
        List<ClusterSums.Part> parts = new ArrayList<>(block.size());
        block.forEach(unit -> {
            if (unit.steers()) {
                posterior.weigh(unit);
                Arrays.fill(hessian, 0);
                derivatives.add(unit, hessian);
                double[] score = derivatives.score;
                Vectors.addScaled(score, -1, Vectors.timesLower(hessian, Vectors.timesLower(bread.data(), score)));
                double[] values = Arrays.copyOf(Vectors.timesLower(bread.data(), score), count + 2 * mixture.groups());
                correction.accept(unit, values);
                for (int k = 0; k < mixture.groups(); k++) {
                    double information = unit.weight()
                            * (shift.pooling().equal()
                                    ? 1
                                    : posterior.precision(k).trace());
                    values[count + k] = posterior.probability[k] * information;
                    values[count + mixture.groups() + k] = information;
                }
                parts.add(new ClusterSums.Part(unit.cluster(), values));
            }
        });
        return parts;
    }

    /**
     * What the error of the shared terms adds: the covariance of the mixture's parameters and then the common slopes.
     * That error is uncorrelated with the units' own estimates, since it comes from their residuals, and it moves each
     * by -(X'X)⁻¹X'Z times itself.
     */
    static Matrix ofShared(
            Units<Series> units, Weighing weighing, SharedTerms.Solved solved, Optimum optimum, BiasShift shift) {
        SlopeMixture mixture = optimum.mixture();
        SharedTerms shared = solved.terms();
        boolean replaced = weighing.errors().design().isReplaced();
        boolean repooled = replaced || shift.pooling().equal();
        int count = mixture.count();
        int terms = shared.estimate().rows();
        Totals<Sum> totals = units.mapPartitions(input -> Iterators.chunks(input, 1_024))
                .total((sums, block) -> {
                    var posterior = new UnitPosterior(mixture);
                    var derivatives = new Derivatives(posterior);
                    Matrix sensitivity = sums.cells(Sum.SENSITIVITY, 0, count, terms);
                    double[] squares = sums.cells(Sum.SHARED, 0, terms, terms).data();
                    for (Series series : block) {
                        WhiteRegression first = weighing.errors().whiten(series);
                        WhiteRegression unit =
                                replaced ? weighing.corrections().get(0).whiten(series) : first;
                        double weight = weighing.errors().weighted(first).weight();
                        double leverage = Math.min(0.9, weight / solved.weight());
                        Vectors.addOuter(
                                squares,
                                weight * weight / Math.pow(1 - leverage, 2),
                                shared.load(unit, unit.residuals()));
                        if (Weighing.canSteer(first)) {
                            Evidence evidence = weighing.of(first)
                                    .withTraits(weighing.traits().apply(series));
                            posterior.weigh(evidence);
                            Matrix response = repooled
                                    ? shift.response(
                                            posterior,
                                            replaced ? 1 : 0,
                                            Evidence.of(unit, first, weighing.errors(), weighing.scale()))
                                    : response(derivatives, evidence, mixture);
                            sensitivity.accumulate(
                                    weighing.weight(series), response.times(moves(shared, unit, weighing.scale())));
                        }
                    }
                });
        Matrix effect = Matrix.zeros(count + shared.common(), terms);
        effect.place(0, 0, (repooled ? Matrix.identity(count) : optimum.bread()).times(totals.matrix(Sum.SENSITIVITY)));
        effect.place(count, 0, Matrix.of(shared.common(), terms, (a, b) -> a == b ? 1 : 0));
        return solved.normal()
                .solve(effect.transpose())
                .transpose()
                .sandwich(totals.matrix(Sum.SHARED).mirrored());
    }

    /** How the unit's score moves as its estimate falls: as it would if every centre rose. */
    private static Matrix response(Derivatives derivatives, Evidence unit, SlopeMixture mixture) {
        Matrix hessian = Matrix.zeros(mixture.count(), mixture.count());
        derivatives.add(unit, hessian.data());
        return Matrix.of(mixture.count(), mixture.size(), (row, j) -> {
            double sum = 0;
            for (int cell = j; cell < mixture.sharesAt(); cell += mixture.size()) {
                sum += hessian.get(Math.max(row, cell), Math.min(row, cell));
            }
            return sum;
        });
    }

    /** (X'X)⁻¹X'Z, in the mixture's scale. */
    private static Matrix moves(SharedTerms shared, WhiteRegression unit, double[] scale) {
        double[][] x = unit.net().x();
        Matrix loads = Matrix.zeros(x.length, shared.estimate().rows());
        for (int j = 0; j < x.length; j++) {
            loads.place(j, 0, new Matrix(1, loads.columns(), shared.load(unit, x[j])));
        }
        Matrix moves = unit.gram().solve(loads);
        return Matrix.of(moves.rows(), moves.columns(), (j, term) -> moves.get(j, term) * scale[j]);
    }
}
