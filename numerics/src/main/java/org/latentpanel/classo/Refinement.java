package org.latentpanel.classo;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.FixedPoint;
import org.latentpanel.linalg.Matrix;

/**
 * The groups after --refine mixture.
 *
 * @param covariance of the groups' coefficients, one group after another
 */
public record Refinement(Grouping grouping, List<Matrix> coefficients, Matrix covariance, boolean converged) {
    private static final double TOLERANCE_SHARE = 1e-2;

    private enum Sum {
        UNITS
    }

    static Refinement of(Units<Block> blocks, Mixture start, Grouping grouping, Search search, long units) {
        FixedPoint.End end = MixtureFit.solve(blocks, start, TOLERANCE_SHARE * search.tolerance(), search.mostSweeps());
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
                IntStream.range(0, order.length)
                        .mapToObj(k -> scale.toDataUnits(Matrix.vector(mixture.centre(k))))
                        .toList(),
                MixtureCovariance.of(blocks, mixture, scale, units),
                end.converged());
    }
}
