package org.latentpanel.grouping.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.Lists;
import org.latentpanel.exec.Hashing;
import org.latentpanel.exec.Iteration;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.FixedPoint;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * Fits {@code b_i ~ Σ_k π_k t(α_k, V_i + Ω_k)} to a sample by EM from many starts, for each K and each kind of
 * {@link Spread} Ω, and ranks the fits by {@code BIC = -2 ln L + perParameter × parameters}. The rules for the starts
 * are our own.
 */
public final class MixtureSearch {
    /** Fits whose BIC is this near to the least are tried from further starts. */
    private static final double CONTENDING = 20;

    /** A small panel has more maxima, and can afford more starts: about this many over its number of units. */
    private static final int UNIT_STARTS = 1_200;

    private static final int LEAST_STARTS = 6;
    private static final int MOST_STARTS = 30;
    private static final int DRAWS = 4;

    /** Enough to find a small group that lies far from the others. */
    private static final int MANY_DRAWS = 40;

    private static final int BLOCK = 500;
    private static final int FEW_SLOPES = 4;

    /** Fewer units than this that lie together are outliers, and no sign of a group. */
    private static final int LEAST_CLUSTER = 3;

    /** Two starts have found the same maximum if they differ by less in BIC. */
    private static final double SAME = 0.2;

    /**
     * The local maximum that EM reaches from one start.
     *
     * @param members each unit's most probable group
     * @param sound whether every group is large enough, and any lead over one spread is more than chance
     */
    public record Fitted(SlopeMixture mixture, double bic, int[] members, int[] sizes, boolean sound) {
        boolean beats(Fitted other) {
            return sound != other.sound ? sound : bic < other.bic - 1e-6;
        }

        public int groups() {
            return mixture.groups();
        }

        Spread.Kind kind() {
            return mixture.spread().kind();
        }
    }

    private final List<Evidence> sample;
    private final List<Evidence> precise;

    private final Units<List<Evidence>> blocks;
    private final List<Integer> asked;
    private final double leastSize;
    private final double perParameter;
    private final Iteration limits;
    private final Matrix startingRoot;
    private final List<Fitted> ends = new ArrayList<>();

    /**
     * @param asked the numbers of groups that may be chosen; one group is fitted in any case, for the verdict
     * @param perParameter BIC's penalty: ln N, or ln NT with unit roots
     */
    public MixtureSearch(
            List<Evidence> sample,
            List<Integer> asked,
            double leastSize,
            double perParameter,
            Iteration limits,
            int threads) {
        this.perParameter = perParameter;
        this.sample = sample;
        this.asked = asked;
        this.leastSize = leastSize;
        this.limits = limits;
        blocks = new LocalEngine(threads).slice(Iterators.toList(Iterators.chunks(sample.iterator(), BLOCK)), 2);
        double median = Vectors.median(
                sample.stream().mapToDouble(Evidence::information).toArray());
        precise = sample.stream()
                .filter(unit -> unit.information() >= median * (1 - 1e-9))
                .toList();
        // In the evidence's scale, a typical unit's estimate has a standard error near one.
        startingRoot = Matrix.identity(sample.get(0).own().length);
    }

    /** @param starts centres for each number of groups, one among them */
    public MixtureSearch run(Map<Integer, List<double[]>> starts) {
        var random = new SplittableRandom(Hashing.of(limits.seed(), 0));
        List<Integer> counts = List.copyOf(new TreeSet<>(starts.keySet()));
        for (int groups : counts) {
            climb(Objects.requireNonNull(starts.get(groups)), Spread.Kind.NONE);
            if (starts.containsKey(groups - 1)) {
                List<double[]> fewer = exact(groups - 1).mixture().centres();
                climb(Lists.concat(fewer, List.of(draw(fewer, MANY_DRAWS, random))), Spread.Kind.NONE);
            }
        }
        if (starts.containsKey(2)) {
            double[] all = exact(1).mixture().centre(0);
            climb(List.of(all, farthest(all)), Spread.Kind.NONE);
        }
        counts.forEach(groups -> climb(exact(groups).mixture().centres(), Spread.Kind.SHARED));
        // Spreads of their own let fewer groups do the work of more, so they are of no use far above the best K.
        int most = best(table().stream()).groups() + 1;
        for (int groups : counts) {
            if (groups <= most && groups * startingRoot.rows() > 1) {
                climb(exact(groups).mixture().centres(), Spread.Kind.OWN);
            }
        }
        for (Fitted fit : table()) {
            if (fit.groups() > 1 && fit.bic() < least() + CONTENDING) {
                retry(fit, random);
            }
        }
        return this;
    }

    /** In turn from units drawn afresh, and from the best centres with one of them replaced. */
    private void retry(Fitted fit, SplittableRandom random) {
        int groups = fit.groups();
        for (int start = 0;
                start < Math.max(LEAST_STARTS, Math.min(MOST_STARTS, UNIT_STARTS / sample.size()));
                start++) {
            List<double[]> centres = new ArrayList<>(
                    start % 2 == 0
                            ? List.of()
                            : best(ends(fit).stream()).mixture().centres());
            if (!centres.isEmpty()) {
                centres.remove(random.nextInt(groups));
            }
            while (centres.size() < groups) {
                centres.add(draw(centres, start % 4 == 1 ? MANY_DRAWS : DRAWS, random));
            }
            climb(centres, fit.kind());
        }
    }

    /** A new starting centre: of some precise units drawn at random, the b_i farthest from these centres. */
    private double[] draw(List<double[]> centres, int draws, SplittableRandom random) {
        ToDoubleFunction<double[]> distance = own -> centres.stream()
                .mapToDouble(centre ->
                        Matrix.vector(own).minus(Matrix.vector(centre)).norm())
                .min()
                .orElse(0);
        return Collections.max(
                Lists.of(
                        draws,
                        unused -> precise.get(random.nextInt(precise.size())).own()),
                Comparator.comparingDouble(distance));
    }

