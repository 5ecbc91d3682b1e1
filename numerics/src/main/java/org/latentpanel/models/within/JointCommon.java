package org.latentpanel.models.within;

import java.util.List;
import org.latentpanel.Progress;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Iteration;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.Grouping;
import org.latentpanel.grouping.classo.Block;
import org.latentpanel.grouping.classo.Penalty;
import org.latentpanel.grouping.classo.Solver;
import org.latentpanel.grouping.classo.Trail;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.UnitLoss;
import org.latentpanel.statistics.Within;

/**
 * Minimises the penalised objective over the common coefficients too (Su, Shi and Phillips, 2016, equation 2.19; Su,
 * Wang and Jin, 2017, equation 5.2), by turns: the C-Lasso given them, and least squares given the units' penalised
 * estimates.
 */
final class JointCommon {

    private JointCommon() {}

    /** At the K and λ of {@code grouping}. */
    static WithinRegression minimise(WithinRegression start, Grouping grouping, Iteration limits) {
        Panel panel = start.estimator().panel();
        Within whole = Within.of(panel, start.within().effects());
        Penalty penalty = grouping.penalty();
        int size = start.estimator().size();
        WithinRegression current = start;
        Trail trail = grouping.trail();
        for (int round = 0; round < limits.most(); round++) {
            Fn<Series, UnitLoss> loss = current.reduction().loss();
            Units<Block> blocks = Block.cached(panel.units().map(loss), penalty);
            Trail solved = new Solver(limits.tolerance(), limits.most(), Progress.SILENT)
                    .solve(blocks, List.of(Trail.from(trail.lambda(), trail.latest())))
                    .get(0)
                    .trail();
            Units<Matrix> slopes =
                    blocks.flatMap(block -> block.estimates(solved).iterator());
            Moments rest = Moments.sum(
                    panel.units().zip(slopes, (series, own) -> {
                        Series net = whole.apply(series);
                        return Moments.of(
                                        net.residuals(penalty.scale().toDataUnits(own)),
                                        net.variables(1 + size, net.values().length))
                                .times(1.0 / net.length());
                    }),
                    moments -> moments);
            blocks.release();
            double moved = rest.gram().quadratic(rest.minimiser().minus(current.common()));
            current = current.withCommon(rest.minimiser());
            trail = solved;
            if (moved <= Math.pow(limits.tolerance(), 2) * rest.minimum()) {
                break;
            }
        }
        return current;
    }
}
