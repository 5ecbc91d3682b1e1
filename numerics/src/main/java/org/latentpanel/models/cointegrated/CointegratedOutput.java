package org.latentpanel.models.cointegrated;

import java.util.List;
import java.util.stream.Stream;
import org.latentpanel.Text;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.models.Estimated;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.UnitTable;
import org.latentpanel.results.description.Caveats;
import org.latentpanel.results.description.Convergence;
import org.latentpanel.results.description.Description;
import org.latentpanel.results.prediction.Parameters;
import org.latentpanel.results.prediction.Predictor;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.LongRun;
import org.latentpanel.statistics.inference.Vcov;

/** What the cointegrated model says and saves. */
record CointegratedOutput(
        CointegratedModel model, CointegratedEstimator estimator, Groups groups, Within byGroup, Estimates estimates)
        implements Estimated {
    private static final String LEADS_LAGS = "leadsLags";
    private static final double MOST_EXCESS = 1.5;

    @Override
    public Description describe(Convergence convergence) {
        CointegratedOptions options = model.options();
        int leads = model.form().leadsLags();
        String window = Text.format(
                "--leads-lags %d, which uses up %s of each unbroken series",
                leads, Text.count(2L * leads + 1, "period"));
        String name =
                switch (options.shared().correction()) {
                    case DOLS -> "post-Lasso dynamic OLS with " + window;
                    case FM -> "post-Lasso fully modified OLS";
                    default -> "post-Lasso OLS, which is biased unless the regressors are strictly exogenous";
                };
        String loss = options.dynamic() ? "dynamic penalised least squares with " + window : "penalised least squares";
        String dynamic = "dynamic GLS; the correction has " + window;
        Description method = Description.NONE
                .fact("Classified by", groups.structure().isPresent() ? dynamic : loss)
                .fact("Estimator", name)
                .and(drift())
                .and(Caveats.ofKernel(options.shared().correction(), model.persistence()));
        return options.covariates().isEmpty() ? method : method.with(covariates(model.form(), byGroup));
    }

    private Description drift() {
        Within within = model.within();
        double excess = estimator.vcov() == Vcov.PAPER
                ? estimator.excessSquares(model.panel().units().map(within::apply))
                : 1;
        return Description.NONE.warnIf(
                excess > MOST_EXCESS,
                Text.format(
                        "--vcov paper assumes random walks without drift, and a regressor varies %.1f times as"
                                + " much as such a walk would. The intervals are too narrow. Leave out --vcov.",
                        excess));
    }

    private UnitTable covariates(Cointegration form, Within within) {
        List<Matrix> slopes = groups.reported(estimates).usable();
        List<String> names = Stream.of("estimate_", "std_error_")
                .flatMap(kind -> model.options().covariates().stream().map(name -> kind + name))
                .toList();
        LongRun longRun = estimator.longRun();
        Units<Line> lines = groups.members().map(member -> {
            Series net = within.apply(member.series(), member.group());
            return Line.of(
                            net.id(),
                            form.covariateSlopes(net, slopes.get(member.group()))
                                    .data())
                    .append(form.covariateErrors(net, slopes.get(member.group()), longRun));
        });
        return new UnitTable(
                "covariates",
                Column.of("unit:text", names),
                lines,
                model.panel().sample().units());
    }

    @Override
    public Parameters parameters() {
        return Parameters.of(model.within(), byGroup)
                .with(LEADS_LAGS, Matrix.vector(model.form().leadsLags()));
    }

    /** The residual is the deviation from the long-run relation, without the leads and lags. */
    static Predictor predictor(SavedState state, CointegratedOptions options) {
        SavedState.Transformations within = state.within();
        Cointegration form = form(state, options);
        boolean dynamic = options.dynamic();
        return Predictor.ofLeastSquares(
                series -> form.loss(within.classifying().apply(series), dynamic),
                (series, group) ->
                        form.plain(within.byGroup().apply(within.byGroup().seen(series, group), group)));
    }

    static Cointegration form(SavedState state, CointegratedOptions options) {
        return new Cointegration(
                options.size(),
                (int) state.matrix(LEADS_LAGS).get(0),
                state.within().classifying());
    }
}
