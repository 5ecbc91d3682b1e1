package org.latentpanel.models.ecm;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.Warning;
import org.latentpanel.data.Panel;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.models.Estimated;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.UnitTable;
import org.latentpanel.results.description.Convergence;
import org.latentpanel.results.description.Description;
import org.latentpanel.results.prediction.Parameters;
import org.latentpanel.statistics.factors.Factors;
import org.latentpanel.statistics.inference.Estimates;

/** What the error-correction model says and saves. */
record EcmOutput(EcmModel model, Groups groups, Estimates estimates, EcmFactors residuals)
        implements Estimated.WithFactors {
    private static final String CEILING = "informationCeiling";
    private static final String LAGS = "lags";
    private static final String MOVING =
            " were still moving at --max-iterations. Raise it, or check --rank and the order of --variables.";

    @Override
    public Optional<Factors> factors() {
        return residuals.factors();
    }

    @Override
    public Description describe(Convergence convergence) {
        Panel panel = model.panel();
        RankChoice choice = model.choice();
        Gls gls = model.estimator().gls();
        int leads = model.estimator().leads();
        var decomposition =
                new Decomposition(gls, panel.terms(), groups.reported(estimates).usable());
        String rank = gls.rank() + (model.options().rank().isPresent() ? " (given); " : " (suggested); ");
        return Description.NONE
                .fact("Rank", rank + choice.evidence())
                .fact("Relations", "a:c is the coefficient of c in the relation a + b c + ..., which is stationary")
                .fact(
                        "Estimator",
                        "iterated post-Lasso GLS" + (leads < 0 ? "" : " with dynamic OLS, --leads-lags " + leads)
                                + ", in a VAR of order " + gls.form().lags()
                                + (model.options().lags().isPresent() ? "" : " (chosen)"))
                .warnIf(
                        !estimates.converged(),
                        Warning.Cause.CONVERGENCE,
                        (groups.count() == 1 ? "The pooled relations" : "The groups' relations") + MOVING)
                .warnIf(
                        choice.suggested() != gls.rank(),
                        "--rank is " + gls.rank() + ", but the units' trace tests suggest " + choice.suggested()
                                + ". They have little power in short series.")
                .warnIf(!convergence.pooled(), Warning.Cause.CONVERGENCE, "The pooled relations" + MOVING)
                .with(choice.table())
                .with(johansen(panel, gls))
                .with(decomposition.adjustment(panel, groups))
                .with(decomposition.weights(groups))
                .with(decomposition.prices(panel, groups))
                .with(decomposition.transitory(panel, groups))
                .and(
                        panel.terms().size() - gls.rank() == 1
                                ? Description.NONE.with(decomposition.shares(panel, groups))
                                : Description.NONE)
                .and(residuals.description());
    }

    /** Each unit's own eigenvalues, trace statistics and adjustment. Its own relations are in the table of units. */
    private static UnitTable johansen(Panel panel, Gls gls) {
        int size = panel.terms().size();
        List<String> names = Stream.of(
                        IntStream.rangeClosed(1, size).mapToObj(j -> "eigenvalue_" + j),
                        IntStream.range(0, size).mapToObj(rank -> "trace_" + rank),
                        Decomposition.alphaNames(panel.terms(), gls.rank()).stream())
                .flatMap(part -> part)
                .toList();
        return new UnitTable(
                "johansen",
                Column.of("unit:text", names),
                panel.units().map(series -> {
                    Vecm unit = gls.form().of(series);
                    return Johansen.of(unit)
                            .flatMap(fit -> fit.beta(gls.rank())
                                    .map(beta -> Line.of(series.id(), fit.eigenvalues())
                                            .append(IntStream.range(0, size)
                                                    .mapToDouble(fit::trace)
                                                    .toArray())
                                            .append(unit.adjustment(beta)
                                                    .alpha()
                                                    .data())))
                            .orElseGet(() -> Line.of(
                                    series.id(), Vectors.scaled(new double[size * (2 + gls.rank())], Double.NaN)));
                }),
                panel.sample().units());
    }

    @Override
    public Parameters parameters() {
        return Parameters.NONE
                .with(CEILING, model.estimator().gls().ceiling())
                .with(LAGS, Matrix.vector(model.estimator().gls().form().lags()));
    }

    static Gls gls(SavedState state, EcmOptions options) {
        int lags = options.lags().orElseGet(() -> (int) state.matrix(LAGS).get(0));
        return new Gls(
                new Vecm.Form(lags, options.shared().effects()),
                state.matrix(CEILING).rows(),
                options.weighted(),
                state.matrix(CEILING));
    }
}
