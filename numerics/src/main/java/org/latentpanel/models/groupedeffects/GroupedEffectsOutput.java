package org.latentpanel.models.groupedeffects;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.latentpanel.Lists;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.grouping.DirectSearch;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.classo.Assignment;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.models.within.WithinOutput;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.Overview;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.Table;
import org.latentpanel.results.TextTable;
import org.latentpanel.results.description.Convergence;
import org.latentpanel.results.description.Description;
import org.latentpanel.results.prediction.Parameters;
import org.latentpanel.results.prediction.Predictor;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.UnitLoss;
import org.latentpanel.statistics.errors.LaggedOutcome;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupEstimate;
import org.latentpanel.statistics.inference.JointDesign;

/** What the model of grouped period effects says and saves. */
record GroupedEffectsOutput(GroupedEffectsModel model, Groups groups, PathEstimator.Result fit)
        implements Estimated.GivenGroup {
    private static final String PERIODS = "pathPeriods";
    private static final String PATHS = "paths";
    private static final String ASSIGNING = "assigning";
    private static final String FACTORS = "factors";

    @Override
    public Estimates estimates() {
        return fit.estimates();
    }

    @Override
    public List<Verdict.Doubt> doubts() {
        boolean wide = groups.assessment().isPresent()
                && GroupWidth.someIsWide(
                        groups.draw(
                                model.panel(),
                                Panel.PILOT,
                                model.estimator().options().iteration().seed()),
                        fit.rule());
        return wide ? List.of(Verdict.Doubt.WIDE_GROUPS) : List.of();
    }

    @Override
    public Optional<List<Matrix>> centres() {
        return Optional.of(Lists.map(
                groups.centres(),
                centre -> centre.block(
                        0, 0, Math.min(centre.rows(), model.estimator().grouped()), 1)));
    }

    /** Net of its group's period effects and of the common regressors. */
    private Fn<Member, NetSeries> ownRegression() {
        PathRule rule = fit.rule();
        int size = model.estimator().grouped();
        return member -> {
            Series series = member.series();
            double[][] x = rule.effects().removeUnitTerms(series).variables(1, 1 + size);
            double[] y = Vectors.residuals(
                    rule.residuals(series, member.group()).outcome(),
                    x,
                    rule.coefficients().get(member.group()).times(-1));
            return GroupedEffectsModel.regression(
                    series.withValues(Vectors.concat(new double[][] {y}, x)), size, rule.effects());
        };
    }

    @Override
    public Fn<Member, Matrix> ownEstimates() {
        Fn<Member, NetSeries> own = ownRegression();
        return member -> UnitLoss.of(own.apply(member), 1).ownEstimate();
    }

    @Override
    public UnitDesign checkedDesign() {
        Fn<Member, NetSeries> own = ownRegression();
        return UnitDesign.of(
                series -> own.apply(new Member(series, series.knownGroup())),
                model.estimator().grouped(),
                UnitDesign.Errors.WHITE);
    }

    @Override
    public boolean hasPeriodTerms() {
        return true;
    }

    @Override
    public Description describe(Convergence convergence) {
        SharedOptions options = model.estimator().options();
        String procedure = !groups.wereSearched()
                ? "the groups are given"
                : model.byLoadings().isPresent()
                        ? "the C-Lasso on the loadings of estimated factors"
                        : "least squares over partitions, by a neighbourhood search";
        Description all = Description.NONE
                .fact(
                        "Effects",
                        "each group's own period effects"
                                + (options.effects() == Effects.UNIT ? ", and unit effects" : ""))
                .fact("Procedure", procedure)
                .fact("Estimator", "least squares given the groups")
                .fact(
                        "Squares",
                        TextTable.number(estimates().groups().stream()
                                        .mapToDouble(GroupEstimate::residualSquares)
                                        .sum())
                                + ", summed over the residuals")
                .warnIf(
                        options.effects() == Effects.UNIT
                                && LaggedOutcome.in(model.panel()).isPresent(),
                        "A lag of the outcome is biased by the order of 1/T beside unit effects. Compare with"
                                + " --effects none.")
                .with(PathTable.of(model.panel(), groups, fit, options.level()));
        if (groups.wereSearched() && groups.count() > 1 && groups.assessment().isEmpty()) {
            all = all.fact(
                    Overview.VERDICT,
                    "none. Units whose paths differ smoothly are also cut into groups, so these may not be"
                            + " distinct types.");
        }
        return all.and(groups.foundBy(DirectSearch.class)
                        .map(found -> Description.NONE.with(objective(found)))
                        .orElse(Description.NONE))
                .and(model.byLoadings().map(by -> factors(by.loadings())).orElse(Description.NONE));
    }

    private static Table objective(DirectSearch found) {
        return new Table(
                "objective",
                Column.of("K:integer squares"),
                Lists.of(
                        found.candidates().size(),
                        i -> Line.of(
                                found.candidates().get(i).groups(),
                                found.objectives().get(i))));
    }

    private Description factors(Loadings loadings) {
        Matrix factors = loadings.factors();
        List<Matrix> slopes = groups.minimisers();
        return Description.NONE
                .fact(
                        "Factors",
                        factors.rows() + (model.estimator().options().factors().fixed() ? " (given)" : " (chosen)"))
                .with(new Table(
                        FACTORS,
                        Column.of("time:text", loadings.names()),
                        Lists.of(
                                factors.columns(),
                                t -> Line.of(
                                        model.panel().calendar().label(loadings.periods()[t]),
                                        factors.column(t).data()))))
                .with(new Table(
                        "group_loadings",
                        Column.of("group:integer", Lists.of(factors.rows(), j -> "loading_" + (j + 1))),
                        Arrays.stream(groups.numbering().rising())
                                .mapToObj(k -> Line.of(groups.numbering().of(k))
                                        .append(slopes.get(k)
                                                .block(loadings.grouped(), 0, factors.rows(), 1)
                                                .data()))
                                .toList()));
    }

    @Override
    public Parameters parameters() {
        List<Matrix> own = fit.rule().flat();
        return model.byLoadings()
                .map(by -> WithinOutput.parameters(
                                by.regression(), by.regression().within())
                        .with(FACTORS, by.loadings().factors()))
                .orElse(Parameters.NONE)
                .forThesePeriods()
                .with(
                        PERIODS,
                        Matrix.vector(Arrays.stream(model.panel().periods())
                                .asDoubleStream()
                                .toArray()))
                .with(PATHS, JointDesign.stack(own))
                .with(
                        ASSIGNING,
                        JointDesign.stack(groups.foundBy(DirectSearch.class)
                                .map(DirectSearch::assigning)
                                .orElse(own)));
    }

    static Predictor predictor(SavedState state, GroupedEffectsOptions options) {
        int[] periods = Arrays.stream(state.matrix(PERIODS).data())
                .mapToInt(period -> (int) period)
                .toArray();
        Function<String, PathRule> saved = name -> PathRule.of(
                periods, options.shared().effects(), JointDesign.split(state.matrix(name), state.numbers().length));
        PathRule fitted = saved.apply(PATHS);
        PathRule assigning = saved.apply(ASSIGNING);
        Fn.Two<Series, SavedState, Assignment> rule = state.grouping() == null
                ? (series, unused) -> assigning.assign(series)
                : WithinOutput.predictor(
                                state,
                                new Loadings(periods, options.grouped(), state.matrix(FACTORS))::widen,
                                loss -> loss)
                        .rule();
        return new Predictor(rule, (series, group, coefficients) -> {
            Series seen = fitted.seen(series, group);
            return fitted.residuals(seen, group)
                    .rows(0, seen.length() > fitted.effects().unitTerms() ? seen.length() : 0);
        });
    }
}
