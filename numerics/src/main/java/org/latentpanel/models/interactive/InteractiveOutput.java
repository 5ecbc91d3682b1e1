package org.latentpanel.models.interactive;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.data.Panel;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.models.factors.FactorOutput;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.Table;
import org.latentpanel.results.description.Convergence;
import org.latentpanel.results.description.Description;
import org.latentpanel.results.description.FactorTables;
import org.latentpanel.results.prediction.Parameters;
import org.latentpanel.results.prediction.SavedFactors;
import org.latentpanel.statistics.factors.FactorCounts;
import org.latentpanel.statistics.factors.FactorRegression;
import org.latentpanel.statistics.factors.Factors;
import org.latentpanel.statistics.inference.BiasCorrection;

/** What the interactive model says and saves. */
record InteractiveOutput(InteractiveModel model, Groups groups, FactorRegression.Result fit) implements FactorOutput {
    private static final int SCREE_BEYOND = 5;

    @Override
    public Optional<List<Matrix>> centres() {
        return model.stages()
                .fit()
                .selection()
                .map(selection -> List.of(selection.chosen().coefficients()));
    }

    @Override
    public Optional<Integer> factorCap() {
        return Optional.of(model.most())
                .filter(most -> most > 0 && !model.options().shared().factors().fixed());
    }

    @Override
    public Description describe(Convergence convergence) {
        InteractiveOptions options = model.options();
        Optional<Selection> selection = model.stages().fit().selection();
        int count = fit.factors().count();
        boolean given = options.shared().factors().fixed();
        String first = Text.format(
                "the errors' autocorrelation is %.4f; quasi-differencing uses up one period",
                model.stages().rho());
        String estimator = options.lasso()
                ? "adaptive group Lasso"
                : selection.isPresent() ? "post-selection least squares" : "least squares";
        return (options.twoStage() ? Description.NONE.fact("First stage", first) : Description.NONE)
                .fact("Factors", count + (given ? " (given)" : " (selected from " + model.most() + ")"))
                .fact(
                        "Estimator",
                        estimator + (options.shared().correction() == BiasCorrection.NONE ? "" : ", bias-corrected"))
                .and(selection.map(this::regressors).orElse(Description.NONE))
                .and(model.unweighted().map(this::weights).orElse(Description.NONE))
                .and(convergence.besideFactors(estimates()))
                .warn(Warning.of(
                        Warning.Cause.MODEL,
                        model
                                .stages()
                                .fit()
                                .rival()
                                .map(slopes -> "Least squares has another minimum within 15% of this one, at " + slopes
                                        + ". The intervals do not allow for it. See which one a fit with"
                                        + " another factor supports.")
                                .stream()
                                .toList()))
                .and(otherCounts())
                .and(FactorTables.of(model.panel(), groups, fit, 0));
    }

    private Description weights(InteractiveFit unweighted) {
        List<String> terms = model.panel().regressors();
        List<String> found = Lists.concat(
                List.of(Text.count(unweighted.factors(), "factor")),
                Lists.of(
                        terms.size(),
                        j -> Text.format(
                                "%.3g for %s",
                                unweighted.estimate().coefficients().get(j), terms.get(j))));
        return Description.NONE.fact(
                "Weights",
                "each unit's precision, since some are much noisier than others. Without them (--refine none): "
                        + String.join(", ", found));
    }

    private Description regressors(Selection selection) {
        List<String> terms = model.panel().regressors();
        List<String> dropped = IntStream.range(0, terms.size())
                .filter(k -> selection.chosen().coefficients().get(k) == 0)
                .mapToObj(terms::get)
                .toList();
        String kept = dropped.isEmpty() ? "all are kept" : "dropped " + String.join(", ", dropped);
        Description tuning = Description.NONE.with(selection.table());
        return terms.isEmpty()
                ? tuning
                : tuning.fact("Regressors", kept + "; the intervals take the selection as given");
    }

    /** The other counts, and the scree, of the residuals of the first fit. */
    private Description otherCounts() {
        Panel used = model.stages().panel();
        Factors factors = model.stages().fit().first().factors();
        int rank = (int) Math.min(used.sample().units(), used.periods().length)
                - model.within().effects().unitTerms();
        int limit = Math.max(model.most(), Math.min(model.options().compared(), (rank - 2) / 2));
        Map<String, Integer> counts = FactorCounts.of(factors, used.sample().units(), limit);
        int ours = fit.factors().count();
        int fewest = Collections.min(counts.values());
        return Description.NONE
                .warnIf(
                        !counts.containsValue(ours) && ours < fewest,
                        Text.format(
                                "Every other method counts at least %s, against %d here. A factor that is left"
                                        + " out biases the slopes. Compare with --factors %d.",
                                Text.count(fewest, "factor"), ours, fewest))
                .warnIf(
                        !counts.containsValue(ours) && ours > fewest,
                        Text.format(
                                "No other method counts %s. Compare with --factors at the other counts.",
                                Text.count(ours, "factor")))
                .fact(
                        "Other counts",
                        counts.entrySet().stream()
                                .map(count -> count.getKey() + " " + count.getValue())
                                .collect(Collectors.joining(", ")))
                .with(new Table(
                        "factor_counts",
                        Column.of("method:text factors:integer"),
                        Lists.map(counts.entrySet(), count -> Line.of(count.getKey(), count.getValue()))))
                .with(new Table(
                        "scree",
                        Column.of("component:integer eigenvalue share"),
                        Lists.of(
                                Math.min(rank, limit + SCREE_BEYOND),
                                r -> Line.of(
                                        r + 1,
                                        factors.eigenvalues()[r] / used.sample().observations(),
                                        factors.eigenvalues()[r] / factors.residualSquares(0)))));
    }

    @Override
    public Parameters parameters() {
        return SavedFactors.of(model.panel(), model.within(), fit.factors(), fit.factors());
    }
}
