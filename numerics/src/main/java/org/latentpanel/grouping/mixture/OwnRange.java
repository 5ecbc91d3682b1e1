package org.latentpanel.grouping.mixture;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.errors.ErrorModel;
import org.latentpanel.statistics.errors.MeanShift;

/**
 * The middle 80% of a group's members' own least-squares estimates. An estimate outside it describes almost none of
 * them.
 *
 * @param low for each slope; NaN where under ten members identify it
 */
public record OwnRange(double[] low, double[] high) {
    private static final double TAIL = 10;

    /**
     * For each reported group, from a sample of the units.
     *
     * @param estimates the units' own, as the table of units has them
     */
    public static List<OwnRange> of(List<Series> sample, Membership rule, List<Matrix> estimates) {
        ErrorModel errors = rule.weighing().errors();
        List<List<double[]>> own = Lists.of(rule.order().length, group -> new ArrayList<>());
        for (int i = 0; i < sample.size(); i++) {
            own.get(own.size() == 1 ? 0 : rule.assign(sample.get(i)).group())
                    .add(estimates.get(i).data());
        }
        return Lists.map(
                own,
                members -> new OwnRange(
                        percentile(members, errors.design().size(), TAIL),
                        percentile(members, errors.design().size(), 100 - TAIL)));
    }

    private static double[] percentile(List<double[]> members, int size, double percent) {
        return IntStream.range(0, size)
                .mapToObj(j -> MeanShift.column(members, j))
                .mapToDouble(values -> values.length * TAIL < 100 ? Double.NaN : StatUtils.percentile(values, percent))
                .toArray();
    }

    public boolean excludes(Matrix estimate) {
        return IntStream.range(0, low.length).anyMatch(j -> estimate.get(j) < low[j] || estimate.get(j) > high[j]);
    }
}
