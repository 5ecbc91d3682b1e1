package org.latentpanel.models.factors;

import java.util.List;
import org.latentpanel.Text;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.Reduction;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.factors.FactorRegression;
import org.latentpanel.statistics.factors.Factors;
import org.latentpanel.statistics.factors.QuasiLikelihood;
import org.latentpanel.statistics.inference.Estimates;

/**
 * The steps that the models {@code y_it = β_i'x_it + λ_i'f_t + u_it} share: units are classified with given factors f
 * projected out, and the groups' slopes are then estimated together with new ones.
 *
 * @param net balanced, and net of the effects that {@code within} removed
 * @param names of the coefficients
 * @param power of T in the divisor of a unit's loss
 */
public record BesideFactors(
        Panel net, Within within, List<String> names, int power, FactorRegression regression, Factors factors) {
    private static final double START_TOLERANCE = 3e-3;

    public BesideFactors with(Factors others) {
        return new BesideFactors(net, within, names, power, regression, others);
    }

    public Reduction reduction() {
        return reduction(net, within.effects(), factors, power, names);
    }

    /** A unit's regression net of its effects and the factors. */
    public static Reduction reduction(Panel panel, Effects effects, Factors factors, int power, List<String> names) {
        Fn<Series, NetSeries> rows = unprojected(panel, effects, factors);
        String removed = effects.description() + " and " + Text.count(factors.count(), "factor");
        return Reduction.ofLeastSquares(series -> rows.apply(series).projected(), power, names, removed);
    }

    /** The same with its orthonormal nuisance still in the series. */
    public static Fn<Series, NetSeries> unprojected(Panel panel, Effects effects, Factors factors) {
        Projection all = factors.withEffects(effects);
        int[] periods = panel.periods();
        return series -> new NetSeries(
                series.id(),
                series.periods(),
                series.outcome(),
                series.regressors(),
                (series.length() == periods.length ? all : all.onRows(series.slots(periods))).basis());
    }

    public FactorRegression.Result estimate(Groups groups) {
        return regression.estimate(
                groups.steering(),
                groups.count() == 1 ? bestStart(groups.minimisers().get(0)) : groups.minimisers());
    }

    /** One slope for all fits badly and converges slowly, so a large panel takes its first steps on a sample. */
    public Estimates pool(Groups single) {
        List<Matrix> start = bestStart(single.losses().pooled().minimiser());
        if (net.isLarge()) {
            Units<Member> pilot = net.pilot(regression.limits().seed()).map(Member::pooled);
            start = regression.estimate(pilot, start).estimates().usable();
        }
        return regression.estimate(single.steering(), start).estimates();
    }

    /** One slope for all can have false minima. */
    private List<Matrix> bestStart(Matrix own) {
        var likelihood = new QuasiLikelihood(
                regression.count(), START_TOLERANCE, regression.limits().most());
        long rank = Math.min(net.sample().units(), net.periods().length);
        return List.of(
                regression.count() == 0
                        ? own
                        : likelihood
                                .lowerThan(net.pilot(regression.limits().seed()), rank, own)
                                .orElse(own));
    }
}
