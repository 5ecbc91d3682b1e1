package org.latentpanel.simulation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.exec.Engine;
import org.latentpanel.exec.Iterators;
import org.latentpanel.fitting.Estimation;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.Table;

/**
 * Averages over replications. Errors of coefficients are weighted by the groups' shares, as in the papers: the RMSE is
 * {@code Σ_k share_k RMSE_k}.
 *
 * @param failures the message of each replication that could not be fitted; these are not in the averages
 */
public record MonteCarlo(int replications, List<Measure> fitted, List<Measure> oracle, List<String> failures) {
    public static final Option<Integer> REPLICATIONS =
            Option.whole("replications", "500", 2, 100_000, "The number of simulated panels.");

    private static final int TASKS_PER_CORE = 8;

    /** An average with its Monte Carlo standard error. */
    public record Measure(String name, String term, double value, double error) {}

    /** @param fitOptions replace the design's own */
    public static MonteCarlo run(
            Simulation simulation, Settings fitOptions, int replications, Engine engine, Progress progress) {
        Settings settings = Settings.over(
                fitOptions, Settings.of(simulation.design().outline().options()));
        Estimation.of(settings);
        List<Replication> all = new ArrayList<>();
        int tasks = TASKS_PER_CORE * engine.parallelism();
        // Batches exist for the sake of progress, and grow so that a cluster's jobs are not too small.
        for (int each = 1; all.size() < replications; each = Math.min(2 * each, 8)) {
            List<List<Integer>> batch = Iterators.toList(Iterators.chunks(
                    IntStream.range(all.size(), Math.min(replications, all.size() + tasks * each))
                            .iterator(),
                    each));
            all.addAll(engine.distribute(batch)
                    .flatMap(List::iterator)
                    .map(index -> Replication.run(
                            new Simulation(
                                    simulation.design(), simulation.experiment().replication(index)),
                            settings))
                    .collect());
            if (all.stream().noneMatch(one -> one.failure().isEmpty())) {
                throw new InputException(all.get(0).failure());
            }
            progress.report(() -> Text.format("%,d of %,d replications", all.size(), replications));
        }
        List<Replication> good =
                all.stream().filter(one -> one.failure().isEmpty()).toList();
        return new MonteCarlo(
                good.size(),
                average(Lists.map(good, Replication::fitted), simulation.shares()),
                average(Lists.map(good, Replication::oracle), simulation.shares()),
                all.stream()
                        .map(Replication::failure)
                        .filter(message -> !message.isEmpty())
                        .toList());
    }

    private static List<Measure> average(List<List<Score>> replications, double[] shares) {
        // For each measure and term, a row a group and a column a replication. A choice that was not made counts as 0.
        Map<String, Map<String, double[][]>> values = new LinkedHashMap<>();
        for (int r = 0; r < replications.size(); r++) {
            for (Score score : replications.get(r)) {
                double[][] cells = values.computeIfAbsent(
                                score.measure(),
                                unused -> new TreeMap<>(Comparator.comparingInt(String::length)
                                        .thenComparing(Comparator.naturalOrder())))
                        .computeIfAbsent(
                                score.term(),
                                unused -> new double[score.group() == Score.WHOLE ? 1 : shares.length]
                                        [replications.size()]);
                cells[Math.max(0, score.group())][r] = score.value();
            }
        }
        List<Measure> measures = new ArrayList<>();
        values.forEach((name, terms) -> terms.forEach((term, cells) ->
                measures.add(measure(name, term, cells, cells.length == 1 ? new double[] {1} : shares))));
        return measures;
    }

    /** The error of an RMSE is that of its linear approximation. */
    private static Measure measure(String name, String term, double[][] cells, double[] weights) {
        int count = cells[0].length;
        double value = 0;
        double[] influence = new double[count];
        for (int group = 0; group < cells.length; group++) {
            double mean = Vectors.sum(cells[group]) / count;
            boolean root = name.equals(Score.RMSE) && mean > 0;
            value += weights[group] * (root ? Math.sqrt(mean) : mean);
            Vectors.addScaled(
                    influence, weights[group] * (root ? 0.5 / Math.sqrt(mean) : 1), Draws.shifted(cells[group], -mean));
        }
        return new Measure(name, term, value, Math.sqrt(Vectors.dot(influence, influence) / (count * (count - 1.0))));
    }

    /** A measure; zero if no replication gave it, as with a K that was never chosen. */
    public static Measure find(List<Measure> measures, String name, String term) {
        return measures.stream()
                .filter(one -> one.name().equals(name) && one.term().equals(term))
                .findFirst()
                .orElse(new Measure(name, term, 0, 0));
    }

    public Table table() {
        return new Table(
                "montecarlo",
                Column.of("measure:text term:text value mc_error oracle oracle_mc_error"),
                Lists.map(fitted, one -> {
                    boolean compared =
                            oracle.stream().anyMatch(other -> other.name().equals(one.name()));
                    Measure known = compared
                            ? find(oracle, one.name(), one.term())
                            : new Measure("", "", Double.NaN, Double.NaN);
                    return new Line(
                            List.of(one.name(), one.term()), one.value(), one.error(), known.value(), known.error());
                }));
    }
}
