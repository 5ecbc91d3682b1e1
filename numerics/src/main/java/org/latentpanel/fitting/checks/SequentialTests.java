package org.latentpanel.fitting.checks;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.grouping.Classification;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Search;
import org.latentpanel.statistics.Reduction;
import org.latentpanel.statistics.errors.Autoregression;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.errors.WhiteRegression;

/**
 * The choice of K by LM tests, as in table 7 of Su, Shi and Phillips (2014). Each K but the largest is tested against
 * more groups, and the p-values are adjusted by Holm's (1979) method. The first K that is not rejected at 5% is chosen.
 */
public final class SequentialTests {
    private static final double LEVEL = 0.05;

    private SequentialTests() {}

    /** @param published finds the groups of a search */
    public static Groups choose(Panel panel, Reduction reduction, Search asked, Function<Search, Groups> published) {
        List<Integer> counts = asked.within(panel.sample().units()).groups();
        List<Groups> each = Lists.map(counts, count -> published.apply(asked.at(count)));
        long seed = asked.iteration().seed();
        UnitDesign design =
                UnitDesign.of(reduction.regression(), reduction.coefficients().size(), UnitDesign.Errors.WHITE);
        double[] statistics = each.stream()
                .map(groups -> groups.draw(panel, Panel.PILOT, seed))
                .mapToDouble(members -> MoreGroups.statistic(
                                Lists.map(
                                        members,
                                        member -> WhiteRegression.of(
                                                design.regression().apply(member.series()),
                                                design,
                                                Autoregression.NONE)),
                                members.stream().mapToInt(Member::group).toArray(),
                                unit -> 1,
                                true)
                        .value())
                .toArray();
        double[] probabilities = Arrays.stream(statistics).map(Check::upper).toArray();
        double[] adjusted = Arrays.copyOf(holm(Arrays.copyOf(probabilities, counts.size() - 1)), counts.size());
        adjusted[counts.size() - 1] = Double.NaN;
        int chosen = IntStream.range(0, counts.size())
                .filter(i -> !(adjusted[i] < LEVEL))
                .findFirst()
                .orElseThrow();
        IntStream.range(0, counts.size())
                .filter(i -> i != chosen)
                .forEach(i -> each.get(i).releaseSearch());
        return each.get(chosen)
                .tested(Lists.of(
                        counts.size(),
                        i -> new Classification.Test(counts.get(i), statistics[i], probabilities[i], adjusted[i])));
    }

    /** The j-th smallest of m p-values is multiplied by m - j + 1, and none falls below an earlier one. */
    static double[] holm(double[] probabilities) {
        double[] adjusted = new double[probabilities.length];
        double highest = 0;
        int left = probabilities.length;
        for (int at : IntStream.range(0, probabilities.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> probabilities[i]))
                .toList()) {
            highest = Math.max(highest, Math.min(1, left-- * probabilities[at]));
            adjusted[at] = highest;
        }
        return adjusted;
    }
}
