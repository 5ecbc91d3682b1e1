package org.latentpanel.results.prediction;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.exec.Fn;
import org.latentpanel.grouping.classo.Assignment;
import org.latentpanel.grouping.mixture.Membership;
import org.latentpanel.linalg.Belief;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Distributions;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.results.SavedState;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.errors.ErrorModel;
import org.latentpanel.statistics.errors.Persistence;
import org.latentpanel.statistics.errors.UnitDesign;

/**
 * Forecasts from a model that is linear in its regressors. A unit's slopes are its shrunken ones under the default
 * method, blended with {@link RandomSlopes}. Otherwise they are the groups', each weighed by its share and by the
 * unit's likelihood there.
 */
public final class LinearForecaster implements Forecaster {
    private static final long serialVersionUID = 1L;

    private final Population population;
    private final @Nullable Membership membership;
    private final List<Belief> centreErrors;
    private final @Nullable RandomSlopes random;
    private final Effects effects;
    private final List<List<PeriodEffects>> periodEffects;
    private final Form form;
    private final double level;
    private final ConcurrentHashMap<Double, Double> criticalValues = new ConcurrentHashMap<>();

    /**
     * How the reported coefficients enter a unit's rows.
     *
     * @param regression of a unit in a group, on the reported coefficients
     * @param onRegressors turns a belief in those into one in the slopes on all the unit's regressors, if it can
     */
    public record Form(
            Fn.Two<Series, Integer, NetSeries> regression, Fn.Two<Series, Belief, Optional<Belief>> onRegressors)
            implements Serializable {}

    public LinearForecaster(SavedState state, Optional<Membership> rule, Form form, double level) {
        this.form = form;
        this.level = level;
        population = Population.open(state);
        membership = rule.orElse(null);
        random = RandomSlopes.open(state).orElse(null);
        centreErrors = rule.map(found -> Lists.of(found.order().length, k -> {
                    Belief reported = population
                            .coefficients()
                            .get(k)
                            .part(0, found.mixture().size());
                    return new Belief(
                            reported.mean()
                                    .minus(found.weighing()
                                            .toDataUnits(found.mixture().centre(found.order()[k]))),
                            reported.covariance());
                }))
                .orElse(List.of());
        Within within = state.within().byGroup();
        effects = within.effects().ownPart();
        int groups = state.numbers().length;
        // Those of the pooled fit come last: the groups' period means together, in their shares.
        periodEffects = Lists.of(
                groups + 1,
                k -> k < groups
                        ? PeriodEffects.of(within, k, state.coefficients().get(k))
                        : PeriodEffects.of(within.pooled(population.shares()), 0, population.pooled()));
    }

    private LinearOutlook.Setting setting(Series history, int group, Persistence persistence) {
        List<PeriodEffects> own = periodEffects.get(group);
        return new LinearOutlook.Setting(
                effects,
                own.isEmpty() ? PeriodEffects.NONE : own.get(history.tags().category()),
                persistence,
                population.variances(),
                persistence.spread() > 0 ? population.wander() : 0,
                freedom ->
                        criticalValues.computeIfAbsent(freedom, unused -> Distributions.criticalValue(level, freedom)));
    }

    @Override
    public Optional<Outlook> outlook(Series history, Slopes kind) {
        if (history.length() == 0) {
            return kind == Slopes.GROUPS ? ofNewUnit(history) : Optional.empty();
        }
        Population.Unit unit = kind == Slopes.GROUPS
                ? blended(history, placed(history), random)
                : new Population.Unit(
                        periodEffects.size() - 1,
                        Belief.certain(kind == Slopes.POOLED ? population.pooled() : own(history)));
        return outlook(history, unit, kind == Slopes.GROUPS ? population.persistence() : Persistence.NONE)
                .map(Outlook.class::cast);
    }

    private Optional<LinearOutlook> outlook(Series history, Population.Unit unit, Persistence persistence) {
        LinearOutlook.Setting setting = setting(history, unit.group(), persistence);
        Series seen = history.keep(t -> setting.periodEffects().has(history.periods()[t]));
        return seen.length() < Math.max(1, effects.unitTerms())
                ? Optional.empty()
                : form.onRegressors.apply(seen, unit.belief()).map(slopes -> LinearOutlook.of(setting, seen, slopes));
    }

