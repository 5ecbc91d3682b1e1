package org.latentpanel.simulation;

import java.util.Arrays;
import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.option.Option;

/**
 * Panels on which a verdict or an estimate can easily be wrong. Unless stated, there is one regressor, and it and the
 * errors are standard normal. AR(ρ) has variance one, and z and w are a unit's standard normal draws.
 */
enum VerdictDesign implements Design {
    /** Slopes of 0, and of N(1.5, 0.35²); σ = 0.7. */
    TYPES_POINT_AND_CLOUD(new double[] {0, 1.5}, 0.6, 0.4),
    /** A third of the units have y = 0.03 AR(0.8); the rest have slopes of N(0.3, 0.15²), and σ = 0.6. */
    TYPES_INERT(new double[] {0, 0.3}, 1.0 / 3, 2.0 / 3),
    /** Slopes of 0.5 and 1.5, between which 30% of the units switch halfway; σ = 0.7. */
    TYPES_SWITCHING(new double[] {0.5, 1.5}, 0.5, 0.5),
    /** 4% of the units have a slope of 2.5, and the rest 1. */
    TYPES_RARE(new double[] {1, 2.5}, 0.96, 0.04),
    /** Four regressors. The first slope is N(1, 0.3²), and the others are 1. */
    SPREAD_ONE_OF_FOUR(1),
    /** b = 0.3 exp(0.8 z), and σ = 1.5 b. */
    SPREAD_LOGNORMAL(0.3 * Math.exp(0.32)),
    /** b = max(0, N(0.3, 0.5²)). */
    SPREAD_CENSORED(0.3843),
    /** b is exponential with mean 0.17, σ = (0.05 + 1.5 b) exp(0.4 z), and the errors are AR(0.4). */
    SPREAD_EXPONENTIAL(0.17),
    /** b = 1 + 0.4 z, and σ = exp(0.56 z + 0.42 w). */
    SPREAD_WITH_NOISE(1),
    /** The same with that as the scale of x, and σ = 2. */
    SPREAD_WITH_SCALE(1),
    /** y = x* + AR(0.8), where x* is AR(0.9) and x = x* + 0.25 e. The slope is the within estimator's at T = 30. */
    ONE_SLOPE_MISMEASURED(0.91),
    /** The same with 0.35 e, and errors that are white in half the units and AR(0.9) in the rest. */
    ONE_SLOPE_MISMEASURED_UNEQUAL(0.83),
    /** y = 0.7 y₋₁ + 0.3 x + 0.3 e, where x is AR(0.9). The slope is the within estimator's without the lag. */
    ONE_SLOPE_LAG_OMITTED(0.68),
    /** The slope moves from 0.5 to 1.5 halfway, in all units. */
    ONE_SLOPE_BREAK(1),
    /** x and the errors are AR(2) with the coefficients 1.3 and -0.7. */
    ONE_SLOPE_AR2(1),
    /** x = 0.5 x₋₁ + 0.5 u₋₁ + e. */
    ONE_SLOPE_FEEDBACK(1),
    /** y = 2x - x²/4, and the units' means of x are near 1 or 3. */
    ONE_SLOPE_CURVED(1),
    /** x is a random walk, and the errors are AR(2) with the coefficients 1.4 and -0.5. */
    COINTEGRATED_AR2(1);

    private static final int BURN_IN = 60;

    private final double[] slopes;
    private final double[] shares;

    VerdictDesign(double slope) {
        this(new double[] {slope}, 1);
    }

    VerdictDesign(double[] slopes, double... shares) {
        this.slopes = slopes;
        this.shares = shares;
    }

    @Override
    public Outline outline() {
        List<String> x = Lists.of(this == SPREAD_ONE_OF_FOUR ? 4 : 1, j -> "x" + (j + 1));
        String options = "y=y x=" + String.join(",", x) + (this == COINTEGRATED_AR2 ? " model=cointegrated" : "");
        return new Outline(Option.word(this), Lists.concat(List.of("y"), x), options, shares);
    }

    @Override
    public double[] coefficients(int group) {
        return new double[] {slopes[group]};
    }

    @Override
    public Generator generator(Experiment experiment) {
        return (group, draws) -> {
            double[][] columns = unit(slopes[group], experiment.periods(), draws);
            columns[0] = Draws.shifted(columns[0], draws.normal());
            return columns;
        };
    }

