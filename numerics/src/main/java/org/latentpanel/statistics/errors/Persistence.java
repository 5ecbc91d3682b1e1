package org.latentpanel.statistics.errors;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.NetSeries;

/**
 * Our own empirical Bayes prior {@code atanh ρ_i ~ N(centre, spread²)} for the first autocorrelation of a unit's
 * errors. It is fitted to the units' {@link RestrictedLikelihood}s, and each ρ_i is then the mode of its posterior.
 *
 * @param spread its standard deviation; zero if the errors are taken as independent
 * @param second the errors' second partial autocorrelation, which all units share
 */
public record Persistence(double centre, double spread, double second) implements Serializable {
    public static final Persistence NONE = new Persistence(0, 0, 0);

    private static final int SAMPLE = 1_000;
    private static final double MOST_TYPICAL = 0.8;
    private static final double NEAR_ONE = 0.95;
    private static final double FIRST = -1.2;
    private static final double STEP = 0.2;
    private static final int POINTS = 23;
    private static final int CENTRES_A_STEP = 4;
    private static final int SAMPLE_FOR_SECOND = 300;
    private static final int STEPS_FOR_SECOND = 4;

    /** A second lag is taken up only if its partial autocorrelation is this large, and clearly not zero. */
    private static final double LEAST_SECOND = 0.2;

    private static final double MOST_SECOND = 0.9;
    private static final double STANDARD_ERRORS = 3.1;

    private static final double[] SPREADS = {0.1, 0.2, 0.3, 0.45, 0.7};
    private static final double[] GRID = IntStream.range(0, POINTS)
            .mapToDouble(j -> Math.tanh(FIRST + j * STEP))
            .toArray();

    /**
     * The distribution under which the units' restricted likelihoods are greatest. A standard normal prior on the
     * centre settles it where they are flat.
     */
    static Persistence of(List<NetSeries> units, double second) {
        double[][] likelihoods = units.stream()
                .limit(SAMPLE)
                .filter(unit -> unit.y().length > 0)
                .map(unit -> new RestrictedLikelihood(unit, second))
                .map(unit -> {
                    double[] logs = Arrays.stream(GRID).map(unit::at).toArray();
                    double most = Arrays.stream(logs).max().orElseThrow();
                    return Arrays.stream(logs)
                            .map(value -> Math.exp(Math.max(-60, value - most)))
                            .toArray();
                })
                .toArray(double[][]::new);
        Persistence best = NONE;
        double greatest = Double.NEGATIVE_INFINITY;
        for (double spread : SPREADS) {
            for (int place = 0; place <= (POINTS - 1) * CENTRES_A_STEP; place++) {
                var prior = new Persistence(FIRST + place * STEP / CENTRES_A_STEP, spread, second);
                double value = prior.marginal(likelihoods) - prior.centre * prior.centre / 2;
                if (value > greatest + 1e-9) {
                    greatest = value;
                    best = prior;
                }
            }
        }
        return best;
    }

    /**
     * AR(1) errors, or AR(2) ones where the panel as a whole asks for that. Newton's steps on the summed restricted
     * likelihoods find the second partial autocorrelation. It is orthogonal to the first, so each step may hold the
     * units' ρ fixed.
     */
    static Persistence ofEitherOrder(List<NetSeries> units) {
        List<NetSeries> some = units.stream()
                .limit(SAMPLE_FOR_SECOND)
                .filter(unit -> unit.y().length > 0)
                .toList();
        Persistence first = of(units, 0);
        Persistence current = first;
        for (int round = 0; round < STEPS_FOR_SECOND; round++) {
            double score = 0;
            double squares = 0;
            double information = 0;
            double at = FastMath.atanh(current.second);
            for (NetSeries unit : some) {
                double rho = current.of(unit).first();
                DoubleUnaryOperator likelihood = z -> new RestrictedLikelihood(unit, Math.tanh(z)).at(rho);
                double below = likelihood.applyAsDouble(at - STEP);
                double above = likelihood.applyAsDouble(at + STEP);
                score += (above - below) / 2;
                squares += (above - below) * (above - below) / 4;
                information += 2 * likelihood.applyAsDouble(at) - below - above;
            }
            double step = STEP * score / Math.max(information, Math.abs(score) / 4);
            boolean clear = Math.abs(score) > STANDARD_ERRORS * Math.sqrt(squares) && Math.abs(step) > LEAST_SECOND / 2;
            if (round == 0 ? !clear : !(Math.abs(step) > STEP / 10)) {
                break;
            }
            current = of(units, Math.max(-MOST_SECOND, Math.min(MOST_SECOND, Math.tanh(at + step))));
        }
        return Math.abs(current.second) < LEAST_SECOND ? first : current;
    }

    private double marginal(double[][] likelihoods) {
        double[] weights = new double[POINTS];
        Arrays.setAll(weights, j -> Math.exp(logDensity(j)));
        double total = Vectors.sum(weights);
        double logs = 0;
        double product = 1;
        for (double[] unit : likelihoods) {
            product *= Vectors.dot(unit, weights) / total;
            if (product < 1e-200) {
                logs += Math.log(product);
                product = 1;
            }
        }
        return logs + Math.log(product);
    }

    private double logDensity(int point) {
        double distance = (FIRST + point * STEP - centre) / spread;
        return -distance * distance / 2;
    }

    /** Whether the errors are all but random walks. */
    public boolean isNearOne() {
        return typical() >= NEAR_ONE;
    }

    public double typical() {
        return Math.tanh(centre);
    }

    /** The unit's posterior mode of ρ: the best point of the grid, refined by a parabola through its neighbours. */
    public Autoregression of(NetSeries unit) {
        return spread == 0 || unit.y().length == 0 ? Autoregression.NONE : of(new RestrictedLikelihood(unit, second));
    }

    Autoregression of(RestrictedLikelihood likelihood) {
        IntToDoubleFunction posterior = point -> likelihood.at(GRID[point]) + logDensity(point);
        int at = Math.max(1, Math.min(POINTS - 2, (int) Math.round((centre - FIRST) / STEP)));
        double below = posterior.applyAsDouble(at - 1);
        double middle = posterior.applyAsDouble(at);
        double above = posterior.applyAsDouble(at + 1);
        while (above > middle && at < POINTS - 2) {
            below = middle;
            middle = above;
            above = posterior.applyAsDouble(++at + 1);
        }
        while (below > middle && at > 1) {
            above = middle;
            middle = below;
            below = posterior.applyAsDouble(--at - 1);
        }
        double bend = 2 * middle - below - above;
        double shift = bend > 0 ? Math.max(-1, Math.min(1, (above - below) / (2 * bend))) : Math.signum(above - below);
        // This is tanh, which Java computes ten times more slowly.
        return new Autoregression(1 - 2 / (1 + Math.exp(2 * (FIRST + (at + shift) * STEP))), second);
    }

    /** The typical ρ of a panel's errors. It is kept from 1, where the long run would have no bound. */
    public static double typical(Panel panel, Fn<Series, NetSeries> regression) {
        return Math.min(
                MOST_TYPICAL,
                of(
                                panel.draw(SAMPLE, 0).stream()
                                        .filter(series -> !series.hasGrossCells())
                                        .map(regression::apply)
                                        .toList(),
                                0)
                        .typical());
    }
}
