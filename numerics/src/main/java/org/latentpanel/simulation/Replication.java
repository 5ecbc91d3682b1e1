package org.latentpanel.simulation;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.data.sample.RawPanel;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.fitting.Estimation;
import org.latentpanel.fitting.Pipeline;
import org.latentpanel.linalg.Matching;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.models.ModelOptions;
import org.latentpanel.models.SearchOptions;
import org.latentpanel.option.Settings;
import org.latentpanel.results.CheckTable;
import org.latentpanel.results.Fit;
import org.latentpanel.results.FitResult;

/** One simulated panel, fitted with the user's options and by the oracle that knows the groups. */
record Replication(List<Score> fitted, List<Score> oracle, String failure) implements Serializable {
    private enum Sum {
        CONFUSION
    }

    /**
     * As in the papers, the estimates are judged at the true K. If the search chose another, they come from a refit.
     */
    static Replication run(Simulation simulation, Settings settings) {
        RawPanel panel = simulation.panel(LocalEngine.sequential());
        int groups = simulation.shares().length;
        try {
            Estimation estimation = Estimation.of(settings);
            Fit fit = estimation.fit(panel, Pipeline.Detail.CHECKS);
            List<Score> scores = new ArrayList<>(choices(fit.result()));
            if (!estimation.model().options().contains(SearchOptions.GROUPS)) {
                scores.addAll(errors(simulation, fit));
                scores.removeIf(score -> List.of("K", "misclassified").contains(score.measure()));
                return new Replication(scores, List.of(), "");
            }
            if (fit.result().groups() != groups
                    && !settings.get(SearchOptions.GROUPS).equals(List.of(groups))) {
                fit = Estimation.of(settings.with(SearchOptions.GROUPS, Integer.toString(groups)))
                        .fit(panel, Pipeline.Detail.ESTIMATES);
            }
            scores.addAll(errors(simulation, fit));
            List<String> labels =
                    IntStream.rangeClosed(1, groups).mapToObj(Integer::toString).toList();
            Fit oracle = Estimation.of(settings.without(SearchOptions.CLASSIFYING_OR_REFINING)
                            .without(List.of(ModelOptions.HOLDOUT)))
                    .fit(panel.with(panel.units(), labels), Pipeline.Detail.ESTIMATES);
            return new Replication(scores, errors(simulation, oracle), "");
        } catch (InputException e) {
            return new Replication(List.of(), List.of(), String.valueOf(e.getMessage()));
        }
    }

    private static List<Score> choices(FitResult result) {
        List<Score> scores = new ArrayList<>(List.of(Score.of("K", Integer.toString(result.groups()), 1)));
        Optional.ofNullable(result.structure()).ifPresent(verdict -> scores.add(Score.of("verdict", verdict, 1)));
        if ("groups".equals(result.structure())) {
            scores.add(Score.of("types", result.groups() > 2 ? "over 2" : "2", 1));
        }
        result.table("holdout").ifPresent(table -> {
            scores.add(Score.of("coverage", "forecast", table.numbers("coverage")[0]));
            IntStream.range(0, table.lines().size())
                    .forEach(row -> scores.add(Score.of(
                            Score.RMSE, table.texts("slopes").get(row), Math.pow(table.numbers("rmse")[row], 2))));
        });
        scores.add(Score.of("warned", "", result.warnings().isEmpty() ? 0 : 1));
        result.table(CheckTable.NAME)
                .ifPresent(checks -> IntStream.range(0, checks.lines().size())
                        .filter(row -> checks.numbers("failed")[row] != 0)
                        .forEach(row -> scores.add(
                                Score.of("failed", checks.texts("check").get(row), 1))));
        Optional.ofNullable(result.factors()).ifPresent(count -> scores.add(Score.of("factors", count.toString(), 1)));
        Optional.ofNullable(result.trendFactors())
                .ifPresent(count -> scores.add(Score.of("I(1) factors", count.toString(), 1)));
        return scores;
    }

    private static List<Score> errors(Simulation simulation, Fit fit) {
        int truths = simulation.shares().length;
        int found = fit.result().groups();
        Matrix confusion = fit.members()
                .<Sum>total((sums, member) -> sums.cells(Sum.CONFUSION, 0, truths, found)
                        .add(member.series().knownGroup(), member.group(), 1))
                .matrix(Sum.CONFUSION);
        int[] match = Matching.best(confusion);
        List<Score> scores = new ArrayList<>();
        double right = IntStream.range(0, truths)
                .filter(group -> match[group] >= 0)
                .mapToDouble(group -> confusion.get(group, match[group]))
                .sum();
        scores.add(Score.of("misclassified", "", 1 - right / Vectors.sum(confusion.data())));
        Optional.ofNullable(fit.result().misclassified())
                .ifPresent(share -> scores.add(Score.of("misclassified by estimate", "", share)));
        for (int group = 0; group < truths; group++) {
            double[] row = confusion.row(group);
            int fitted = match[group] >= 0
                    ? match[group]
                    : IntStream.range(0, found).reduce(0, (best, k) -> row[k] > row[best] ? k : best);
            for (Score score : simulation.design().score(fit.result(), fitted, group, simulation.experiment())) {
                scores.add(score.in(group));
            }
        }
        return scores;
    }
}
