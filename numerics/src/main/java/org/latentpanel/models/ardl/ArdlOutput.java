package org.latentpanel.models.ardl;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Distributions;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.models.Estimated;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.Table;
import org.latentpanel.results.Tables;
import org.latentpanel.results.TextTable;
import org.latentpanel.results.UnitTable;
import org.latentpanel.results.description.Convergence;
import org.latentpanel.results.description.Description;
import org.latentpanel.results.description.MeanGroups;
import org.latentpanel.results.prediction.Parameters;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.Coefficient;
import org.latentpanel.statistics.inference.Estimates;

/** What the ARDL model says and saves. */
record ArdlOutput(
        ArdlModel model,
        Groups groups,
        Units<PooledMeanGroup.Unit> units,
        PooledMeanGroup.Result fit,
        Adjustment adjustment)
        implements Estimated.WithMeans {
    private static final double REJECTS = 0.01;

    private enum Sum {
        UNITS,
        SPEEDS,
        SQUARES,
        IDLE,
        AVERAGED,
        OWN,
        APART
    }

    @Override
    public Estimates estimates() {
        return fit.estimates();
    }

    @Override
    public MeanGroups meanGroups() {
        return MeanGroups.of(groups, units.map(unit -> unit.own().longRun()));
    }

    @Override
    public List<Verdict.Doubt> doubts() {
        return Verdict.Doubt.raised(Map.of(Verdict.Doubt.SPURIOUS, adjustment.isDoubtful()));
    }

    private static boolean isAveraged(PooledMeanGroup.Unit unit) {
        return unit.used() && Double.isFinite(unit.own().longRun().norm());
    }

    @Override
    public Description describe(Convergence convergence) {
        List<Matrix> maxima = fit.maxima();
        boolean corrects = model.options().shared().correction() == BiasCorrection.JACKKNIFE;
        Totals<Sum> totals = units.total((sums, unit) -> {
            int k = unit.group();
            sums.add(Sum.IDLE, unit.own().adjusts() ? 0 : 1);
            if (unit.used()) {
                double speed = corrects
                        ? unit.correctedSpeed(maxima.get(k))
                        : unit.whole().at(maxima.get(k)).speed();
                sums.add(Sum.UNITS, k, 1);
                sums.add(Sum.SPEEDS, k, speed);
                sums.add(Sum.SQUARES, k, speed * speed);
            }
            if (isAveraged(unit)) {
                sums.add(Sum.AVERAGED, k, 1);
                sums.add(Sum.OWN, k, unit.own().longRun());
            }
        });
        ArdlOptions options = model.options();
        Table hausman = hausman(totals);
        long size = model.panel().sample().units();
        return Description.NONE
                .fact(
                        "Estimator",
                        "pooled mean group, of the long-run coefficients"
                                + (corrects ? ", with the half-panel correction" : ""))
                .fact("Lags", model.form().lags() + " of each variable" + (options.given() ? "" : ", chosen by BIC"))
                .fact("Log likelihood", TextTable.fixed(fit.logLikelihood(), 4))
                .fact(
                        "Adjustment",
                        Text.format(
                                "%,d of %s show none (t above -1), and are left out of the mean group estimate;"
                                        + " the test of a long run has z = %.1f",
                                totals.count(Sum.IDLE), Text.count(size, "unit"), adjustment.statistic()))
                .warnIf(
                        adjustment.isDoubtful(),
                        Warning.Cause.LEVELS,
                        "The units adjust little more than random walks would seem to, so there may be no long"
                                + " run. Fit --model linear to the variables' changes, written as diff(...).")
                .warnIf(
                        !fit.estimates().converged(),
                        Warning.Cause.CONVERGENCE,
                        "The long-run coefficients were still moving at --max-iterations. Raise it, or try"
                                + " fewer groups.")
                .warnIf(
                        Arrays.stream(hausman.numbers("p_value")).anyMatch(p -> p < REJECTS / groups.count()),
                        "Hausman's test finds that the pooled and the mean group estimates differ. The units' long runs"
                                + " then differ, and the pooled estimate is that of the precise ones. Report both.")
                .with(speeds(totals))
                .with(hausman)
                .with(byUnit(size));
    }

    private Table speeds(Totals<Sum> totals) {
        return Tables.estimates(
                "speeds",
                Arrays.stream(groups.numbering().rising())
                        .mapToObj(k -> {
                            double count = totals.number(Sum.UNITS, k);
                            double mean = totals.number(Sum.SPEEDS, k) / count;
                            return Coefficient.of(
                                    groups.numbering().of(k),
                                    "speed",
                                    mean,
                                    (totals.number(Sum.SQUARES, k) / count - mean * mean) / (count - 1),
                                    Math.max(1, count - 1),
                                    Coefficient.Others.NONE,
                                    model.options().shared().level());
                        })
                        .toList());
    }

    /**
     * Hausman's (1978) test between the two estimates, both without a correction for bias. The variance of their
     * difference is summed from each unit's influence on both, since the difference of their variances is often not
     * positive.
     */
    private Table hausman(Totals<Sum> totals) {
        List<Matrix> maxima = fit.maxima();
        List<Cholesky> curvatures = fit.curvatures();
        int size = model.form().size();
        double[] counts = IntStream.range(0, groups.count())
                .mapToDouble(k -> totals.number(Sum.AVERAGED, k))
                .toArray();
        List<Matrix> means =
                Lists.of(groups.count(), k -> totals.cells(Sum.OWN, k, size, 1).times(1 / counts[k]));
        Totals<Sum> apart = units.filter(PooledMeanGroup.Unit::used).total((sums, unit) -> {
            int k = unit.group();
            Profile.Point point = unit.whole().at(maxima.get(k));
            Matrix pooled = PooledMeanGroup.influence(curvatures.get(k), point, point.score());
            sums.add(
                    Sum.APART,
                    k,
                    (isAveraged(unit)
                                    ? pooled.plus(
                                            -1 / (counts[k] - 1),
                                            unit.own().longRun().minus(means.get(k)))
                                    : pooled)
                            .outer());
        });
        return new Table(
                "hausman",
                Column.of("group:integer statistic df:integer p_value"),
                Arrays.stream(groups.numbering().rising())
                        .mapToObj(k -> {
                            Matrix distance = means.get(k).minus(maxima.get(k));
                            double statistic = counts[k] > size + 1
                                    ? distance.dot(Cholesky.of(apart.matrix(Sum.APART, k))
                                            .solve(distance))
                                    : Double.NaN;
                            return Line.of(
                                    groups.numbering().of(k),
                                    statistic,
                                    size,
                                    Distributions.upperF(statistic / size, size, Math.max(1, counts[k] - 1)));
                        })
                        .toList());
    }

    private UnitTable byUnit(long size) {
        List<Matrix> maxima = fit.maxima();
        return new UnitTable(
                "adjustment",
                Column.of("unit:text speed statistic own_speed own_statistic adjusts:flag"),
                units.map(unit -> {
                    Profile.Point point = unit.whole().at(maxima.get(unit.group()));
                    return Line.of(
                            unit.id(),
                            point.speed(),
                            point.statistic(),
                            unit.own().speed(),
                            unit.own().statistic(),
                            unit.own().adjusts() ? 1 : 0);
                }),
                size);
    }

    @Override
    public Parameters parameters() {
        return Parameters.of(model.form().within(), model.form().within());
    }
}
