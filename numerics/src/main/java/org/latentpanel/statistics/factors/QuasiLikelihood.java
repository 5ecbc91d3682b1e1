package org.latentpanel.statistics.factors;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Moments;

/**
 * Least squares for {@code y_it = β'x_it + λ_i'f_t + u_it} with {@code count} factors (Bai, 2009). Profiling them out
 * leaves the sum of all but the {@code count} largest eigenvalues of {@code Σ_i (y_i - X_iβ)(y_i - X_iβ)'}, which has
 * local minima in β.
 */
public record QuasiLikelihood(int count, double tolerance, int mostIterations) {
    private static final int SURPLUS = 2;

    /** Fits that differ by less than this many times their precision are the same. */
    private static final double SAME_FIT = 10;

    /** A rival's squares are within this ratio of the best, and its slopes move the fit by this share of them. */
    private static final double CLOSE = 1.15;

    private static final double DISTANT = 0.02;

    /** Starts are compared after this many times fewer digits than the winner gets. */
    private static final double ROUGH = 1e4;

    private static final double LONGEST_STRIDE = 10;

    private enum Sum {
        MOMENTS,
        LOADED
    }

    /**
     * A local minimum, or where the descent to one stopped.
     *
     * @param rival another that fits almost as well, with clearly other slopes
     */
    public record Minimum(Matrix coefficients, Factors factors, boolean converged, Optional<Minimum> rival) {
        Minimum(Matrix coefficients, Factors factors, boolean converged) {
            this(coefficients, factors, converged, Optional.empty());
        }

        public double squares() {
            return factors.residualSquares(factors.count());
        }
    }

    /** The Gauss-Newton step, and the cross-product Z'Z that measures its length. */
    private record Direction(Matrix step, Matrix metric) {}

    /**
     * The best minimum from many starts; see {@link SlopeStarts}. The last is the minimum with more factors, which has
     * fewer false ones.
     *
     * @param known starts of the caller's
     */
    public Minimum best(Panel net, int size, long seed, List<Matrix> known) {
        if (size == 0) {
            return descend(net.units(), Matrix.zeros(0, 1), tolerance);
        }
        Units<Series> pilot = net.pilot(seed);
        double rough = Math.min(1e-2, ROUGH * tolerance);
        List<Minimum> ends =
                Lists.map(SlopeStarts.plain(pilot, count, seed, known), start -> descend(pilot, start, rough));
        Minimum best = least(ends, 1e-9);
        if (count > 0) {
            ends = Lists.concat(ends, further(pilot, Math.min(net.sample().units(), net.periods().length), rough));
            best = least(Lists.concat(List.of(best), ends), SAME_FIT * rough * rough);
        }
        Minimum polished = descend(net.units(), best.coefficients(), tolerance);
        return new Minimum(polished.coefficients(), polished.factors(), polished.converged(), rival(pilot, best, ends));
    }

    /** The slopes at a minimum clearly lower than that reached from {@code start}, if the further starts find one. */
    public Optional<Matrix> lowerThan(Units<Series> units, long rank, Matrix start) {
        Minimum own = descend(units, start, tolerance);
        Minimum best =
                least(Lists.concat(List.of(own), further(units, rank, tolerance)), SAME_FIT * tolerance * tolerance);
        return best == own ? Optional.empty() : Optional.of(best.coefficients());
    }

    /** @param rank the lesser of the panel's units and periods */
    private List<Minimum> further(Units<Series> units, long rank, double precision) {
        List<Matrix> starts = new ArrayList<>(SlopeStarts.convex(units));
        if (2 * (count + SURPLUS) < rank) {
            starts.add(new QuasiLikelihood(count + SURPLUS, tolerance, mostIterations)
                    .descend(units, starts.get(0), 1e-2)
                    .coefficients());
        }
        starts.addAll(SlopeStarts.scanned(units, slopes -> at(units, slopes).squares()));
        return Lists.map(starts, start -> descend(units, start, precision));
    }

