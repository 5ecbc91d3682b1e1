package org.latentpanel.models.ecm;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Shortage;
import org.latentpanel.Text;
import org.latentpanel.linalg.Eigen;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.Table;
import org.latentpanel.statistics.Effects;

/**
 * The cointegrating rank, by our own rule: the least that under a quarter of the units reject by Johansen's trace test,
 * scaled by {@code (T - variables × lags)/T}. It also checks that β can be normalised on the first variables.
 *
 * @param rejecting for each rank, the share of units whose trace test rejects it at 5% in favour of a higher one
 */
record RankChoice(List<String> variables, double[] rejecting, List<Johansen> fits) {
    /** Well above the tests' size, which is a little over 5% in short or dependent series. */
    private static final double MANY = 0.25;

    private static final double SMALL_BLOCK = 0.25;

    static RankChoice of(List<Vecm> sample, List<String> variables, Vecm.Form form) {
        int size = variables.size();
        List<Johansen> fits =
                sample.stream().flatMap(unit -> Johansen.of(unit).stream()).toList();
        if (2 * fits.size() < sample.size()) {
            throw degenerate(sample, variables);
        }
        double[] rejecting = new double[size];
        Arrays.setAll(rejecting, rank -> {
            double critical = criticalValue(size - rank, form.effects() != Effects.NONE);
            return fits.stream()
                            .filter(fit -> fit.trace(rank) * (fit.rows() - size * form.lags()) / fit.rows() > critical)
                            .count()
                    / (double) fits.size();
        });
        return new RankChoice(variables, rejecting, fits);
    }

    private static InputException degenerate(List<Vecm> sample, List<String> variables) {
        for (int j = 0; j < variables.size(); j++) {
            int variable = j;
            if (2
                            * sample.stream()
                                    .filter(unit -> unit.freedom() > 0
                                            && Vectors.dot(unit.changes()[variable], unit.changes()[variable]) == 0)
                                    .count()
                    >= sample.size()) {
                return new InputException(Text.quote(variables.get(j))
                        + " is constant, or changes at a constant rate, within most units. Remove it from --variables;"
                        + " for a constant, pass --effects unit.");
            }
        }
        return Shortage.VARIATION.refusal(
                "In most units the --variables are collinear, or have too few unbroken periods. Remove a variable that"
                        + " the others determine, or lower --lags.");
    }

    /**
     * The 5% point of the trace statistic with this many common trends and no drift, from a gamma distribution with
     * about its mean and variance.
     */
    static double criticalValue(int trends, boolean constant) {
        double squared = trends * trends;
        double mean = constant ? 2 * squared + 0.9 * trends + 0.15 : 2 * squared - trends + (trends == 1 ? 0.14 : 0.07);
        double variance = constant ? 3 * squared + 2 * trends + 2 : 3 * squared - 0.33 * trends - 0.55;
        return new org.apache.commons.math3.distribution.GammaDistribution(
                        null, mean * mean / variance, variance / mean)
                .inverseCumulativeProbability(0.95);
    }

    int suggested() {
        return IntStream.range(0, rejecting.length)
                .filter(rank -> rejecting[rank] < MANY)
                .findFirst()
                .orElse(rejecting.length);
    }

    String evidence() {
        return "the units' trace tests reject "
                + IntStream.range(0, rejecting.length)
                        .mapToObj(rank -> Text.format("rank %d in %.0f%%", rank, 100 * rejecting[rank]))
                        .collect(Collectors.joining(", "));
    }

    int requireSuggested() {
        int rank = suggested();
        if (rank == 0 || rank == variables.size()) {
            throw new InputException(Text.format(
                    "The variables look %s: %s. Use --model linear on their %s, or change --lags or --effects, or"
                            + " insist with --rank.",
                    rank == 0 ? "not cointegrated" : "stationary", evidence(), rank == 0 ? "differences" : "levels"));
        }
        return rank;
    }

    /** The projection on a unit's relations, with each variable in units of its own spread. */
    private Matrix span(int unit, int rank) {
        int size = variables.size();
        double[][] levels = Effects.demeaned(fits.get(unit).unit().levels());
        double[][] scaled = new double[rank][];
        Arrays.setAll(
                scaled,
                a -> IntStream.range(0, size)
                        .mapToDouble(
                                j -> fits.get(unit).vectors().get(j, a) * Math.sqrt(Vectors.dot(levels[j], levels[j])))
                        .toArray());
        double[][] basis = Projection.onto(scaled).basis();
        return Matrix.of(
                size,
                size,
                (j, l) -> Arrays.stream(basis)
                        .mapToDouble(vector -> vector[j] * vector[l])
                        .sum());
    }

    /** Refuses an order in which the first variables all but drop out of the relations of many units. */
    void requireNormalisable(int rank) {
        int size = variables.size();
        List<Matrix> spans = Lists.of(fits.size(), unit -> span(unit, rank));
        long failing = spans.stream()
                .filter(span ->
                        Eigen.of(span.block(0, 0, rank, rank)).values()[rank - 1] < SMALL_BLOCK * SMALL_BLOCK / size)
                .count();
        if (3 * failing <= spans.size()) {
            return;
        }
        Matrix left = spans.stream().reduce(Matrix::plus).orElseThrow();
        Set<String> order = new LinkedHashSet<>();
        for (int step = 0; step < rank; step++) {
            Matrix current = left;
            int best = IntStream.range(0, size)
                    .boxed()
                    .max(Comparator.comparingDouble(j -> current.get(j, j)))
                    .orElseThrow();
            order.add(variables.get(best));
            left = left.plus(-1 / left.get(best, best), left.column(best).outer());
        }
        order.addAll(variables);
        throw new InputException(Text.format(
                "The relations cannot be normalised on %s, which in many units they hardly involve. Put variables that"
                        + " they do involve first, as in --variables %s, or check --rank.",
                variables.subList(0, rank).stream().map(Text::quote).collect(Collectors.joining(" and ")),
                String.join(",", order)));
    }

    Table table() {
        return new Table(
                "ranks",
                Column.of("rank:integer share_rejecting"),
                Lists.of(rejecting.length, rank -> Line.of(rank, rejecting[rank])));
    }
}
