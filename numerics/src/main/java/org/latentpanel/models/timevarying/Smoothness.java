package org.latentpanel.models.timevarying;

import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.exec.Totals;
import org.latentpanel.linalg.Distributions;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Within;

/**
 * Our own score test that the splines have too few knots: {@code Σ (Σ_i s_it)² / Σ_i s_it²} over groups, periods and
 * curves, with s_it = x_it û_it, against a χ² on the number of those cells less the coefficients.
 */
final class Smoothness {
    private static final double LEVEL = 0.001;

    private enum Sum {
        SCORES,
        SQUARES
    }

    private Smoothness() {}

    static boolean isTooStiff(Curves fit, Within within) {
        Panel panel = fit.panel();
        Sieve sieve = fit.sieve();
        int[] periods = panel.periods();

        List<Matrix> coefficients = fit.estimates().usable();
        int curves = sieve.curves(panel.regressors()).size();
        Totals<Sum> totals = panel.units()
                .zip(fit.groups().assignments(), (series, assignment) -> new Member(series, assignment.group()))
                .total((sums, member) -> {
                    Series net = within.apply(sieve.expand(member.series()), member.group());
                    double[] residuals = net.residuals(coefficients.get(member.group()));
                    double[][] x = member.series().regressors();
                    Matrix scores = sums.cells(Sum.SCORES, member.group(), periods.length, curves);
                    Matrix squares = sums.cells(Sum.SQUARES, member.group(), periods.length, curves);
                    double[] roots = Weights.roots(net);
                    int[] slots = net.slots(periods);
                    for (int t = 0; t < slots.length; t++) {
                        for (int j = 0; j < curves; j++) {
                            double score = residuals[t] * (j < x.length ? x[j][t] : roots[t]);
                            scores.add(slots[t], j, score);
                            squares.add(slots[t], j, score * score);
                        }
                    }
                });
        double[] ratios = IntStream.range(0, coefficients.size())
                .boxed()
                .flatMapToDouble(group -> IntStream.range(0, periods.length * curves)
                        .mapToDouble(cell ->
                                Math.pow(totals.matrix(Sum.SCORES, group).get(cell), 2)
                                        / totals.matrix(Sum.SQUARES, group).get(cell)))
                .filter(Double::isFinite)
                .toArray();
        int freedom = Math.max(
                1,
                ratios.length
                        - coefficients.size() * sieve.size(panel.regressors().size()));
        return Distributions.upperF(Vectors.sum(ratios) / freedom, freedom, Double.POSITIVE_INFINITY) < LEVEL;
    }
}
