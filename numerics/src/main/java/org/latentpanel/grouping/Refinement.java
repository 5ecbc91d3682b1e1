package org.latentpanel.grouping;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.classo.Block;
import org.latentpanel.grouping.classo.Mixture;
import org.latentpanel.grouping.classo.MixtureCovariance;
import org.latentpanel.grouping.classo.MixtureFit;
import org.latentpanel.linalg.FixedPoint;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.Scale;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupEstimate;
import org.latentpanel.statistics.inference.GroupRegression;

/**
 * The groups and estimates of --refine mixture: a {@link Mixture} by maximum likelihood, from the C-Lasso's groups.
 *
 * @param covariance of the groups' coefficients, one group after another
 */
public record Refinement(Grouping grouping, List<Matrix> coefficients, Matrix covariance, boolean converged) {
    private static final double TOLERANCE_SHARE = 1e-2;

    private enum Sum {
        UNITS
    }

    static Refinement of(Units<Block> blocks, Mixture start, Grouping grouping, Search search, long units) {
        FixedPoint.End end = MixtureFit.solve(
                blocks,
                start,
                TOLERANCE_SHARE * search.iteration().tolerance(),
                search.iteration().most());
        Mixture fitted = start.at(end.point());
        Totals<Sum> sizes = blocks.total(
                (sums, block) -> fitted.assign(block).forEach(unit -> sums.add(Sum.UNITS, unit.group(), 1)));
        if (IntStream.range(0, fitted.groups()).anyMatch(k -> sizes.count(Sum.UNITS, k) == 0)) {
            throw new InputException(Text.format(
                    "--refine mixture leaves one of the %d groups without units, so they are not distinct. Ask for"
                            + " fewer with --groups.",
                    fitted.groups()));
        }
        int[] order = IntStream.range(0, fitted.groups())
                .boxed()
                .sorted(Comparator.<Integer>comparingLong(k -> -sizes.count(Sum.UNITS, k))
                        .thenComparingDouble(k -> fitted.centre(k)[0]))
                .mapToInt(Integer::intValue)
                .toArray();
        Mixture mixture = fitted.reordered(order);
        Scale scale = grouping.penalty().scale();
        return new Refinement(
                new Grouping(
                        grouping.penalty(),
                        grouping.trail(),
                        grouping.centres(),
                        grouping.rule(),
                        Arrays.stream(order).map(k -> grouping.order()[k]).toArray(),
                        mixture),
                Lists.of(order.length, k -> scale.toDataUnits(Matrix.vector(mixture.centre(k)))),
                MixtureCovariance.of(blocks, mixture, scale, units),
                end.converged());
    }

    /** @param plain least squares on the most probable groups, for their sizes, their fit and what they leave open */
    public Estimates estimates(Estimates plain) {
        int size = coefficients.get(0).rows();
        return new Estimates(
                Lists.of(coefficients.size(), k -> {
                    GroupEstimate hard = plain.groups().get(k);
                    Matrix own = covariance.block(k * size, k * size, size, size);
                    return hard.with(
                            coefficients.get(k).plus(0, hard.coefficients()),
                            own.times(hard.units() < GroupRegression.LEAST_CLUSTERS ? Double.NaN : 1),
                            Math.max(1, hard.units() - 1));
                }),
                covariance);
    }
}
