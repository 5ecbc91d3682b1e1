package org.latentpanel.simulation;

import java.util.Arrays;
import java.util.List;

/** Designs 1 (static) and 3 (dynamic) of Su, Shi and Phillips (2016). In design 3, x1 is the lagged outcome. */
record LinearDesign(int number) implements Design {
    static final double[][] STATIC = {{0.4, 1.6}, {1, 1}, {1.6, 0.4}};
    static final double[][] DYNAMIC = {{0.8, 0.4, 0.4}, {0.6, 1, 1}, {0.4, 1.6, 1.6}};

    @Override
    public Outline outline() {
        List<String> columns = number == 1 ? List.of("y", "x1", "x2") : List.of("y", "x1", "x2", "x3");
        String options = number == 1 ? "y=y x=x1,x2" : "y=y x=x1,x2,x3 bias-correction=jackknife";
        return new Outline("linear-" + number, columns, options, 0.3, 0.3, 0.4);
    }

    @Override
    public double[] coefficients(int group) {
        return (number == 1 ? STATIC : DYNAMIC)[group];
    }

    @Override
    public Generator generator(Experiment experiment) {
        int periods = experiment.periods();
        if (number == 3) {
            return (group, draws) -> {
                double[][] series = autoregression(DYNAMIC[group], periods + 1, experiment, draws);
                return new double[][] {
                    Arrays.copyOfRange(series[0], 1, periods + 1),
                    Arrays.copyOf(series[0], periods),
                    Arrays.copyOfRange(series[1], 1, periods + 1),
                    Arrays.copyOfRange(series[2], 1, periods + 1)
                };
            };
        }
        return (group, draws) -> {
            double effect = draws.normal();
            double[][] x = {
                Draws.shifted(draws.normals(periods), 0.2 * effect), Draws.shifted(draws.normals(periods), 0.2 * effect)
            };
            double[] errors = experiment.disturb(draws.normals(periods), draws);
            return new double[][] {
                Draws.outcome(x, experiment.vary(STATIC[group], draws), Draws.shifted(errors, effect)), x[0], x[1]
            };
        };
    }

    /** y and the two exogenous regressors of design 3, from the paper's initial value. */
    static double[][] autoregression(double[] beta, int length, Experiment experiment, Draws draws) {
        double effect = draws.normal();
        double[][] x = draws.normals(2, length);
        double[] y = Draws.outcome(x, Arrays.copyOfRange(beta, 1, 3), experiment.disturb(draws.normals(length), draws));
        for (int t = 1; t < length; t++) {
            y[t] += beta[0] * y[t - 1];
        }
        return new double[][] {Draws.shifted(y, effect), x[0], x[1]};
    }
}
