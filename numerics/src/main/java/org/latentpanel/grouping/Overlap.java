package org.latentpanel.grouping;

import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.classo.Assignment;
import org.latentpanel.grouping.classo.Block;
import org.latentpanel.grouping.classo.Mixture;
import org.latentpanel.grouping.classo.MixtureFit;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.Moments;

/**
 * The cost of taking the groups as given, by our own measure: a {@link Mixture} is fitted to the units' own estimates,
 * and each group's estimate on its assigned units is compared with that on all units weighted by their probabilities.
 *
 * @param misclassified the expected share of units in a wrong group
 * @param bias for each group, how far taking the groups as given moves its coefficients, in the data's units
 */
public record Overlap(double misclassified, List<Matrix> bias) {
    private enum Sum {
        UNITS,
        WRONG,
        SOFT,
        HARD
    }

    static Overlap of(Units<Block> blocks, Mixture mixture, Grouping grouping, long key) {
        int width = Moments.width(mixture.size());
        Totals<Sum> totals = blocks.total((sums, block) -> {
            List<Assignment> assignments = grouping.assign(block, key);
            Mixture.Posterior posterior = mixture.new Posterior(block);
            sums.add(Sum.UNITS, block.units());
            for (int unit = 0; unit < block.units(); unit++) {
                posterior.weigh(unit);
                int group = assignments.get(unit).group();
                sums.add(Sum.WRONG, 1 - posterior.probability[group]);
                for (int k = 0; k < mixture.groups(); k++) {
                    double precision = posterior.precision[k];
                    block.addMoments(
                            unit,
                            posterior.probability[k] * precision,
                            sums.cells(Sum.SOFT, k, width, 1).data());
                    block.addMoments(
                            unit,
                            k == group ? precision : 0,
                            sums.cells(Sum.HARD, k, width, 1).data());
                }
            }
        });
        return new Overlap(
                totals.number(Sum.WRONG) / totals.number(Sum.UNITS),
                Lists.of(
                        mixture.groups(),
                        k -> grouping.penalty()
                                .scale()
                                .toDataUnits(MixtureFit.centre(totals.matrix(Sum.HARD, k), mixture.centre(k))
                                        .minus(MixtureFit.centre(totals.matrix(Sum.SOFT, k), mixture.centre(k))))));
    }
}
