package org.latentpanel.grouping;

import java.io.Serializable;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.data.Member;
import org.latentpanel.data.Series;
import org.latentpanel.data.sample.KnownGroups;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matching;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * The numbers under which groups are reported: 1 to K, or those of an earlier result.
 *
 * @param numbers for each group, counted from zero
 * @param comparison how the groups differ from the earlier ones; empty if there are none
 */
public record Numbering(int[] numbers, String comparison) implements Serializable {
    private enum Sum {
        SHARED,
        NEW
    }

    static Numbering plain(int groups) {
        return new Numbering(IntStream.rangeClosed(1, groups).toArray(), "");
    }

    /**
     * Matches the groups to the earlier ones so that the most units keep their number. A group without a match gets a
     * number above all of theirs.
     *
     * @param members whose known group is their earlier number less one
     */
    static Numbering after(Units<Member> members, int groups) {
        Totals<Sum> totals = members.total((sums, member) -> {
            int earlier = member.series().knownGroup();
            if (earlier == Series.NO_GROUP) {
                sums.add(Sum.NEW, 1);
            } else {
                sums.cells(Sum.SHARED, earlier, groups, 1).add(member.group(), 0, 1);
            }
        });
        int[] earlier = IntStream.range(0, KnownGroups.MOST_GROUPS)
                .filter(group -> totals.has(Sum.SHARED, group))
                .toArray();
        if (earlier.length == 0) {
            throw new InputException("--keep-numbers names a result that has no unit in common with the data. Check the"
                    + " path and --unit.");
        }
        Matrix shared = Matrix.of(
                groups,
                earlier.length,
                (k, j) -> totals.matrix(Sum.SHARED, earlier[j]).get(k));
        int[] match = Matching.best(shared);
        int[] numbers = new int[groups];
        int highest = earlier[earlier.length - 1] + 1;
        double stayed = 0;
        for (int k = 0; k < groups; k++) {
            boolean matched = match[k] >= 0 && shared.get(k, match[k]) > 0;
            numbers[k] = matched ? earlier[match[k]] + 1 : ++highest;
            stayed += matched ? shared.get(k, match[k]) : 0;
        }
        long both = Math.round(Vectors.sum(shared.data()));
        return new Numbering(
                numbers,
                Text.format(
                        "its group numbers are kept; %,d of %s moved, and %,d are new",
                        both - Math.round(stayed), Text.count(both, "unit"), totals.count(Sum.NEW)));
    }

    public int of(int group) {
        return numbers[group];
    }

    /** The groups in the order of their numbers. */
    public int[] rising() {
        return IntStream.range(0, numbers.length)
                .boxed()
                .sorted(Comparator.comparingInt(this::of))
                .mapToInt(Integer::intValue)
                .toArray();
    }
}
