package org.latentpanel.data.sample;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.RowTags;
import org.latentpanel.data.Series;
import org.latentpanel.data.Tags;
import org.latentpanel.data.source.Codes;
import org.latentpanel.data.source.RowFilter;
import org.latentpanel.data.term.Condition;
import org.latentpanel.data.term.Term;
import org.latentpanel.linalg.Vectors;

/**
 * How a unit's raw columns become its rows of the sample.
 *
 * @param terms the model's variables
 * @param cluster the column that names each row's cluster
 * @param predictors the traits that predict a unit's group; a row may lack them
 * @param described the traits by which the groups are described; a row may lack them too
 * @param categories a dummy for each region or category that has period effects of its own
 * @param lastPeriod later rows are held out
 */
public record RowRules(
        List<Term> terms,
        @Nullable Condition where,
        @Nullable Term weight,
        @Nullable String cluster,
        List<Term> predictors,
        List<Term> described,
        List<Term> categories,
        int lastPeriod)
        implements Serializable {
    private static final IntPredicate ALL = row -> true;

    /** A unit's terms in all its rows, with its weights and clusters in its tags.
     *
     * @param included the rows that neither the condition nor a weight of zero leaves out
     * @param needed the terms, and then any weight, cluster and category
     */
    public record Evaluated(Series series, IntPredicate included, double[][] needed) {
        /** The included rows that lack nothing. */
        public Series complete() {
            double total = 0;
            for (double[] column : needed) {
                total += Vectors.sum(column);
            }
            if (included == ALL && Double.isFinite(total)) {
                return series;
            }
            double[] sums = new double[series.length()];
            for (double[] column : needed) {
                Vectors.addScaled(sums, 0, column);
            }
            return series.keep(row -> sums[row] == 0 && included.test(row));
        }
    }

    public List<Term> traits() {
        return Lists.concat(predictors, described);
    }

    /** All that may hold a factor. */
    public List<Term> factors() {
        return Lists.concat(terms, traits(), categories);
    }

    /** False if a unit has none of the categories. */
    public boolean hasCategory(Term.Frame frame) {
        return categories.isEmpty()
                || Arrays.stream(categories.get(0).evaluate(frame)).anyMatch(Double::isFinite);
    }

    public RowRules until(int period) {
        return new RowRules(terms, where, weight, cluster, predictors, described, categories, period);
    }

    public List<String> columns() {
        Stream<Term> all = Stream.of(
                        terms.stream(),
                        Stream.ofNullable(where).map(Condition::term),
                        Stream.ofNullable(weight),
                        traits().stream(),
                        categories.stream())
                .flatMap(part -> part);
        return Stream.concat(
                        all.flatMap(Term::columns), Stream.ofNullable(cluster).map(Codes::column))
                .distinct()
                .toList();
    }

    /** The names of {@link Evaluated#needed}. */
    List<String> names() {
        return Lists.concat(
                Lists.map(terms, Term::toString),
                Stream.ofNullable(weight).map(Term::toString).toList(),
                Stream.ofNullable(cluster).toList(),
                categories.stream()
                        .limit(1)
                        .flatMap(Term::columns)
                        .map(Codes::plain)
                        .toList());
    }

    public RowFilter filter(List<String> columns) {
        return where == null ? RowFilter.NONE : where.filter(columns);
    }

    public Evaluated evaluate(Term.Frame frame) {
        Evaluated rows = categories.isEmpty() ? ofModel(frame) : inCategory(ofModel(frame), frame);
        if (predictors.isEmpty() && described.isEmpty()) {
            return rows;
        }
        int[] periods = rows.complete().periods();
        IntPredicate used = periods.length == 0
                ? rows.included
                : row -> Arrays.binarySearch(periods, rows.series.periods()[row]) >= 0;
        double[] means = traits().stream()
                .map(trait -> trait.evaluate(frame, used))
                .mapToDouble(values -> IntStream.range(0, values.length)
                        .filter(used)
                        .mapToDouble(row -> values[row])
                        .filter(Double::isFinite)
                        .average()
                        .orElse(Double.NaN))
                .toArray();
        return new Evaluated(rows.series.with(rows.series.tags().withTraits(means)), rows.included, rows.needed);
    }

    private Evaluated inCategory(Evaluated rows, Term.Frame frame) {
        double[] known = categories.get(0).evaluate(frame);
        int[] used = IntStream.range(0, known.length)
                .filter(rows.included.and(row -> !Double.isNaN(known[row])))
                .toArray();
        int category = 0;
        for (int level = 0; level < categories.size() && used.length > 0; level++) {
            double[] dummy = categories.get(level).evaluate(frame);
            if (dummy[used[0]] == 1) {
                if (Arrays.stream(used).anyMatch(row -> dummy[row] == 0)) {
                    throw new InputException(Text.format(
                            "--periods-by differs within unit %s, which starts with %s. Use a column that is"
                                    + " constant within units, or add it to --unit.",
                            Text.quote(frame.series().id()), categories.get(level)));
                }
                category = level;
                break;
            }
        }
        return new Evaluated(
                rows.series.with(rows.series.tags().withCategory(category)),
                rows.included,
                Vectors.concat(rows.needed, known));
    }

    private Evaluated ofModel(Term.Frame frame) {
        IntPredicate kept = where == null ? ALL : where.rows(frame);
        IntPredicate chosen = lastPeriod == Integer.MAX_VALUE
                ? kept
                : kept.and(row -> frame.series().periods()[row] <= lastPeriod);
        double[] weights = weight == null ? null : weights(weight, frame, chosen);
        IntPredicate included = weights == null ? chosen : chosen.and(row -> weights[row] != 0);
        double[][] values = new double[terms.size()][];
        Arrays.setAll(values, j -> terms.get(j).evaluate(frame, included));
        Series series = frame.series().withValues(values);
        if (weights == null && cluster == null) {
            return new Evaluated(series, included, values);
        }
        double[] clusters = cluster == null ? null : frame.column(Codes.column(cluster));
        Tags tags = series.tags().withRows(new RowTags(series.periods(), weights, clusters, false));
        return new Evaluated(
                series.with(tags),
                included,
                Vectors.concat(
                        values,
                        Stream.of(weights, clusters).filter(Objects::nonNull).toArray(double[][]::new)));
    }

    private static double[] weights(Term weight, Term.Frame frame, IntPredicate chosen) {
        double[] weights = weight.evaluate(frame, chosen);
        for (int t = 0; t < weights.length; t++) {
            if (weights[t] < 0 && chosen.test(t)) {
                throw frame.error(weight, t, "it is " + Text.plain(weights[t]) + ", and a weight cannot be negative");
            }
        }
        return weights;
    }
}
