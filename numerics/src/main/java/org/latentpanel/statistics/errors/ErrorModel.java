package org.latentpanel.statistics.errors;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.NetSeries;

/**
 * The default method's model of the errors, our own and fitted to the panel by empirical Bayes. Unit i's are
 * autoregressive, with ρ_i from {@link Persistence} and σ_i² from {@link Variances}. Its GLS estimate is then
 * {@code b_i ~ t(β_i, σ_i² (X'X)⁻¹)} in whitened variables, with that scale enlarged by the {@link Inflation}.
 */
public record ErrorModel(
        UnitDesign design, Persistence persistence, Variances variances, Inflation inflation, SharedTerms shared)
        implements Serializable {
    /** The shared terms need the units' weights, and the weights need the shared terms. */
    private static final int ROUNDS = 2;

    /** @param sample of units without outlying cells */
    public static ErrorModel of(UnitDesign design, List<Series> sample) {
        return of(design, sample, Persistence::ofEitherOrder);
    }

    /** With errors that are at most AR(1), as the checks of the published procedure take them. */
    public static ErrorModel ofFirstOrder(UnitDesign design, List<Series> sample) {
        return of(design, sample, units -> Persistence.of(units, 0));
    }

    private static ErrorModel of(UnitDesign design, List<Series> sample, Function<List<NetSeries>, Persistence> fit) {
        Inflation none = Inflation.none(design.size());
        var model = new ErrorModel(design, Persistence.NONE, new Variances(1, 1), none, SharedTerms.zero(design));
        List<NetSeries> units = Lists.map(sample, model::regression);
        List<WhiteRegression> white = List.of();
        for (int round = 0; round < (design.hasSharedTerms() ? ROUNDS : 1); round++) {
            if (design.hasSharedTerms()) {
                ErrorModel known = model;
                List<SharedTerms.Weighted> weighted = round == 0
                        ? Lists.map(units, unit -> new SharedTerms.Weighted(known.whiten(unit), 1))
                        : Lists.map(white, known::weighted);
                model = model.with(model.shared
                        .refit(LocalEngine.sequential().slice(weighted, Integer.MAX_VALUE))
                        .terms());
            }
            Persistence persistence =
                    design.isAutoregressive() ? fit.apply(Lists.map(units, model::withoutShared)) : Persistence.NONE;
            white = Lists.map(units, new ErrorModel(design, persistence, model.variances, none, model.shared)::whiten);
            model = new ErrorModel(design, persistence, Variances.of(white), none, model.shared);
        }
        if (design.errors() == UnitDesign.Errors.UNWHITENED) {
            white = Lists.map(units, model.with(UnitDesign.Errors.AUTOREGRESSIVE)::whiten);
        }
        return new ErrorModel(
                design,
                model.persistence,
                model.variances,
                Inflation.of(white, design.size(), model.variances),
                model.shared);
    }

    public ErrorModel with(SharedTerms others) {
        return new ErrorModel(design, persistence, variances, inflation, others);
    }

    public ErrorModel with(UnitDesign.Errors others) {
        return new ErrorModel(design.with(others), persistence, variances, inflation, shared);
    }

    /** With the units' variances enlarged by the excess variance between their half-sample estimates. */
    public ErrorModel with(Halves halves) {
        return new ErrorModel(design, persistence, variances, new Inflation(inflation.root(), halves.noise()), shared);
    }

    /** The regression in which ρ is estimated. */
    public NetSeries withoutShared(NetSeries unit) {
        return withoutCommon(shared.removeFrom(unit, design.size()));
    }

    private NetSeries withoutCommon(NetSeries rest) {
        return design.common() == 0
                ? rest
                : new NetSeries(
                        rest.id(),
                        rest.periods(),
                        rest.y(),
                        Vectors.concat(
                                Arrays.copyOf(rest.x(), design.size()),
                                Arrays.copyOfRange(rest.x(), design.size() + design.common(), rest.x().length)),
                        rest.nuisance());
    }

    /** The unit's regression on its rows without outlying cells, before whitening. */
    public NetSeries regression(Series series) {
        return design.regression().apply(Weights.relative(series.withoutGrossRows()));
    }

    /**
     * Removes the shared terms, estimates the unit's ρ, and applies its {@link Whitening} in {@link WhiteRegression}.
     * A unit that fits without error on its own, as when its outcome never changes, keeps the shared terms in. Net of
     * them it would have errors that vanish as they do, and would draw them to zero.
     */
    WhiteRegression whiten(NetSeries unit) {
        if (design.hasSharedTerms()) {
            WhiteRegression alone = WhiteRegression.of(unit, design, Autoregression.NONE);
            if (alone.isExact()) {
                return alone;
            }
        }
        NetSeries rest = shared.removeFrom(unit, design.size());
        if (persistence.spread() == 0 || unit.y().length == 0) {
            return WhiteRegression.of(rest, design, Autoregression.NONE);
        }
        var summed = new RestrictedLikelihood(withoutCommon(rest), persistence.second());
        return WhiteRegression.of(rest, design, persistence.of(summed), summed);
    }

    Autoregression errorsOf(NetSeries unit) {
        return persistence.of(withoutShared(unit));
    }

    public WhiteRegression whiten(Series series) {
        return whiten(regression(series));
    }

    /** The regression on one of the unit's {@link Halves}, with the errors of the whole. */
    WhiteRegression whiten(Series series, boolean first, WhiteRegression whole) {
        NetSeries half = design.regression().apply(Halves.part(Weights.relative(series), first));
        return WhiteRegression.of(shared.removeFrom(half, design.size()), design, whole.errors());
    }

    /** The unit's static regression on all its rows, net of the shared terms; NaN where it identifies no slope. */
    public Matrix leastSquares(Series series) {
        NetSeries unit = shared.removeFrom(design.regression().apply(Weights.relative(series)), design.size());
        var bare = new NetSeries(
                unit.id(),
                unit.periods(),
                unit.y(),
                Arrays.copyOf(unit.x(), design.size() + design.common()),
                unit.nuisance());
        WhiteRegression fit = WhiteRegression.of(bare, design.with(UnitDesign.Errors.WHITE), Autoregression.NONE);
        return fit.gram().maskUnidentified(fit.own());
    }

    public double variance(WhiteRegression unit) {
        return variances.moderated(unit);
    }

    /** @param whole the regression whose variance is the unit's, where {@code unit} is a part of it */
    public OwnEstimate estimate(WhiteRegression unit, WhiteRegression whole) {
        return new OwnEstimate(
                unit.own(), inflation.applyTo(unit).transpose().outer().times(1 / variance(whole)), freedom(whole));
    }

    /** A unit that fits without error would outweigh all others, and gets no weight. */
    public SharedTerms.Weighted weighted(WhiteRegression unit) {
        return new SharedTerms.Weighted(unit, unit.isExact() ? 0 : 1 / variance(unit));
    }

    /** The period effects and common slopes, from all these units. */
    public SharedTerms.Solved solveShared(Units<Series> units) {
        return shared.refit(units.map(series -> weighted(whiten(series))));
    }

    /** The error model of a regression that corrects for bias, and its period effects and common slopes, if any. */
    public record Corrected(ErrorModel errors, Optional<SharedTerms.Solved> shared) {}

    /** Completes a correction's model on all units, each of which keeps the weight that it has in this one. */
    public Corrected corrected(ErrorModel correction, Units<Series> units) {
        var other = new ErrorModel(correction.design, correction.persistence, variances, inflation, correction.shared);
        if (!design.hasSharedTerms()) {
            return new Corrected(other, Optional.empty());
        }
        SharedTerms.Solved solved = other.shared.refit(units.map(series -> new SharedTerms.Weighted(
                other.whiten(series), weighted(whiten(series)).weight())));
        return new Corrected(other.with(solved.terms()), Optional.of(solved));
    }

    /** Of the t distribution of the unit's estimate. */
    public double freedom(WhiteRegression unit) {
        return design.errors() == UnitDesign.Errors.TWO_STEP ? 3 : variances.freedom(unit);
    }
}