    private double[][] unit(double slope, int periods, Draws draws) {
        double z = draws.normal();
        double[] x = draws.normals(periods);
        double[] u = draws.normals(periods);
        return switch (this) {
            case TYPES_POINT_AND_CLOUD -> line(slope == 0 ? 0 : slope + 0.35 * z, x, 0.7, u);
            case TYPES_INERT -> slope == 0 ? line(0, x, 0.03, standard(u, 0.8)) : line(slope + 0.15 * z, x, 0.6, u);
            case TYPES_SWITCHING -> broken(slope, draws.uniform(0, 1) < 0.3 ? 2 - slope : slope, x, 0.7, u);
            case TYPES_RARE -> line(slope, x, 1, u);
            case SPREAD_ONE_OF_FOUR -> {
                double[][] all = Vectors.concat(new double[][] {x}, draws.normals(3, periods));
                yield Vectors.concat(new double[][] {Draws.outcome(all, new double[] {1 + 0.3 * z, 1, 1, 1}, u)}, all);
            }
            case SPREAD_LOGNORMAL -> line(0.3 * Math.exp(0.8 * z), x, 0.45 * Math.exp(0.8 * z), u);
            case SPREAD_CENSORED -> line(Math.max(0, 0.3 + 0.5 * z), x, 1, u);
            case SPREAD_EXPONENTIAL -> {
                double own = -slope * Math.log1p(-draws.uniform(0, 1));
                yield line(own, x, (0.05 + 1.5 * own) * Math.exp(0.4 * z), standard(u, 0.4));
            }
            case SPREAD_WITH_NOISE -> line(1 + 0.4 * z, x, Math.exp(0.56 * z + 0.42 * draws.normal()), u);
            case SPREAD_WITH_SCALE ->
                line(1 + 0.4 * z, Vectors.scaled(x, Math.exp(0.56 * z + 0.42 * draws.normal())), 2, u);
            case ONE_SLOPE_MISMEASURED -> mismeasured(standard(x, 0.9), 0.25, standard(u, 0.8), draws);
            case ONE_SLOPE_MISMEASURED_UNEQUAL ->
                mismeasured(standard(x, 0.9), 0.35, standard(u, z > 0 ? 0.9 : 0), draws);
            case ONE_SLOPE_LAG_OMITTED -> {
                double[][] all = line(
                        0.3, standard(draws.normals(BURN_IN + periods), 0.9), 0.3, draws.normals(BURN_IN + periods));
                yield new double[][] {burnt(Draws.autoregressive(all[0], 0.7)), burnt(all[1])};
            }
            case ONE_SLOPE_BREAK -> broken(0.5, 1.5, x, 1, u);
            case ONE_SLOPE_AR2 ->
                line(1, secondOrder(1.3, -0.7, periods, draws), 1, secondOrder(1.3, -0.7, periods, draws));
            case ONE_SLOPE_FEEDBACK -> {
                for (int t = 1; t < periods; t++) {
                    x[t] += 0.5 * x[t - 1] + 0.5 * u[t - 1];
                }
                yield line(1, x, 1, u);
            }
            case ONE_SLOPE_CURVED -> {
                double[] level = Draws.shifted(x, (z > 0 ? 1 : 3) + 0.1 * draws.normal());
                Arrays.setAll(u, t -> u[t] - level[t] * level[t] / 4);
                yield line(2, level, 1, u);
            }
            case COINTEGRATED_AR2 -> line(1, Draws.cumulated(x), 1, secondOrder(1.4, -0.5, periods, draws));
        };
    }

    /** The columns y = slope x + σ u, and x. */
    private static double[][] line(double slope, double[] x, double deviation, double[] errors) {
        return broken(slope, slope, x, deviation, errors);
    }

    private static double[][] broken(double early, double late, double[] x, double deviation, double[] errors) {
        double[] y = new double[x.length];
        Arrays.setAll(y, t -> (2 * t < x.length ? early : late) * x[t] + deviation * errors[t]);
        return new double[][] {y, x};
    }

    private static double[][] mismeasured(double[] x, double noise, double[] errors, Draws draws) {
        return new double[][] {line(1, x, 1, errors)[0], line(1, x, noise, draws.normals(x.length))[0]};
    }

    /** AR(1) with variance one. */
    private static double[] standard(double[] shocks, double rho) {
        return Draws.autoregressive(Vectors.scaled(shocks, Math.sqrt(1 - rho * rho)), rho);
    }

    /** AR(2) with innovations of variance one. */
    private static double[] secondOrder(double first, double second, int periods, Draws draws) {
        double[] series = draws.normals(BURN_IN + periods);
        for (int t = 2; t < series.length; t++) {
            series[t] += first * series[t - 1] + second * series[t - 2];
        }
        return burnt(series);
    }

    private static double[] burnt(double[] series) {
        return Arrays.copyOfRange(series, BURN_IN, series.length);
    }
}