    /** The first, unless a later one is lower by this share. */
    private static Minimum least(List<Minimum> ends, double margin) {
        return ends.stream()
                .reduce((first, second) -> second.squares() < first.squares() * (1 - margin) ? second : first)
                .orElseThrow();
    }

    /** Two ends are distinct minima if the objective rises between them. */
    private Optional<Minimum> rival(Units<Series> units, Minimum best, List<Minimum> ends) {
        Matrix metric = direction(units, best).metric();
        return ends.stream()
                .filter(end -> end.converged() && end.squares() < CLOSE * best.squares())
                .filter(end ->
                        metric.quadratic(end.coefficients().minus(best.coefficients())) > DISTANT * best.squares())
                .filter(end -> IntStream.rangeClosed(1, 3)
                        .anyMatch(quarter -> at(
                                                units,
                                                end.coefficients()
                                                        .plus(
                                                                quarter / 4.0,
                                                                best.coefficients()
                                                                        .minus(end.coefficients())))
                                        .squares()
                                > end.squares()))
                .min(Comparator.comparingDouble(Minimum::squares));
    }

    public static Moments moments(Units<Series> units, Projection factors) {
        return Moments.sum(
                units,
                series -> Moments.of(factors.residual(series.outcome()), factors.residuals(series.regressors())));
    }

    public Minimum at(Units<Series> units, Matrix coefficients) {
        return new Minimum(coefficients, Factors.of(units.map(series -> series.residuals(coefficients)), count), false);
    }

    /** Surplus factors make Gauss-Newton steps too short, so each is stretched by the curvature that the last met. */
    private Minimum descend(Units<Series> units, Matrix start, double precision) {
        Minimum current = at(units, start);
        Direction direction = direction(units, current);
        double stride = 1;
        for (int iteration = 0; iteration < mostIterations; iteration++) {
            double gain = direction.metric().quadratic(direction.step());
            if (gain <= precision * precision * current.squares()) {
                return new Minimum(current.coefficients(), current.factors(), true);
            }
            Minimum trial = at(units, current.coefficients().plus(stride, direction.step()));
            if (trial.squares()
                    > current.squares() + 1e-13 * Vectors.sum(current.factors().eigenvalues())) {
                stride /= 3;
                continue;
            }
            Direction next = direction(units, trial);
            double bend = gain - direction.step().dot(next.metric().times(next.step()));
            stride = bend > 0 ? Math.min(LONGEST_STRIDE, stride * gain / bend) : Math.min(LONGEST_STRIDE, 2 * stride);
            current = trial;
            direction = next;
        }
        return current;
    }

    private static Direction direction(Units<Series> units, Minimum at) {
        Factors factors = at.factors();
        Matrix coefficients = at.coefficients();
        Projection projection = factors.projection();
        Totals<Sum> totals = units.total((sums, series) -> {
            double[] residuals = series.residuals(coefficients);
            double[][] x = projection.residuals(series.regressors());
            sums.add(Sum.MOMENTS, Moments.of(residuals, x).products());
            Matrix loadings = factors.loadings(residuals);
            for (int r = 0; r < factors.count(); r++) {
                double[] cells =
                        sums.cells(Sum.LOADED, r, x.length, residuals.length).data();
                for (int j = 0; j < x.length; j++) {
                    for (int t = 0; t < residuals.length; t++) {
                        cells[j * residuals.length + t] += loadings.get(r) * x[j][t];
                    }
                }
            }
        });
        Moments sum = Moments.ofProducts(totals.matrix(Sum.MOMENTS));
        Matrix gram = sum.gram();
        Matrix metric = gram.times(1);
        Matrix weights = factors.weights(Matrix.of(factors.count(), 1, (r, unused) -> 1));
        for (int r = 0; r < factors.count(); r++) {
            metric.accumulate(-weights.get(r), totals.matrix(Sum.LOADED, r).outer());
        }
        return new Direction(Cholesky.of(metric, gram).solve(sum.cross()), metric);
    }
}
