package org.latentpanel.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.results.FitResult;
import org.latentpanel.statistics.inference.Coefficient;

/**
 * The six designs of Lu and Su (2015), section 4.1, with errors as large as the signal. In designs 3 and 5, x2 is the
 * lagged outcome, and in design 5, x5 is its second lag.
 *
 * @param size the number of regressors
 */
record InteractiveDesign(int number, int size) implements Design {
    private static final int BURN_IN = 30;
    private static final int CORRELATED = 10;
    private static final double LAG = 0.25;
    private static final double FACTOR_AR = 0.5;

    InteractiveDesign(int number) {
        this(number, number == 1 ? 0 : number <= 3 ? 2 : 5);
    }

    @Override
    public Design sized(Experiment experiment) {
        return number == 6
                ? new InteractiveDesign(6, (int)
                        (5 * Math.pow((double) experiment.units() * experiment.periods(), 0.2)))
                : this;
    }

    @Override
    public Outline outline() {
        List<String> columns = Lists.of(size + 1, j -> j == 0 ? "y" : "x" + j);
        String x = size == 0 ? "" : " x=" + String.join(",", columns.subList(1, size + 1));
        return new Outline("interactive-" + number, columns, "model=interactive effects=none y=y" + x, 1);
    }

    private boolean isDynamic() {
        return number == 3 || number == 5;
    }

    @Override
    public double[] coefficients(int group) {
        return Arrays.copyOf(new double[] {1, isDynamic() ? LAG : 1}, size);
    }

    /** The errors' variance, which equals that of the rest of the outcome. */
    private double errorVariance() {
        if (!isDynamic()) {
            return number == 1 ? 2 : 2 * 1.5 * 1.5 + 2;
        }
        // The outcome's variance, twice this, is that of AR(1) filters of the common part and of white noise.
        double gain = 1 / (1 - LAG * LAG);
        double common =
                2 * 1.25 * 1.25 / (1 - FACTOR_AR * FACTOR_AR) * gain * (1 + LAG * FACTOR_AR) / (1 - LAG * FACTOR_AR);
        return (common + gain) / (2 - gain);
    }

    @Override
    public Generator generator(Experiment experiment) {
        int length = experiment.periods() + (isDynamic() ? BURN_IN : 0);
        double[][] factors = experiment.common().normals(2, length);
        for (int t = 1; t < length && isDynamic(); t++) {
            factors[0][t] += FACTOR_AR * factors[0][t - 1];
            factors[1][t] += FACTOR_AR * factors[1][t - 1];
        }
        return (group, draws) -> {
            double[] common = Draws.outcome(factors, draws.normals(2), new double[length]);
            double[][] x = draws.normals(size, length);
            Arrays.stream(x).limit(CORRELATED).forEach(column -> Vectors.addScaled(column, 0.25, common));
            Vectors.addScaled(common, Math.sqrt(errorVariance()), experiment.disturb(draws.normals(length), draws));
            double[] y =
                    Draws.outcome(x, isDynamic() ? Arrays.copyOf(new double[] {1}, size) : coefficients(0), common);
            for (int t = 2; t < length && isDynamic(); t++) {
                y[t] += LAG * y[t - 1];
                x[1][t] = y[t - 1];
                if (number == 5) {
                    x[4][t] = y[t - 2];
                }
            }
            return Arrays.stream(Vectors.concat(new double[][] {y}, x))
                    .map(column -> Arrays.copyOfRange(column, length - experiment.periods(), length))
                    .toArray(double[][]::new);
        };
    }

    /** The errors of the two regressors that matter, and how often each of the first five is dropped. */
    @Override
    public List<Score> score(FitResult result, int fittedGroup, int trueGroup, Experiment experiment) {
        List<Score> scores = new ArrayList<>();
        double[] truth = coefficients(0);
        List<Coefficient> rows = result.coefficients();
        for (int j = 0; j < Math.min(5, Math.min(size, rows.size())); j++) {
            Coefficient row = rows.get(j);
            if (truth[j] != 0) {
                scores.addAll(Score.ofEstimate(
                        row.term(),
                        row.estimate() - truth[j],
                        row.confLow() <= truth[j] && truth[j] <= row.confHigh()));
                scores.add(Score.of("mse", row.term(), Math.pow(row.estimate() - truth[j], 2)));
            }
            scores.add(Score.of(
                    truth[j] == 0 ? "dropped" : "kept", row.term(), (row.estimate() == 0) == (truth[j] == 0) ? 1 : 0));
        }
        return scores;
    }
}
