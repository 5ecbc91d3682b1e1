package org.latentpanel.models.commontrends;

import java.util.Optional;
import org.latentpanel.Text;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.models.factors.FactorOutput;
import org.latentpanel.results.description.Caveats;
import org.latentpanel.results.description.Convergence;
import org.latentpanel.results.description.Description;
import org.latentpanel.results.description.FactorTables;
import org.latentpanel.results.prediction.Parameters;
import org.latentpanel.results.prediction.SavedFactors;
import org.latentpanel.statistics.factors.FactorLimit;
import org.latentpanel.statistics.factors.FactorRegression;

/** What the common-trends model says and saves. */
record CommonTrendsOutput(CommonTrendsModel model, Groups groups, FactorRegression.Result fit) implements FactorOutput {
    static final String WINDOW = "leadsLags";

    @Override
    public Optional<Integer> trendFactors() {
        return Optional.of(model.trends());
    }

    @Override
    public Optional<Integer> factorCap() {
        return Optional.of(model.options().factors())
                .filter(limit -> !limit.fixed())
                .map(FactorLimit::most);
    }

    @Override
    public Description describe(Convergence convergence) {
        FactorLimit limit = model.options().factors();
        int count = fit.factors().count();
        String factors = Text.format(
                "%d (%s), of which about %d with a unit root; the estimates do not rest on that split",
                count, limit.fixed() ? "given" : "chosen", model.trends());
        String estimator =
                switch (model.options().correction()) {
                    case DOLS ->
                        "dynamic OLS with --leads-lags " + model.window() + ", and groups and factors updated in turn";
                    case CUP -> "Cup-Lasso: fully modified, with groups and factors updated in turn";
                    case FM -> "fully modified post-Lasso";
                    case ANALYTIC -> "bias-corrected post-Lasso";
                    default -> "post-Lasso least squares, which is biased unless the regressors are strictly exogenous";
                };
        return FactorTables.of(model.panel(), groups, fit, model.trends())
                .fact("Factors", factors + (model.periodFactor() ? ". The period effects count as one of them" : ""))
                .fact("Estimator", estimator)
                .and(Caveats.ofKernel(model.options().correction(), model.persistence()))
                .and(convergence.besideFactors(estimates()));
    }

    @Override
    public Parameters parameters() {
        return SavedFactors.of(
                        model.panel(), model.beside().within(), model.beside().factors(), fit.factors())
                .with(WINDOW, Matrix.vector(model.correctionWindow()));
    }
}
