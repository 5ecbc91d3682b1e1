package org.latentpanel.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.results.FitResult;
import org.latentpanel.results.Table;
import org.latentpanel.statistics.Effects;

/** The three designs of Su, Wang and Jin (2017), section 6.1.1. In design 3, x1 is the lagged outcome. */
record TimeVaryingDesign(int number) implements Design {
    /** For each design's curve and group: a cubic's coefficients, then the centre and scale of a logistic step. */
    private static final double[][] TRENDS = {{0, 0, 0, 0, 0.5, 0.1}, {0, 2, -6, 4, 0.7, 0.05}, {0, 4, -8, 4, 0.6, 0.05}
    };

    private static final double[][] SLOPES = {
        {0, 2, -4, 2, 0.6, 0.1}, {0, 1, -3, 2, 0.7, 0.04}, {0, 0.5, -0.5, 0, 0.4, 0.07}
    };
    private static final double[][] DYNAMICS = {
        {-0.5, 2, -5, 2, 0.6, 0.03}, {-0.5, 1, -3, 2, 0.2, 0.04}, {-0.5, 0.5, -0.5, 0, 0.8, 0.07}
    };

    @Override
    public Outline outline() {
        List<String> columns = number == 1 ? List.of("y") : List.of("y", "x1");
        String options = "model=time-varying y=y" + (number == 1 ? "" : number == 2 ? " x=x1" : " x=x1 no-trend=true");
        return new Outline("time-varying-" + number, columns, options, 0.3, 0.3, 0.4);
    }

    /** None are constant; {@link #score} compares the curves. */
    @Override
    public double[] coefficients(int group) {
        return new double[0];
    }

    private static double[] curve(double[] shape, double scale, int periods) {
        return IntStream.rangeClosed(1, periods)
                .mapToDouble(t -> (double) t / periods)
                .map(v -> scale
                        * (shape[0]
                                + v * (shape[1] + v * (shape[2] + v * shape[3]))
                                + 1 / (1 + Math.exp((shape[4] - v) / shape[5]))))
                .toArray();
    }

    private double[] trend(int group, int periods) {
        return curve(TRENDS[group], number == 1 ? 6 : number == 2 ? 3 : 0, periods);
    }

    private double[] slope(int group, int periods) {
        return number == 3 ? curve(DYNAMICS[group], 1.5, periods) : curve(SLOPES[group], number == 2 ? 3 : 0, periods);
    }

    @Override
    public Generator generator(Experiment experiment) {
        int periods = experiment.periods();
        List<double[]> trends = Lists.of(3, group -> trend(group, periods));
        List<double[]> slopes = Lists.of(3, group -> slope(group, periods));
        return (group, draws) -> {
            double effect = draws.normal();
            double strength = experiment.vary(new double[] {1}, draws)[0];
            double[] x = draws.normals(periods);
            double[] y = experiment.disturb(draws.normals(periods), draws);
            for (int t = 0; t < periods; t++) {
                if (number == 3) {
                    x[t] = t == 0 ? effect + x[0] : y[t - 1];
                }
                y[t] += effect + strength * trends.get(group)[t] + slopes.get(group)[t] * x[t];
            }
            return number == 1 ? new double[][] {y} : new double[][] {y, x};
        };
    }

    /** As in the paper, the root mean squared error over time within a replication; and pointwise coverage. */
    @Override
    public List<Score> score(FitResult result, int fittedGroup, int trueGroup, Experiment experiment) {
        Table curves = result.table("curves")
                .orElseThrow(
                        () -> new InputException("The design " + outline().name() + " needs --model time-varying."));
        int periods = experiment.periods();
        List<Score> scores = new ArrayList<>();
        for (String term : result.terms()) {
            double[] truth = term.equals("trend")
                    ? Effects.demeaned(new double[][] {trend(trueGroup, periods)})[0]
                    : slope(trueGroup, periods);
            Table own = new Table(
                    term,
                    curves.columns(),
                    curves.lines().stream()
                            .filter(line -> line.numbers()[0] == fittedGroup + 1
                                    && line.texts().get(0).equals(term))
                            .toList());
            int[] times = own.texts("time").stream()
                    .mapToInt(time -> Integer.parseInt(time) - 1)
                    .toArray();
            double[] estimate = own.numbers("estimate");
            double[] low = own.numbers("conf_low");
            double[] high = own.numbers("conf_high");
            scores.add(Score.of(
                    "curve rmse",
                    term,
                    Math.sqrt(IntStream.range(0, times.length)
                            .mapToDouble(t -> Math.pow(estimate[t] - truth[times[t]], 2))
                            .average()
                            .orElseThrow())));
            scores.add(Score.of(
                    "coverage",
                    term,
                    IntStream.range(0, times.length)
                                    .filter(t -> low[t] <= truth[times[t]] && truth[times[t]] <= high[t])
                                    .count()
                            / (double) times.length));
            double[] floor = own.numbers("uniform_low");
            double[] ceiling = own.numbers("uniform_high");
            boolean inside = IntStream.range(0, times.length)
                    .allMatch(t -> floor[t] <= truth[times[t]] && truth[times[t]] <= ceiling[t]);
            scores.add(Score.of("uniform coverage", term, inside ? 1 : 0));
        }
        return scores;
    }
}