    /** The median b_i of the few units that fit this centre worst, whose cluster would otherwise pass for outliers. */
    private double[] farthest(double[] centre) {
        List<Evidence> worst = sample.stream()
                .sorted(Comparator.comparingDouble(unit -> -Math.sqrt(unit.information())
                        * Matrix.vector(unit.own()).minus(Matrix.vector(centre)).norm()))
                .limit(2 * LEAST_CLUSTER - 1)
                .toList();
        return IntStream.range(0, centre.length)
                .mapToDouble(j -> Vectors.median(
                        worst.stream().mapToDouble(unit -> unit.own()[j]).toArray()))
                .toArray();
    }

    /** With spreads of their own, it climbs again after each pruning for as long as it could still be the best. */
    private void climb(List<double[]> centres, Spread.Kind kind) {
        double[] equal = new double[centres.size()];
        Arrays.fill(equal, 1);
        SlopeMixture mixture = SlopeMixture.of(
                centres, equal, Spread.of(kind, centres.size(), startingRoot.rows()), unused -> startingRoot);
        double leastCharge = (kind == Spread.Kind.OWN ? mixture.spreadAt() + 1 : mixture.count()) * perParameter;
        double rival = centres.size() == 1 ? Double.POSITIVE_INFINITY : (least() - leastCharge) / 2;
        double objective = 0;
        for (Optional<SlopeMixture> next = Optional.of(mixture); next.isPresent(); ) {
            FixedPoint.Descent end = MixtureEm.climb(blocks, next.get(), rival, limits.most());
            mixture = next.get().at(end.point());
            objective = end.objective();
            next = 2 * (objective - rival) > CONTENDING
                    ? Optional.empty()
                    : Pruning.step(sample, mixture, perParameter);
        }
        var posterior = new UnitPosterior(mixture);
        int[] members = new int[sample.size()];
        int[] sizes = new int[centres.size()];
        for (int i = 0; i < members.length; i++) {
            posterior.weigh(sample.get(i));
            members[i] = posterior.best;
            sizes[posterior.best]++;
        }
        double bic = 2 * objective + mixture.count() * perParameter;
        // Groups with spreads of their own have many maxima, of which some lead one spread a little by chance.
        // So does the best of many slopes' spreads lead none.
        boolean many = sizes.length > 1 || startingRoot.rows() > FEW_SLOPES;
        double lead = kind == Spread.Kind.OWN && many ? single().bic() - bic : 0;
        boolean sound = (sizes.length == 1 || Arrays.stream(sizes).allMatch(size -> size >= leastSize))
                && (lead <= 0 || lead > Verdict.STRONG);
        ends.add(new Fitted(mixture, bic, members, sizes, sound));
    }

    private double least() {
        return ends.stream()
                .filter(fit -> fit.sound() && asked.contains(fit.groups()))
                .mapToDouble(Fitted::bic)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** The ends of all climbs with this fit's number of groups and kind of spread. */
    private List<Fitted> ends(Fitted like) {
        return ends.stream()
                .filter(fit -> fit.groups() == like.groups() && fit.kind() == like.kind())
                .toList();
    }

    /** With or without a spread. */
    public Fitted best(int groups) {
        return best(Stream.of(best(groups, false), best(groups, true)));
    }

    public Fitted exact(int groups) {
        return best(groups, false);
    }

    private Fitted best(int groups, boolean spread) {
        return best(ends.stream()
                .filter(fit -> fit.groups() == groups && fit.mixture().hasSpread() == spread));
    }

    private static Fitted best(Stream<Fitted> fits) {
        return fits.reduce((best, next) -> next.beats(best) ? next : best).orElseThrow();
    }

    /** For each number of groups that was asked for, the best fit without a spread and the best with one. */
    public List<Fitted> table() {
        return asked.stream()
                .flatMap(groups -> Stream.of(best(groups, false), best(groups, true)))
                .toList();
    }

    /** The better of the two fits with one group. */
    public Fitted single() {
        return best(1);
    }

    /**
     * The least BIC. Where groups are imposed on a single spread, Ω and the centres are barely identified, so Ω is
     * zero.
     */
    public Fitted winner() {
        Fitted least = best(table().stream());
        return single().bic() < least.bic() - SAME
                ? best(table().stream().filter(fit -> !fit.mixture().hasSpread()))
                : least;
    }

    /** A fit with two groups that is far better than one, and was passed over since its second group is too small. */
    public Optional<Fitted> passedOver() {
        double bar = single().bic() - Verdict.STRONG;
        return ends.stream()
                .filter(fit -> fit.groups() == 2 && !fit.sound() && fit.bic() < bar)
                .filter(fit -> Math.min(fit.sizes()[0], fit.sizes()[1]) >= LEAST_CLUSTER)
                .min(Comparator.comparingDouble(Fitted::bic));
    }

    /** How far the starts for the winner's shape agree with it. */
    public Stability stability() {
        Fitted winner = winner();
        List<Fitted> all = ends(winner);
        List<Fitted> others = all.stream()
                .filter(fit -> Math.abs(fit.bic() - winner.bic()) > SAME
                        && Stability.moved(winner.members(), fit.members()) > Stability.FEW)
                .toList();
        double moved = others.isEmpty()
                ? 0
                : Stability.moved(winner.members(), best(others.stream()).members());
        int agreeing = all.size() - others.size();
        return new Stability(
                all.size(),
                agreeing,
                moved,
                agreeing > 1 || others.stream().allMatch(fit -> fit.bic() > winner.bic() + CONTENDING));
    }
}
