package org.latentpanel.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;
import org.latentpanel.option.Option;

/**
 * Binary and count outcomes. The probit is the dynamic design of Su, Shi and Phillips (2016), in which x1 is the lagged
 * outcome.
 */
enum DiscreteDesign implements Design {
    PROBIT(new double[][] {{1, -1, -0.5}, {0.5, 0, -0.25}, {0, 1, 0}}, 0.3, 0.3, 0.4),
    LOGIT(new double[][] {{1, -1, 0}, {0, 1, 0}}, 0.5, 0.5),
    /** Overdispersed by a lognormal shock, in units whose sizes differ tenfold and more. */
    POISSON(new double[][] {{0.5, -0.3, 1}, {0, 0.3, 1}}, 0.5, 0.5);

    private static final int BURN_IN = 20;
    private static final double COUNT_SHOCK = 0.5;

    /** Two slopes and an intercept. */
    private final double[][] index;

    private final double[] shares;

    DiscreteDesign(double[][] index, double... shares) {
        this.index = index;
        this.shares = shares;
    }

    @Override
    public Outline outline() {
        return new Outline(
                Option.word(this) + "-1",
                List.of("y", "x1", "x2"),
                "model=" + Option.word(this) + " y=y x=x1,x2",
                shares);
    }

    @Override
    public boolean isWhole(String column) {
        return column.equals("y");
    }

    @Override
    public double[] coefficients(int group) {
        return Arrays.copyOf(index[group], 2);
    }

    @Override
    public Generator generator(Experiment experiment) {
        int length = experiment.periods() + BURN_IN;
        return (group, draws) -> {
            double effect = draws.normal();
            double[] slopes = experiment.vary(coefficients(group), draws);
            double[][] x = {
                Draws.shifted(draws.normals(length), 0.1 * effect), Draws.shifted(draws.normals(length), 0.1 * effect)
            };
            double[] errors = experiment.disturb(draws.normals(length), draws);
            double[] y = new double[length];
            for (int t = 1; t < length; t++) {
                x[0][t] = this == PROBIT ? y[t - 1] : x[0][t];
                y[t] = outcome(slopes[0] * x[0][t] + slopes[1] * x[1][t] + index[group][2] + effect, errors[t], draws);
            }
            return Stream.of(y, x[0], x[1])
                    .map(column -> Arrays.copyOfRange(column, BURN_IN, length))
                    .toArray(double[][]::new);
        };
    }

    private double outcome(double level, double error, Draws draws) {
        if (this == POISSON) {
            return draws.poisson(Math.exp(level + COUNT_SHOCK * error));
        }
        double below = Erf.erfc(-error / Math.sqrt(2)) / 2;
        return level + (this == PROBIT ? error : Math.log(below / (1 - below))) > 0 ? 1 : 0;
    }
}