    /** A slope that the unit does not identify is the pooled one. */
    private Matrix own(Series history) {
        NetSeries net =
                form.regression.apply(Weights.apply(history), placed(history).group());
        return Moments.of(net.y(), net.x()).minimiserNear(population.pooled());
    }

    private double[] shares(Series history) {
        return history.knownGroup() != Series.NO_GROUP
                ? IntStream.range(0, population.shares().length)
                        .mapToDouble(k -> k == history.knownGroup() ? 1 : 0)
                        .toArray()
                : membership != null ? membership.shares(history) : population.shares();
    }

    private Population.Unit placed(Series history) {
        Series weighted = Weights.apply(history);
        if (membership != null) {
            int group = membership.assign(weighted).group();
            Belief all = population.coefficients().get(group);
            int size = membership.mixture().size();
            return new Population.Unit(
                    group,
                    membership
                            .slopes(weighted, centreErrors)
                            .and(all.part(size, all.mean().rows() - size)));
        }
        double[] logs = shares(history).clone();
        // Persistent errors leave fewer independent rows.
        double rho = population.persistence().typical();
        for (int k = 0; k < logs.length && logs.length > 1; k++) {
            NetSeries net = form.regression.apply(weighted, k);
            double[] errors = net.residuals(population.coefficients().get(k).mean());
            logs[k] = Math.log(logs[k])
                    - Math.max(0, errors.length - net.nuisance().length)
                            * (1 - rho * rho)
                            / (1 + rho * rho)
                            / 2
                            * Math.log(Vectors.dot(errors, errors) + Double.MIN_NORMAL);
        }
        return new Population.Unit(
                Assignment.toLikeliest(logs).group(), Belief.mixtureByLogs(logs, population.coefficients()));
    }

    private Population.Unit blended(Series history, Population.Unit unit, @Nullable RandomSlopes other) {
        if (other == null || other.share() == 0) {
            return unit;
        }
        int size = other.prior().mean().rows();
        Belief all = unit.belief();
        Belief plain = other.posterior(evidence(history, unit, size))
                .and(all.part(size, all.mean().rows() - size));
        return new Population.Unit(
                unit.group(), Belief.mixture(new double[] {1 - other.share(), other.share()}, List.of(all, plain)));
    }

    /** On the first coefficients, net of the fit of the common ones. */
    private Moments evidence(Series history, Population.Unit unit, int size) {
        NetSeries net = form.regression.apply(Weights.apply(history), unit.group());
        double[][] common = Arrays.copyOfRange(net.x(), size, net.x().length);
        return RandomSlopes.evidence(new NetSeries(
                net.id(),
                net.periods(),
                Vectors.residuals(net.y(), common, unit.belief().mean().block(size, 0, common.length, 1)),
                Arrays.copyOf(net.x(), size),
                net.nuisance()));
    }

    /** A unit as its first three quarters place it. The last quarter tries what is learnt from them. */
    private record Trial(Series whole, Series early, Population.Unit unit) {}

    /**
     * The least-squares weight, between 0 and 1, of a change to the trials' forecasts: to those of the other outlook,
     * or without one by the recent mean residual.
     */
    private static double weight(
            List<Trial> trials,
            Function<Trial, Optional<LinearOutlook>> base,
            Function<Trial, Optional<LinearOutlook>> other) {
        double cross = 0;
        double squares = Double.MIN_NORMAL;
        double noise = 0;
        for (Trial trial : trials) {
            Series series = trial.whole;
            Optional<LinearOutlook> first = base.apply(trial);
            Optional<LinearOutlook> second = other.apply(trial);
            double own = 0;
            for (int t = trial.early.length(); first.isPresent() && t < series.length(); t++) {
                int row = t;
                double[] x = Arrays.stream(series.regressors())
                        .mapToDouble(column -> column[row])
                        .toArray();
                double value = first.get().index(series.periods()[t], x).value();
                double change = second.isPresent()
                        ? second.get().index(series.periods()[t], x).value() - value
                        : first.get().recent();
                own += change * (series.outcome()[t] - value);
                squares += change * change;
            }
            cross += own;
            noise += own * own;
        }
        // A weight that is within its standard error of zero is left at zero.
        return cross > Math.sqrt(noise) ? Math.min(1, cross / squares) : 0;
    }

