package org.latentpanel.panel;

import java.util.Arrays;
import java.util.List;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Hashing;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Units;

/**
 * The estimation sample: each unit's complete rows of the model's terms, cached.
 *
 * @param columns those that the terms were computed from
 * @param periods the calendar positions in which some unit is observed, rising
 * @param groupLabels the known groups' names; empty if the groups are to be found
 */
public record Panel(
        Units<Series> units,
        Columns columns,
        List<String> terms,
        Calendar calendar,
        int[] periods,
        Sample sample,
        List<String> groupLabels,
        List<String> remarks) {
    private static final int[] NONE_MISSING = {};
    private static final int LARGE = 10_000;
    private static final int PILOT = 4_000;

    /** Evaluates the terms, and leaves out incomplete rows and then units with fewer than {@code leastPeriods}. */
    public static Panel of(RawPanel raw, List<Term> terms, int leastPeriods) {
        List<String> columns = raw.columns();
        Calendar calendar = raw.calendar();
        boolean known = !raw.groupLabels().isEmpty();
        Units<Census.Entry> entries = raw.units()
                .map(series -> evaluate(new Term.Frame(series, columns, calendar), terms, leastPeriods, known))
                .cache();
        Census census = entries.reduce(
                input -> {
                    var counts = new Census(terms.size());
                    input.forEachRemaining(counts::add);
                    return counts;
                },
                Census::merge);
        List<String> names = terms.stream().map(Term::toString).toList();
        Sample sample = census.sample(names, calendar, leastPeriods);
        Units<Census.Entry> kept = sample.units() == sample.unitsRead() ? entries : entries.filter(Census.Entry::kept);
        return new Panel(
                kept.map(Census.Entry::series),
                new Columns("the panel", columns),
                names,
                calendar,
                census.periods(),
                sample,
                raw.groupLabels(),
                raw.remarks());
    }

    private static Census.Entry evaluate(Term.Frame frame, List<Term> terms, int leastPeriods, boolean needsGroup) {
        double[][] values = new double[terms.size()][];
        Arrays.setAll(values, j -> terms.get(j).evaluate(frame));
        Series all = frame.series().withValues(values);
        Series complete = all.complete();
        boolean kept = complete.length() >= leastPeriods;
        if (kept && needsGroup && all.knownGroup() == Series.NO_GROUP) {
            throw new InputException(
                    "--known-groups has no row for unit " + Text.quote(all.id()) + ". Add it, spelt as in the data.");
        }
        int[] missing = complete.length() == all.length()
                ? NONE_MISSING
                : Arrays.stream(values)
                        .mapToInt(variable -> (int)
                                Arrays.stream(variable).filter(Double::isNaN).count())
                        .toArray();
        return new Census.Entry(complete, all.length(), missing, kept);
    }

    /** The same sample with other values; {@code transform} must keep each unit's periods. */
    public Panel map(Fn<Series, Series> transform) {
        return withUnits(units.map(transform));
    }

    public Panel withUnits(Units<Series> others) {
        return new Panel(others, columns, terms, calendar, periods, sample, groupLabels, remarks);
    }

    /** A hash of the sample's content, whatever its order and partitioning. */
    public long hash() {
        return units.reduce(
                input -> {
                    long sum = 0;
                    while (input.hasNext()) {
                        Series series = input.next();
                        long hash = Hashing.of(
                                Hashing.of(series.knownGroup(), series.id()), Arrays.hashCode(series.periods()));
                        for (double[] variable : series.values()) {
                            for (double value : variable) {
                                hash = Hashing.of(hash, Double.doubleToLongBits(value));
                            }
                        }
                        sum += hash;
                    }
                    return sum;
                },
                Long::sum);
    }

    /** At most {@code size} units, chosen by a hash of the seed and their names, on the driver. */
    public List<Series> draw(int size, long seed) {
        return units.least(size, series -> Hashing.of(seed, series.id()));
    }

    public boolean isLarge() {
        return sample.units() > LARGE;
    }

    /** The units on which to find starting values: all, or for a large panel a sample on the driver. */
    public Units<Series> pilot(long seed) {
        return isLarge() ? new LocalEngine(units.engine().parallelism()).slice(draw(PILOT, seed), PILOT / 4) : units;
    }

    public List<String> regressors() {
        return terms.subList(1, terms.size());
    }
}
