package org.latentpanel.models.groupedeffects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Iteration;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.Candidate;
import org.latentpanel.grouping.Criterion;
import org.latentpanel.grouping.DirectSearch;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Overlap;
import org.latentpanel.grouping.Search;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.statistics.Losses;

/**
 * Minimises {@code Σ_i Σ_t u_it²} over partitions into G groups (Bonhomme and Manresa, 2015): by {@link Neighbourhoods}
 * for each G on at most 2,000 units, then for the G of least BIC by Lloyd's steps on all units.
 */
record PathSearch(PathEstimator estimator, Progress progress) {
    private static final int SAMPLE = 2_000;

    private enum Sum {
        UNITS,
        MOVED
    }

    private record Tried(Neighbourhoods.Best best, PathRule rule, PathMixture mixture, long[] sizes, double squares) {}

    /** A rule, and the groups that it forms. */
    private record Settled(PathRule rule, long[] sizes) {}

    Groups run(Losses losses, Search asked) {
        Panel panel = estimator.panel();
        SharedOptions options = estimator.options();
        Search search = asked.within(panel.sample().units());
        List<Series> sample = panel.draw(SAMPLE, search.iteration().seed());
        Descent.Data data = Descent.Data.of(panel, sample, estimator.grouped(), options.effects());
        progress.report(() -> "Searching for the groups");
        List<Tried> tried = new LocalEngine(panel.units().engine().parallelism())
                .distribute(search.groups())
                .map(groups -> score(
                        new Neighbourhoods(data, groups, search.iteration().seed()).search(), sample, groups))
                .collect();
        double rows = sample.stream().mapToDouble(Series::length).sum();
        List<Candidate> candidates = new ArrayList<>(Lists.map(
                tried,
                one -> Candidate.of(
                        one.sizes,
                        Double.NaN,
                        Double.NaN,
                        criterion(one, tried.get(tried.size() - 1), rows),
                        one.best.sweeps(),
                        true)));
        // A unit that is like no other takes a group of its own in every G, so small groups are passed over only on
        // request.
        int chosen = DirectSearch.choose(
                candidates,
                Math.round((double) options.search().leastGroupSize()
                        * sample.size()
                        / panel.sample().units()));
        Tried winner = tried.get(chosen);
        progress.report(() -> "Classifying all units");
        Settled settled = settle(winner.rule, search.iteration());
        candidates.set(chosen, candidates.get(chosen).chosenWith(settled.sizes));
        PathRule rule = settled.rule.picked(DirectSearch.order(
                settled.sizes,
                k -> Arrays.stream(settled.rule.paths().get(k))
                        .filter(Double::isFinite)
                        .findFirst()
                        .orElse(0)));
        var found = new DirectSearch(
                candidates,
                Collections.nCopies(rule.paths().size(), Matrix.vector()),
                rule.flat(),
                Lists.map(tried, Tried::squares),
                new Overlap(winner.mixture.misclassified(), List.of()),
                winner.best::stability);
        Groups groups = Groups.of(panel, losses, found, search, rule::assign);
        long least =
                search.onSample((double) sample.size() / panel.sample().units()).leastGroupSize();
        boolean distracted =
                chosen + 1 < candidates.size() && candidates.get(chosen + 1).smallestGroup() < least;
        return distracted
                ? groups.warned("With one more group, least squares only sets a few noisy units apart, and these can"
                        + " hide real groups. Leave them out with --where, or weigh them down with"
                        + " --weight-by, and compare.")
                : groups;
    }

    private Tried score(Neighbourhoods.Best best, List<Series> sample, int groups) {
        List<Member> members = Lists.of(sample.size(), i -> new Member(sample.get(i), best.members()[i]));
        PathRule rule = estimator.rule(LocalEngine.sequential().slice(members, Integer.MAX_VALUE), groups);
        long[] sizes = new long[groups];
        members.forEach(member -> sizes[member.group()]++);
        return new Tried(
                best,
                rule,
                PathMixture.of(members, rule, estimator.options().search().refine() == Search.Refine.AUTO),
                sizes,
                members.stream()
                        .mapToDouble(member -> rule.squares(member.series(), member.group()))
                        .sum());
    }

    /** Per observation: the BIC of {@link PathMixture}, or Bonhomme and Manresa's, with the largest G's variance. */
    private double criterion(Tried one, Tried largest, double rows) {
        double units = Arrays.stream(one.sizes).sum();
        int own = estimator.panel().periods().length
                - estimator.options().effects().unitTerms()
                + estimator.grouped();
        if (estimator.options().search().criterion() == Criterion.Kind.LARGE_N) {
            return (one.sizes.length * (own + 1) * Math.log(units) - 2 * one.mixture.logLikelihood()) / rows;
        }
        double shared = units * (1 + estimator.options().effects().unitTerms())
                + estimator.panel().regressors().size()
                - estimator.grouped();
        double variance = largest.squares / Math.max(1, rows - largest.sizes.length * own - shared);
        return (one.squares + variance * (one.sizes.length * own + shared) * Math.log(rows)) / rows;
    }

    /** Lloyd's steps on all units. Where the sample was all of them, the first moves none. */
    private Settled settle(PathRule start, Iteration limits) {
        PathRule rule = start;
        int groups = start.paths().size();
        Units<Member> members = assigned(rule);
        long[] sizes = sizes(members, groups);
        for (int round = 0; round < limits.most() && Arrays.stream(sizes).allMatch(size -> size > 0); round++) {
            rule = estimator.rule(members, groups);
            Units<Member> next = assigned(rule);
            Totals<Sum> moves = members.zip(next, (old, own) -> old.group() == own.group() ? 0 : 1)
                    .total((sums, moved) -> sums.add(Sum.MOVED, moved));
            members.release();
            members = next;
            sizes = sizes(members, groups);
            if (moves.number(Sum.MOVED)
                    <= limits.tolerance() * estimator.panel().sample().units()) {
                break;
            }
        }
        members.release();
        return new Settled(rule, sizes);
    }

    private Units<Member> assigned(PathRule rule) {
        return estimator
                .panel()
                .units()
                .map(series -> new Member(series, rule.assign(series).group()))
                .cache();
    }

    private static long[] sizes(Units<Member> members, int groups) {
        Totals<Sum> totals = members.total((sums, member) -> sums.add(Sum.UNITS, member.group(), 1));
        return totals.counts(Sum.UNITS, groups);
    }
}