    private RandomSlopes blend(List<Trial> trials, List<Population.Unit> units, int size) {
        RandomSlopes other =
                RandomSlopes.of(Lists.of(trials.size(), i -> evidence(trials.get(i).whole, units.get(i), size)));
        return new RandomSlopes(
                other.prior(),
                weight(
                        trials,
                        trial -> outlook(trial.early, trial.unit, Persistence.NONE),
                        trial -> outlook(trial.early, blended(trial.early, trial.unit, other), Persistence.NONE)));
    }

    /** Nothing is known of a new unit's trend, since its origin is the unit's own first period. */
    private Optional<Outlook> ofNewUnit(Series history) {
        if (population.units().isEmpty() || effects.unitTerms() > 1) {
            return Optional.empty();
        }
        double[] shares = shares(history);
        Belief mixed = Belief.mixture(shares, population.units());
        if (membership != null && membership.mixture().traits() > 0 && shares.length == 1) {
            // The shift turns the line around the point at which the units' lines agree best.
            Matrix shift = membership.traitShift(history);
            int terms = effects.unitTerms();
            Matrix along = mixed.covariance().block(0, terms, mixed.mean().rows(), shift.rows());
            mixed.mean()
                    .accumulate(
                            1,
                            along.times(Cholesky.of(along.block(terms, 0, shift.rows(), shift.rows()))
                                    .solve(shift)));
        }
        return Optional.of(LinearOutlook.ofNewUnit(
                setting(history, Assignment.toLikeliest(shares).group(), population.persistence()), history, mixed));
    }

    @Override
    public Map<String, Matrix> learn(List<Series> sample) {
        List<Population.Unit> units = new ArrayList<>();
        Map<String, NetSeries> rests = new HashMap<>();
        int terms = effects.unitTerms();
        // Shrunken slopes take up some of the errors. The restricted likelihood allows for that, if they are exogenous.
        int fitted = membership != null
                        && effects != Effects.CCE
                        && membership.weighing().errors().design().isAutoregressive()
                ? membership.mixture().size()
                : 0;
        List<Population.Unit> placed = Lists.map(sample, this::placed);
        List<Trial> trials = Lists.map(sample, series -> {
            Series early = series.rows(0, series.length() - series.length() / 4);
            return new Trial(series, early, placed(early));
        });
        RandomSlopes other = membership == null || sample.isEmpty()
                ? null
                : blend(trials, placed, membership.mixture().size());
        for (int i = 0; i < sample.size(); i++) {
            Series series = sample.get(i);
            Population.Unit unit = blended(series, placed.get(i), other);
            outlook(series, unit, Persistence.NONE).map(LinearOutlook::belief).ifPresent(belief -> {
                units.add(new Population.Unit(unit.group(), belief));
                NetSeries rest = setting(series, unit.group(), Persistence.NONE)
                        .rest(
                                series,
                                belief.mean().block(terms, 0, belief.mean().rows() - terms, 1));
                rests.put(series.id(), rest.withRegressors(fitted));
            });
        }
        Map<String, Matrix> learnt = new TreeMap<>(population.saved(units));
        learnt.putAll(other == null ? Map.of() : other.saved());
        if (!units.isEmpty()) {
            ErrorModel errors = ErrorModel.of(
                    UnitDesign.of(
                            series -> Objects.requireNonNull(rests.get(series.id())),
                            fitted,
                            UnitDesign.Errors.AUTOREGRESSIVE),
                    sample.stream()
                            .filter(series -> rests.containsKey(series.id()))
                            .toList());
            learnt.putAll(Population.saved(
                    errors,
                    weight(
                            trials,
                            trial ->
                                    outlook(trial.early, blended(trial.early, trial.unit, other), errors.persistence()),
                            trial -> Optional.empty())));
        }
        return learnt;
    }
}
