package org.latentpanel.simulation;

import java.util.Arrays;
import java.util.List;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.option.Option;

/**
 * Designs with intercepts, drifts, feedback and strong regressors, which the papers on trends and factors did not try.
 */
enum TrendDesign implements Design {
    /** The regressors share a stationary shock, and there are period effects. */
    LINEAR_SHOCK("linear effects=twoway", 0, 0),
    /** The regressors share a drift, and there are period effects. */
    COINTEGRATED_DRIFT("cointegrated effects=twoway", 0.3, 0),
    COINTEGRATED_STEEP("cointegrated effects=twoway", 1, 0),
    COMMON_TRENDS_DRIFT("common-trends effects=twoway", 0.5, 2),
    /** AR(0.5) errors whose shocks correlate 0.77 with those of x1. */
    COINTEGRATED_FEEDBACK("cointegrated", 0, 0),
    COMMON_TRENDS_FEEDBACK("common-trends", 0, 2),
    /** One relation between y and x1, which drifts, and whose changes are AR(0.5). */
    ECM_DRIFT("ecm", 0.5, 0),
    /** y = 6 x1 + 0.3 x2, beside two factors that also move the regressors. */
    INTERACTIVE_STRONG("interactive", 0, 2);

    private static final double FEEDBACK = 0.77;
    private static final double INTERCEPTS = 4;

    private final String model;
    private final double drift;
    private final int factors;

    TrendDesign(String model, double drift, int factors) {
        this.model = model;
        this.drift = drift;
        this.factors = factors;
    }

    @Override
    public Outline outline() {
        String name = Option.word(this);
        return switch (this) {
            case ECM_DRIFT -> new Outline(name, List.of("y", "x1"), "model=ecm variables=y,x1", 0.4, 0.6);
            case INTERACTIVE_STRONG -> new Outline(name, List.of("y", "x1", "x2"), "model=interactive y=y x=x1,x2", 1);
            default -> new Outline(name, List.of("y", "x1", "x2"), "y=y x=x1,x2 model=" + model, 0.3, 0.3, 0.4);
        };
    }

    @Override
    public double[] coefficients(int group) {
        return switch (this) {
            case ECM_DRIFT -> new double[] {group == 0 ? -0.5 : -1};
            case INTERACTIVE_STRONG -> new double[] {6, 0.3};
            default -> LinearDesign.STATIC[group];
        };
    }

    @Override
    public Generator generator(Experiment experiment) {
        int periods = experiment.periods();
        if (this == ECM_DRIFT) {
            return (group, draws) -> relation(group, periods, draws);
        }
        boolean stationary = this == LINEAR_SHOCK || this == INTERACTIVE_STRONG;
        boolean twoWay = model.endsWith("twoway");
        Draws common = experiment.common();
        double[][] shared = common.normals(factors, periods);
        Arrays.setAll(shared, j -> stationary ? shared[j] : Draws.cumulated(shared[j]));
        double[] periodEffects = Vectors.scaled(common.normals(periods), twoWay ? 2 : 0);
        double[][] commonShocks = common.normals(2, periods);
        return (group, draws) -> {
            double[][] shocks = draws.normals(3, periods);
            double[] loadings = Draws.shifted(draws.normals(factors), 1);
            double[] errors = shocks[2];
            if (name().endsWith("FEEDBACK")) {
                errors = Draws.autoregressive(
                        Draws.outcome(
                                new double[][] {shocks[0]},
                                new double[] {FEEDBACK},
                                Vectors.scaled(errors, Math.sqrt(1 - FEEDBACK * FEEDBACK))),
                        0.5);
            }
            double[][] x = new double[2][];
            Arrays.setAll(
                    x,
                    j -> Draws.shifted(
                            switch (this) {
                                case LINEAR_SHOCK ->
                                    Draws.outcome(new double[][] {commonShocks[j]}, new double[] {2}, shocks[j]);
                                case INTERACTIVE_STRONG -> Draws.outcome(shared, loadings, shocks[j]);
                                default -> Draws.cumulated(Draws.shifted(shocks[j], drift));
                            },
                            INTERCEPTS * draws.normal()));
            double[] rest = Draws.outcome(
                    shared, loadings, Draws.shifted(experiment.disturb(errors, draws), INTERCEPTS * draws.normal()));
            Vectors.addScaled(rest, 1, periodEffects);
            return new double[][] {Draws.outcome(x, coefficients(group), rest), x[0], x[1]};
        };
    }

    private double[][] relation(int group, int periods, Draws draws) {
        double[] x = Draws.shifted(
                Draws.cumulated(Draws.shifted(Draws.autoregressive(draws.normals(periods), 0.5), drift)),
                INTERCEPTS * draws.normal());
        double[] deviations = Draws.shifted(
                Draws.autoregressive(draws.normals(periods), draws.uniform(0.2, 0.6)), INTERCEPTS * draws.normal());
        return new double[][] {Draws.outcome(new double[][] {x}, Vectors.scaled(coefficients(group), -1), deviations), x
        };
    }
}
