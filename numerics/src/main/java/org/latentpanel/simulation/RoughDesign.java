package org.latentpanel.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.option.Option;

/**
 * The groups of {@code linear-1} with what real panels add to them, and panels that have no groups. Regressors and
 * errors are AR(1) with the same ρ and innovations of variance 1.
 */
enum RoughDesign implements Design {
    ROUGH_PLAIN(0, 0),
    ROUGH_PERSISTENT(0.9, 0),
    /** The errors' ρ is uniform on 0.7 ± 0.25. */
    ROUGH_UNEQUAL_AR(0.7, 0),
    /** With t(4) errors. */
    ROUGH_NOISY(0, 0.8),
    /** A unit has from a fifth of the periods to all. */
    ROUGH_RAGGED(0.6, 0.5),
    /** With a moving average of 0.6. */
    ROUGH_ARMA(0.5, 0),
    /** Slopes have a standard deviation of 0.12 around their centre. */
    ROUGH_LOOSE(0, 0),
    /** In 3% of the units, one x is 1,000 times too large or one y is -999. */
    ROUGH_SLIPS(0, 0),
    /** Two factors move the outcome and the regressors. */
    ROUGH_SHOCKS(0, 0),
    /** The groups of {@code linear-3}, with the lagged outcome as a ready column. */
    ROUGH_DYNAMIC(0, 0),
    /** The errors' variance grows with the square of x1. */
    ONE_SLOPE_HETEROSKEDASTIC(0, 0),
    ONE_SLOPE_PERSISTENT(0.9, 0.5),
    /** With unequal ρ, and t(4) errors. */
    ONE_SLOPE_UNEQUAL(0.7, 0.8),
    /** In the spreads, each slope has mean 1 and standard deviation 0.4. */
    SPREAD_NORMAL(0, 0),
    /** Exponential. */
    SPREAD_SKEWED(0, 0),
    SPREAD_UNIFORM(0, 0),
    SPREAD_T3(0, 0);

    private static final double SPREAD = 0.4;
    private static final double LOOSENESS = 0.12;
    private static final double SLIPS = 0.03;

    /**
     * The mean loadings of the error and of the regressors. Period means reveal the factors only if these span them.
     */
    private static final double[][] LOADINGS = {{1, 1}, {1, 0}, {0, 1}};

    private final double rho;

    /** The standard deviation of the log of the units' error scales. */
    private final double scales;

    RoughDesign(double rho, double scales) {
        this.rho = rho;
        this.scales = scales;
    }

    private boolean hasGroups() {
        return name().startsWith("ROUGH");
    }

    @Override
    public Outline outline() {
        double[] shares = hasGroups() ? new double[] {0.3, 0.3, 0.4} : new double[] {1};
        return this == ROUGH_DYNAMIC
                ? new Outline(Option.word(this), List.of("y", "x1", "x2", "x3"), "y=y x=x1,x2,x3", shares)
                : new Outline(
                        Option.word(this),
                        List.of("y", "x1", "x2"),
                        "y=y x=x1,x2" + (this == ROUGH_SHOCKS ? " effects=cce" : ""),
                        shares);
    }

    @Override
    public double[] coefficients(int group) {
        return (this == ROUGH_DYNAMIC ? LinearDesign.DYNAMIC : LinearDesign.STATIC)[hasGroups() ? group : 1];
    }

    @Override
    public Generator generator(Experiment experiment) {
        if (this == ROUGH_DYNAMIC) {
            return new LinearDesign(3).generator(experiment);
        }
        int periods = experiment.periods();
        double[][] factors = experiment.common().normals(this == ROUGH_SHOCKS ? 2 : 0, periods);
        Arrays.setAll(factors, j -> Draws.autoregressive(factors[j], 0.5));
        return (group, draws) -> {
            double effect = draws.normal();
            BiFunction<Integer, double[], double[]> shocked = (column, own) -> Draws.outcome(
                    factors,
                    IntStream.range(0, factors.length)
                            .mapToDouble(j -> LOADINGS[column][j] + 0.5 * draws.normal())
                            .toArray(),
                    own);
            double[][] x = new double[2][];
            Arrays.setAll(
                    x,
                    j -> shocked.apply(
                            1 + j, Draws.shifted(Draws.autoregressive(draws.normals(periods), rho), 0.2 * effect)));
            double[] slopes = Arrays.stream(coefficients(group))
                    .map(centre -> centre + departure(draws))
                    .toArray();
            double[] y = Draws.outcome(
                    x, slopes, shocked.apply(0, Draws.shifted(experiment.disturb(errors(x[0], draws), draws), effect)));
            double[][] columns = {y, x[0], x[1]};
            if (this == ROUGH_SLIPS) {
                draws.slip(columns, SLIPS);
            }
            if (this == ROUGH_RAGGED) {
                int kept = (int) draws.uniform(periods / 5, periods + 1);
                int first = (int) draws.uniform(0, periods - kept + 1);
                Arrays.fill(y, 0, first, Double.NaN);
                Arrays.fill(y, first + kept, periods, Double.NaN);
            }
            return columns;
        };
    }

    private double departure(Draws draws) {
        return switch (this) {
            case ROUGH_LOOSE -> LOOSENESS * draws.normal();
            case SPREAD_NORMAL -> SPREAD * draws.normal();
            case SPREAD_SKEWED -> SPREAD * (-Math.log1p(-draws.uniform(0, 1)) - 1);
            case SPREAD_UNIFORM -> SPREAD * Math.sqrt(3) * draws.uniform(-1, 1);
            case SPREAD_T3 -> SPREAD * draws.student(3);
            default -> 0;
        };
    }

    private double[] errors(double[] x, Draws draws) {
        boolean unequal = this == ROUGH_UNEQUAL_AR || this == ONE_SLOPE_UNEQUAL;
        boolean heavy = this == ROUGH_NOISY || this == ONE_SLOPE_UNEQUAL;
        double[] shocks = new double[x.length + 1];
        Arrays.setAll(shocks, t -> heavy ? draws.student(4) : draws.normal());
        double[] innovations = new double[x.length];
        Arrays.setAll(
                innovations,
                t -> (shocks[t + 1] + (this == ROUGH_ARMA ? 0.6 * shocks[t] : 0))
                        * (this == ONE_SLOPE_HETEROSKEDASTIC ? Math.sqrt(0.5 + 0.5 * x[t] * x[t]) : 1));
        return Vectors.scaled(
                Draws.autoregressive(innovations, rho + (unequal ? draws.uniform(-0.25, 0.25) : 0)),
                Math.exp(scales * draws.normal()));
    }
}
