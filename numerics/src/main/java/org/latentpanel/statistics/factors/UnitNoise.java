package org.latentpanel.statistics.factors;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.errors.Autoregression;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.errors.Variances;
import org.latentpanel.statistics.errors.WhiteRegression;

/**
 * Each unit's error variance beside the factors, for weights of 1/σ_i², which are our own addition. Principal
 * components follow the largest variances, so a unit that is much noisier than the rest would pass for a factor.
 *
 * <p>The first weights are the inverse total variances, under which no unit can stand out. Then the factors are
 * counted, and the variances taken from what they leave, in turn. Each is shrunk towards the panel's (Smyth, 2004),
 * since a unit with a great weight would draw a factor to itself, and so get a greater one.
 *
 * @param slopes null if each unit has its own
 * @param nuisance the span of the factors and of a unit's own effects
 */
public record UnitNoise(@Nullable Matrix slopes, Projection nuisance, Variances variances, double typical)
        implements Serializable {
    private static final int ROUNDS = 3;

    /** A smaller shape is a standard deviation of ln σ_i above 0.3. */
    private static final double UNEQUAL = 3.25;

    /**
     * Empty if the units are about equally noisy.
     *
     * @param net balanced, and net of the effects
     * @param units those of the whole panel, for the criterion
     * @param pooled whether all units have the same slopes
     */
    public static Optional<UnitNoise> of(List<Series> net, long units, Effects effects, int most, boolean pooled) {
        int periods = net.get(0).length();
        var none = new Factors(new double[0][], new double[periods]);
        UnitNoise noise = fitted(net, none.withEffects(effects), pooled, series -> 1);
        for (int round = 0; round < ROUNDS; round++) {
            UnitNoise known = noise;
            Factors all = Factors.of(
                    LocalEngine.sequential()
                            .slice(net, Integer.MAX_VALUE)
                            .map(series -> Vectors.scaled(
                                    residuals(series, known.slopes, known.nuisance), Math.sqrt(known.weight(series)))),
                    most);
            Factors kept = all.leading(all.choose(most, Factors.baiNgPenalty(units, periods)));
            noise = fitted(net, kept.withEffects(effects), pooled, known::weight);
        }
        return Optional.of(noise).filter(found -> found.variances.shape() < UNEQUAL);
    }

    private static UnitNoise fitted(
            List<Series> net, Projection nuisance, boolean pooled, ToDoubleFunction<Series> weight) {
        Matrix slopes = !pooled
                ? null
                : Moments.ofProducts(net.stream()
                                .map(series -> Moments.of(
                                                nuisance.residual(series.outcome()),
                                                nuisance.residuals(series.regressors()))
                                        .times(weight.applyAsDouble(series))
                                        .products())
                                .reduce(Matrix::plus)
                                .orElseThrow())
                        .minimiser();
        List<WhiteRegression> fits = Lists.map(net, series -> fit(series, slopes, nuisance));
        Variances variances = Variances.of(fits);
        return new UnitNoise(
                slopes,
                nuisance,
                variances,
                Vectors.median(fits.stream().mapToDouble(variances::moderated).toArray()));
    }

    /** With the factors still in them. */
    private static double[] residuals(Series net, @Nullable Matrix slopes, Projection nuisance) {
        return slopes != null ? net.residuals(slopes) : UnitSlopes.residuals(net, nuisance);
    }

    private static WhiteRegression fit(Series net, @Nullable Matrix slopes, Projection nuisance) {
        var unit = new NetSeries(
                net.id(), net.periods(), residuals(net, slopes, nuisance), new double[0][], nuisance.basis());
        return WhiteRegression.of(unit, UnitDesign.of(unused -> unit, 0, UnitDesign.Errors.WHITE), Autoregression.NONE);
    }

    /** One for a typical unit. A unit that fits without error gets that too. */
    public double weight(Series net) {
        WhiteRegression fit = fit(net, slopes, nuisance);
        return fit.hasResiduals() ? typical / variances.moderated(fit) : 1;
    }
}
