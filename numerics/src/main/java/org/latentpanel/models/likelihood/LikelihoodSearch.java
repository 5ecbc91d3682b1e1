package org.latentpanel.models.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Hashing;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.Candidate;
import org.latentpanel.grouping.Criterion;
import org.latentpanel.grouping.DirectSearch;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Overlap;
import org.latentpanel.grouping.Search;
import org.latentpanel.grouping.classo.AssignmentRule;
import org.latentpanel.grouping.classo.Penalty;
import org.latentpanel.grouping.mixture.Stability;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.Scale;
import org.latentpanel.statistics.Standardization;
import org.latentpanel.statistics.inference.SlopeNoise;

/**
 * The search over K and λ for the {@link PenalisedLikelihood}, by the criterion {@code -2 ln L/NT + K c_ρ p ln ln T /
 * T} (Su, Shi and Phillips, 2016). As in {@link Criterion}, our default charges a further group at least what cutting
 * mere noise would gain. K is chosen on a sample of bounded size, and the winner is then solved on all units.
 *
 * @param separating NaN for the regressors whose coefficients are infinite in the pooled fit too
 */
record LikelihoodSearch(
        Panel panel, Dispersion dispersion, SharedOptions options, Matrix separating, Progress progress) {
    static final int SAMPLE = 2_000;

    private static final double EXPONENT = -1.0 / 3;
    /** The share of a group's charge that solving a candidate in full is taken to gain at most. */
    private static final double CLOSE = 0.05;

    private static final int OTHER_STARTS = 3;
    private static final double WIDEST_INDEX = 5;
    private static final double LOGIT_OVER_PROBIT = 1.7;

    private enum Sum {
        WRONG,
        SOFT,
        INFORMATION
    }

    private record Tried(double c, PenalisedLikelihood.Solved solved) {
        long[] sizes() {
            return solved.refit().sizes();
        }
    }

    Groups run(Losses losses, Search asked, List<Series> drawn) {
        Likelihood form = dispersion.form();
        Search search = asked.within(panel.sample().units());
        search.requirePeriods(losses, panel.sample().units());
        List<Series> sample = Lists.map(drawn, dispersion::apply);
        long least =
                search.onSample((double) sample.size() / panel.sample().units()).leastGroupSize();
        var problem = new PenalisedLikelihood(
                form,
                LocalEngine.sequential().slice(sample, Integer.MAX_VALUE),
                penalty(drawn),
                search.iteration(),
                search.rule() == AssignmentRule.ITERATED);
        double rate = rate(drawn);
        progress.report(() -> "Searching for the groups");

        double noise = SlopeNoise.of(Lists.map(Lists.first(sample, SlopeNoise.SAMPLE), dispersion::working))
                .splitNoise();
        double rows = sample.stream().mapToDouble(Series::length).sum();
        List<Tried> tried = tryAll(
                problem,
                search,
                least,
                rate,
                (one, all) -> -2 * one.solved.refit().logLikelihood() / rows + charge(one, all, noise),
                one -> isSeparated(one, drawn));
        List<Candidate> candidates = new ArrayList<>(Lists.map(
                tried,
                one -> Candidate.of(
                        one.sizes(),
                        one.c,
                        one.c * rate,
                        -2 * one.solved.refit().logLikelihood() / rows + charge(one, tried, noise),
                        one.solved.sweeps(),
                        one.solved.converged())));
        int chosen = DirectSearch.choose(
                Lists.of(
                        tried.size(),
                        i -> isSeparated(tried.get(i), drawn)
                                ? candidates.get(i).unsound()
                                : candidates.get(i)),
                least);
        Tried winner = tried.get(chosen);
        Dispersion scale = dispersion;
        PenalisedLikelihood.Solved solved = winner.solved;
        if (sample.size() < panel.sample().units() && winner.sizes().length > 1) {
            progress.report(() -> "Classifying all units");
            PenalisedLikelihood whole =
                    problem.on(panel.units().map(scale::apply).cache());
            solved = whole.solve(solved.centres(), winner.c * rate);
            whole.units().release();
        }
        long[] sizes = winner.sizes().length == 1
                ? new long[] {panel.sample().units()}
                : solved.refit().sizes();
        candidates.set(chosen, candidates.get(chosen).chosenWith(sizes));
        List<Matrix> refitted = solved.refit().coefficients();
        int[] order = DirectSearch.order(sizes, k -> refitted.get(k).get(0));
        List<Matrix> assigning = picked(solved.assigning(), order);
        var found = new DirectSearch(
                candidates,
                Lists.map(picked(solved.centres(), order), centre -> centre.block(0, 0, form.grouped(), 1)),
                assigning,
                List.of(),
                overlap(
                        problem.members(assigning),
                        picked(refitted, order),
                        Arrays.stream(order).mapToDouble(k -> sizes[k]).toArray(),
                        Math.max(1, noise * rows / sample.size())),
                () -> stability(problem, winner, least));
        return Groups.of(panel, losses, found, search, series -> form.assign(scale.apply(series), assigning));
    }

    /**
     * Each K is started from k-means on the exact likelihood, which the C-Lasso then moves little. So the default
     * method first solves each roughly, and solves in full only those that come close to the best.
     */
    private List<Tried> tryAll(
            PenalisedLikelihood problem,
            Search search,
            long least,
            double rate,
            ToDoubleBiFunction<Tried, List<Tried>> criterion,
            Predicate<Tried> separated) {
        var engine = new LocalEngine(panel.units().engine().parallelism());
        List<Tried> starts = engine.distribute(search.groups())
                .map(groups -> new Tried(
                        0,
                        problem.start(
                                groups,
                                dispersion.pooled(),
                                least,
                                search.iteration().seed())))
                .collect();
        BiFunction<Tried, Search, List<Tried>> solved = (start, how) -> start.sizes().length == 1
                ? List.of(start)
                : engine.distribute(how.constants())
                        .map(c -> new Tried(
                                c,
                                problem.within(how.iteration())
                                        .solve(start.solved.refit().coefficients(), c * rate)))
                        .collect();
        List<Tried> rough = search.refine() == Search.Refine.AUTO && starts.size() > 1
                ? engine.distribute(starts)
                        .map(start -> solved.apply(start, search.rough()).get(0))
                        .collect()
                : List.of();
        double bar = rough.stream()
                .filter(one ->
                        !separated.test(one) && Arrays.stream(one.sizes()).allMatch(size -> size >= least))
                .mapToDouble(one -> criterion.applyAsDouble(one, rough) + CLOSE * publishedCharge())
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        return IntStream.range(0, starts.size())
                .mapToObj(i -> rough.isEmpty() || criterion.applyAsDouble(rough.get(i), rough) <= bar
                        ? solved.apply(starts.get(i), search)
                        : List.of(rough.get(i)))
                .flatMap(List::stream)
                .toList();
    }

    private double publishedCharge() {
        double periods = Math.max(3, panel.sample().meanPeriods());
        return options.cRho() * dispersion.form().grouped() * Math.log(Math.log(periods)) / periods;
    }

    /**
     * Under the default method, a set of units whose outcomes the regressors predict, or all but predict, is no group:
     * in short series some such set can always be picked out. A standard deviation of the regressors then moves its
     * odds by a factor of 150 or more.
     */
    private boolean isSeparated(Tried one, List<Series> sample) {
        Maximum refit = one.solved.refit();
        Likelihood form = dispersion.form();
        double[] spreads = spreads(sample);
        double widest = form.family() == Family.PROBIT ? WIDEST_INDEX / LOGIT_OVER_PROBIT : WIDEST_INDEX;
        return options.search().refine() == Search.Refine.AUTO
                && one.sizes().length > 1
                && IntStream.range(0, one.sizes().length)
                        .anyMatch(k -> IntStream.range(0, form.grouped())
                                .filter(j -> !Double.isNaN(separating.get(j)))
                                .anyMatch(j ->
                                        Double.isNaN(refit.unbounded().get(k).get(j))
                                                || (form.family().isBinary()
                                                        && Math.abs(refit.coefficients()
                                                                                .get(k)
                                                                                .get(j))
                                                                        * spreads[j]
                                                                > widest)));
    }

    private static List<Matrix> picked(List<Matrix> all, int[] order) {
        return Arrays.stream(order).mapToObj(all::get).toList();
    }

    /** Each regressor is measured by its spread within units. */
    private double[] spreads(List<Series> sample) {
        int size = dispersion.form().grouped();
        List<Series> net = Lists.map(sample, options.effects()::removeUnitTerms);
        return IntStream.rangeClosed(1, size)
                .mapToDouble(j -> Math.sqrt(net.stream()
                        .mapToDouble(own -> Vectors.dot(own.values()[j], own.values()[j]) / own.length())
                        .average()
                        .orElseThrow()))
                .map(spread -> spread > 0 ? spread : 1)
                .toArray();
    }

    private Penalty penalty(List<Series> sample) {
        int size = dispersion.form().grouped();
        return new Penalty(
                options.scaling() == Standardization.NONE ? Scale.none(size) : new Scale(1, spreads(sample)),
                Penalty.Metric.IDENTITY,
                0,
                panel.sample().meanPeriods(),
                EXPONENT);
    }

    /** var(y) T^(-1/3). A count has been divided by its dispersion, and has 1 for var(y). */
    private double rate(List<Series> sample) {
        double mean = sample.stream()
                .flatMapToDouble(series -> Arrays.stream(series.outcome()))
                .average()
                .orElseThrow();
        return (dispersion.form().family().isBinary() ? mean * (1 - mean) : 1)
                * Math.pow(panel.sample().meanPeriods(), EXPONENT);
    }

    private double charge(Tried one, List<Tried> all, double noise) {
        double published = publishedCharge();
        return published
                + IntStream.range(1, one.sizes().length)
                        .mapToDouble(groups -> Math.max(
                                published,
                                options.search().criterion() == Criterion.Kind.PAPER
                                        ? 0
                                        : noise * largestShare(all, groups)))
                        .sum();
    }

    private static double largestShare(List<Tried> all, int groups) {
        return all.stream()
                .filter(one -> one.sizes().length == groups)
                .max(Comparator.comparingDouble(one -> one.solved.refit().logLikelihood()))
                .map(one -> (double) Arrays.stream(one.sizes()).max().orElseThrow()
                        / Arrays.stream(one.sizes()).sum())
                .orElse(1.0 / groups);
    }

    /**
     * By each unit's probability of each group. The bias is the Newton step that weighing by those would take back.
     *
     * @param inflation of the scores' variance by serial correlation
     */
    private Overlap overlap(Units<Member> members, List<Matrix> coefficients, double[] sizes, double inflation) {
        Likelihood form = dispersion.form();
        Totals<Sum> totals = members.total((sums, member) -> {
            double[] logs = form.atEach(member.series(), coefficients);
            double most = Arrays.stream(logs).max().orElseThrow();
            double[] odds = IntStream.range(0, logs.length)
                    .mapToDouble(k -> sizes[k] * Math.exp((logs[k] - most) / inflation))
                    .toArray();
            sums.add(Sum.WRONG, 1 - odds[member.group()] / Vectors.sum(odds));
            for (int k = 0; k < odds.length; k++) {
                Likelihood.Expansion own =
                        form.at(member.series(), coefficients.get(k)).expand(false);
                double probability = odds[k] / Vectors.sum(odds);
                sums.add(Sum.SOFT, k, own.gradient().times((k == member.group() ? 1 : 0) - probability));
                sums.add(Sum.INFORMATION, k, own.hessian().times(probability));
            }
        });
        return new Overlap(
                totals.number(Sum.WRONG) / members.count(),
                Lists.of(
                        sizes.length,
                        k -> Cholesky.of(totals.matrix(Sum.INFORMATION, k)).solve(totals.matrix(Sum.SOFT, k))));
    }

    private Stability stability(PenalisedLikelihood problem, Tried winner, long least) {
        int groups = winner.sizes().length;
        if (groups == 1) {
            return Stability.SINGLE;
        }
        List<int[]> ends = Lists.of(OTHER_STARTS + 1, start -> {
            long seed = start == 0
                    ? options.iteration().seed()
                    : Hashing.of(options.iteration().seed(), -start);
            return problem
                    .members(problem.start(groups, dispersion.pooled(), least, seed)
                            .assigning())
                    .collect()
                    .stream()
                    .mapToInt(Member::group)
                    .toArray();
        });
        return Stability.of(ends.stream()
                .skip(1)
                .mapToDouble(end -> Stability.moved(ends.get(0), end))
                .toArray());
    }
}
