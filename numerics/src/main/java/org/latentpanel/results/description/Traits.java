package org.latentpanel.results.description;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.latentpanel.data.Tags;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.classo.Assignment;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.Table;

/** What the groups' units are like: the mean and the spread, across units, of each unit's own mean of some terms. */
public final class Traits {
    private enum Sum {
        UNITS,
        MEANS,
        SQUARES
    }

    private Traits() {}

    /** @param from the place of the first of these among a unit's traits */
    public static Table of(Groups groups, List<String> terms, int from) {
        int count = terms.size();
        Units<Map.Entry<Tags, Assignment>> members = groups.losses().tags().zip(groups.assignments(), Map::entry);
        Totals<Sum> first = members.total((sums, member) -> each(member, from, count, (cell, mean) -> {
            sums.add(Sum.UNITS, cell, 1);
            sums.add(Sum.MEANS, cell, mean);
        }));
        Fn<Integer, Double> centre = cell -> first.number(Sum.MEANS, cell) / first.number(Sum.UNITS, cell);
        Totals<Sum> second = members.total((sums, member) -> each(
                member,
                from,
                count,
                (cell, mean) -> sums.add(Sum.SQUARES, cell, Math.pow(mean - centre.apply(cell), 2))));
        return new Table(
                "describe",
                Column.of("term:text group:integer mean std_dev units:integer"),
                IntStream.range(0, count)
                        .boxed()
                        .flatMap(j -> Arrays.stream(groups.numbering().rising()).mapToObj(k -> {
                            double units = first.number(Sum.UNITS, k * count + j);
                            return Line.of(
                                    terms.get(j),
                                    groups.numbering().of(k),
                                    centre.apply(k * count + j),
                                    units < 2
                                            ? Double.NaN
                                            : Math.sqrt(second.number(Sum.SQUARES, k * count + j) / (units - 1)),
                                    units);
                        }))
                        .toList());
    }

    private static void each(Map.Entry<Tags, Assignment> member, int from, int count, BiConsumer<Integer, Double> use) {
        double[] means = Arrays.copyOfRange(member.getKey().traits(), from, from + count);
        IntStream.range(0, count)
                .filter(j -> !Double.isNaN(means[j]))
                .forEach(j -> use.accept(member.getValue().group() * count + j, means[j]));
    }
}
