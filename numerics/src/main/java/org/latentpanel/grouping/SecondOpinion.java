package org.latentpanel.grouping;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.grouping.mixture.Assessment;
import org.latentpanel.grouping.mixture.Evidence;
import org.latentpanel.grouping.mixture.Membership;
import org.latentpanel.grouping.mixture.MixtureSearch;
import org.latentpanel.grouping.mixture.Shape;
import org.latentpanel.grouping.mixture.Stability;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.grouping.mixture.Weighing;
import org.latentpanel.linalg.Matching;
import org.latentpanel.statistics.errors.Diagnosis;
import org.latentpanel.statistics.errors.ErrorModel;
import org.latentpanel.statistics.errors.OwnEstimate;
import org.latentpanel.statistics.errors.Repeats;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.errors.WhiteRegression;

/**
 * The verdict for models that find their groups themselves (GMM, likelihoods, grouped effects), by our own rule. The
 * mixture of {@link StructureSearch} is fitted to at most 2,000 units' own estimates. The model keeps its groups and
 * estimates, unless {@link #supported} cuts their number to one.
 *
 * @param units those of the sample that have residuals, in the order of {@code sample}
 * @param factor the units of the panel for each of the sample
 * @param needsRepeats whether differences count as noise where the halves of the rows cannot be compared
 */
public record SecondOpinion(
        Diagnosis diagnosis,
        Weighing weighing,
        List<Evidence> sample,
        List<Series> units,
        MixtureSearch mixtures,
        double factor,
        boolean needsRepeats) {
    /** Groups are kept only if their differences repeat at the 1% level. */
    private static final double REPEATS = 2.326;

    private static final int SAMPLE = 2_000;

    /** Empty if too few units have residuals. */
    public static Optional<SecondOpinion> of(
            Panel panel, Groups groups, UnitDesign design, Search search, boolean needsRepeats) {
        List<Series> clean = groups.draw(panel, SAMPLE, search.iteration().seed()).stream()
                .filter(member -> !member.series().hasGrossCells())
                .map(member -> member.series().withKnownGroup(member.group()))
                .toList();
        if (design.size() == 0 || clean.size() < StructureSearch.LEAST_UNITS) {
            return Optional.empty();
        }
        Diagnosis diagnosis = Diagnosis.of(design, Diagnosis.Assumption.AR1, clean);
        ErrorModel errors = diagnosis.errors();
        List<Series> units = clean.stream()
                .filter(series -> Weighing.canSteer(errors.whiten(series)))
                .toList();
        int most = Math.max(2, groups.count());
        if (units.size() < Math.max(Math.max(StructureSearch.LEAST_UNITS, most), clean.size() / 4)) {
            return Optional.empty();
        }
        List<WhiteRegression> white = Lists.map(units, errors::whiten);
        Weighing weighing = Weighing.of(errors, white, List.of(), 1);
        List<Evidence> sample = Lists.map(white, weighing::of);
        Map<Integer, List<double[]>> starts = new TreeMap<>();
        List<double[]> own =
                Lists.of(groups.count(), k -> centre(sample, i -> units.get(i).knownGroup() == k));
        for (int count = 1; count <= most; count++) {
            starts.put(
                    count,
                    count == 1
                            ? List.of(centre(sample, i -> true))
                            : Lists.of(
                                    count,
                                    k -> k < own.size()
                                            ? own.get(k)
                                            : sample.get(k).own()));
        }
        double factor = (double) panel.sample().units() / clean.size();
        MixtureSearch mixtures = new MixtureSearch(
                        sample,
                        List.copyOf(starts.keySet()),
                        search.onSample(Math.min(1, 1 / factor)).leastGroupSize(),
                        Math.log(sample.size()),
                        search.iteration(),
                        panel.units().engine().parallelism())
                .run(starts);
        return Optional.of(new SecondOpinion(diagnosis, weighing, sample, units, mixtures, factor, needsRepeats));
    }

    /** The pooled estimate of some units; that of the first if there are none. */
    private static double[] centre(List<Evidence> sample, IntPredicate chosen) {
        List<OwnEstimate> some = IntStream.range(0, sample.size())
                .filter(chosen)
                .mapToObj(i -> sample.get(i).estimate())
                .toList();
        return some.isEmpty() ? sample.get(0).own() : OwnEstimate.pooled(some).data();
    }

    /**
     * The number of groups to report where the model's criterion chose this many. It is one if the differences do not
     * repeat, or one spread fits far better. Where the halves cannot be compared, it need only fit better.
     */
    public int supported(int chosen) {
        double repeats = diagnosis.halves().repeats().statistic();
        boolean untested = Double.isNaN(repeats);
        double lead = mixtures.single().bic() - mixtures.best(chosen).bic();
        return repeats <= REPEATS || (untested && needsRepeats) || lead < (untested ? 0 : -Verdict.STRONG) ? 1 : chosen;
    }

    private Shape shape(MixtureSearch.Fitted fit) {
        return Shape.of(mixtures, fit, Math.log(sample.size()), sample, weighing, factor);
    }

    /** Of these groups, which are the search's own or those of the {@link #supported} number. */
    public Assessment of(Panel panel, Groups groups, Search search, int chosen) {
        MixtureSearch.Fitted best = mixtures.best(groups.count());
        Repeats repeats = diagnosis.halves().repeats();
        // These models' variances are approximate, so a spread that does not repeat, or leads only a little, is taken
        // for noise.
        boolean noise = groups.count() == 1
                && (Double.isNaN(repeats.statistic())
                        ? needsRepeats || mixtures.exact(1).bic() < best.bic() + Verdict.STRONG
                        : repeats.fails());
        MixtureSearch.Fitted fit = noise ? mixtures.exact(1) : best;
        Shape shape = noise
                ? shape(fit).blurredBy(new Membership(weighing, best.mixture(), new int[1], false).deviations(0))
                : shape(fit);
        Map<String, Integer> reported = groups
                .draw(panel, SAMPLE, search.iteration().seed())
                .stream()
                .collect(Collectors.toMap(member -> member.series().id(), Member::group));
        int[] members = units.stream()
                .mapToInt(series -> Objects.requireNonNull(reported.get(series.id())))
                .toArray();
        int[] order = Matching.best(Stability.shared(members, fit.members(), groups.count()));
        return new Assessment(
                diagnosis,
                shape,
                new Membership(weighing, fit.mixture(), order, false),
                Optional.of(chosen).filter(count -> count != groups.count()));
    }
}
