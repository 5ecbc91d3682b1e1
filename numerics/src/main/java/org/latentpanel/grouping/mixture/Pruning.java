package org.latentpanel.grouping.mixture;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Our own backward elimination, by BIC, of the variances in the groups' diagonal Ω_k. A spread in one slope of one
 * group then costs one parameter, and is not dearer than a further group.
 */
final class Pruning {
    /** Cells that are worth less than this go together; dearer ones go one at a time. */
    private static final double IDLE = 1;

    private Pruning() {}

    /** The mixture without its weakest cells; empty if every cell is worth the charge. */
    static Optional<SlopeMixture> step(List<Evidence> sample, SlopeMixture mixture, double charge) {
        if (mixture.spread().kind() != Spread.Kind.OWN) {
            return Optional.empty();
        }
        double[] losses = losses(sample, mixture);
        double least = Arrays.stream(losses).min().orElseThrow();
        int[] kept = IntStream.range(0, losses.length)
                .filter(a -> losses[a] > Math.max(IDLE, least))
                .map(a -> mixture.spread().cells()[a])
                .toArray();
        return least > charge
                ? Optional.empty()
                : Optional.of(SlopeMixture.of(mixture.centres(), mixture.shares(), Spread.own(kept), mixture::root));
    }

    /**
     * Twice the log likelihood lost when each cell ω is set to zero. That is a change of rank one: with c = 1 - ω P_jj,
     * the determinant of V + Ω shrinks by the factor c, and the distance q grows by ω u_j² / c.
     */
    private static double[] losses(List<Evidence> sample, SlopeMixture mixture) {
        int size = mixture.size();
        int[] cells = mixture.spread().cells();
        double[] losses = new double[cells.length];
        var posterior = new UnitPosterior(mixture);
        for (Evidence unit : sample) {
            posterior.weigh(unit);
            for (int a = 0; a < cells.length; a++) {
                int group = cells[a] / size;
                double chance = posterior.probability[group];
                if (chance > 0) {
                    double variance = Math.pow(mixture.parameters().get(mixture.spreadAt() + a), 2);
                    double left = Math.max(
                            1e-12, 1 - variance * posterior.precision(group).cells[cells[a] % size * (size + 1)]);
                    double further = variance * posterior.pull[cells[a]] * posterior.pull[cells[a]] / left;
                    double power = unit.freedom() + unit.rank();
                    double ratio =
                            Math.pow(1 + further * posterior.weight[group] / power, -power / 2) / Math.sqrt(left);
                    losses[a] -= 2 * Math.log(Math.max(Double.MIN_NORMAL, 1 - chance + chance * ratio));
                }
            }
        }
        return losses;
    }
}
