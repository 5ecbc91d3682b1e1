package org.latentpanel.results.description;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Distributions;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.option.Option;
import org.latentpanel.results.Column;
import org.latentpanel.results.GroupSummary;
import org.latentpanel.results.Line;
import org.latentpanel.results.Table;
import org.latentpanel.results.Tables;
import org.latentpanel.statistics.inference.Coefficient;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupEstimate;
import org.latentpanel.statistics.inference.Vcov;
import org.latentpanel.statistics.inference.WaldTest;

/**
 * The groups' estimates as the rows of a result, in the order of the groups' numbers.
 *
 * @param views each group's reported terms, and {@code centreViews} the same for the coefficients by which units
 *     were classified
 * @param estimates of those terms
 */
public record GroupTables(
        Groups groups,
        List<ReportedTerms> views,
        List<ReportedTerms> centreViews,
        Estimates estimates,
        Estimates postLasso,
        List<Matrix> centres,
        MeanGroups means,
        double level) {
    /** The fact that names the terms whose coefficients are infinite. */
    public static final String SEPARATED = "Separated";

    private static final double USUAL_LEVEL = 0.95;
    private static final int MOST_COVARIED = 150;

    public static GroupTables of(
            Groups groups,
            List<ReportedTerms> views,
            List<ReportedTerms> centreViews,
            Estimates reported,
            Estimates postLasso,
            List<Matrix> centres,
            MeanGroups means,
            double level) {
        return new GroupTables(
                groups,
                views,
                centreViews,
                ReportedTerms.apply(views, reported),
                ReportedTerms.apply(views, postLasso),
                centres,
                means,
                level);
    }

    private List<String> terms() {
        return views.get(0).terms();
    }

    private <T> List<T> stacked(IntFunction<List<T>> rows) {
        return Arrays.stream(groups.numbering().rising())
                .mapToObj(rows)
                .flatMap(List::stream)
                .toList();
    }

    public List<Coefficient> coefficients() {
        return stacked(this::coefficients);
    }

    List<Coefficient> coefficients(int group) {
        ReportedTerms view = views.get(group);
        Matrix centre = centreViews.get(group).apply(centres.get(group));
        int number = groups.numbering().of(group);
        return Lists.of(
                terms().size(),
                j -> Coefficient.of(
                        number,
                        terms().get(j),
                        j,
                        view.forTerm(j, estimates, group),
                        new Coefficient.Others(
                                centre.get(j),
                                postLasso.groups().get(group).coefficients().get(j),
                                means.estimate(group, j),
                                means.stdError(group, j)),
                        level));
    }

    /** @param labels of known groups; empty if they were found */
    public List<GroupSummary> summaries(List<String> labels) {
        return stacked(group -> {
            GroupEstimate own = estimates.groups().get(group);
            int number = groups.numbering().of(group);
            String label = labels.isEmpty() ? Integer.toString(number) : labels.get(group);
            double fit = 1 - own.residualSquares() / own.totalSquares();
            return List.of(new GroupSummary(
                    number, label, own.units(), own.observations(), fit, Option.word(own.vcov()), own.freedom()));
        });
    }

    private GroupEstimate tested(Hypothesis hypothesis, int group) {
        return hypothesis.estimate(views.get(group).forTerm(hypothesis.index(), estimates, group));
    }

    /** Each pair of coefficients once, unless they are very many. */
    public Description covariance() {
        int size = terms().size();
        int[] rising = groups.numbering().rising();
        List<Line> lines = new ArrayList<>();
        for (int a = 0; size * rising.length <= MOST_COVARIED && a < size * rising.length; a++) {
            for (int b = a; b < size * rising.length; b++) {
                int k = rising[a / size];
                int l = rising[b / size];
                lines.add(new Line(
                        List.of(terms().get(a % size), terms().get(b % size)),
                        groups.numbering().of(k),
                        groups.numbering().of(l),
                        k == l
                                ? estimates.groups().get(k).covariance().get(a % size, b % size)
                                : estimates.covariance().get(k * size + a % size, l * size + b % size)));
            }
        }
        return lines.isEmpty()
                ? Description.NONE
                : Description.NONE.with(new Table(
                        "covariance",
                        Column.of("group:integer term:text other_group:integer other_term:text covariance"),
                        lines));
    }

    /** The estimates of the expressions that are tested. */
    public Description ratios(List<Hypothesis> hypotheses) {
        List<Coefficient> rows = stacked(group -> hypotheses.stream()
                .filter(one -> one.index() < 0)
                .map(one -> Coefficient.of(
                        groups.numbering().of(group),
                        one.name(),
                        0,
                        tested(one, group),
                        Coefficient.Others.NONE,
                        level))
                .toList());
        return rows.isEmpty() ? Description.NONE : Description.NONE.with(Tables.estimates("ratios", rows));
    }

    public List<WaldTest> tests(List<Hypothesis> hypotheses) {
        List<WaldTest> values = stacked(group -> Lists.map(
                hypotheses,
                one -> WaldTest.value(
                        one.name(), one.value(), groups.numbering().of(group), tested(one, group))));
        return Lists.concat(
                values, WaldTest.equality(terms().subList(0, views.get(0).grouped()), estimates));
    }

    /**
     * What every model says of its groups, after what it says itself.
     *
     * @param refinable whether the default method could be advised
     */
    public Description describe(Description own, Vcov vcov, boolean refinable) {
        List<String> common = terms().subList(views.get(0).grouped(), terms().size());
        Description all =
                common.isEmpty() ? own : own.fact("Common", String.join(", ", common) + ": the same in every group");
        all = all.fact("Standard errors", own.facts().getOrDefault("Standard errors", vcov.description()))
                .warn(groups.warnings());
        if (groups.count() > 1 && groups.origin().takenAsGiven().isPresent()) {
            all = all.and(Reliability.ofOverlap(
                    groups.origin().takenAsGiven().get(),
                    groups.refinement().isPresent(),
                    centreViews,
                    estimates,
                    refinable));
        }
        return all.warn(Warning.of(
                Warning.Cause.DEGENERATE_UNITS,
                stacked(group -> Reliability.ofGaps(
                        groups.numbering().of(group),
                        estimates.groups().get(group),
                        coefficients(group).stream()
                                .filter(row ->
                                        !own.facts().getOrDefault(SEPARATED, "").contains(Text.quote(row.term())))
                                .toList(),
                        vcov,
                        estimates.converged()))));
    }

    /** Whether there are two groups whose 95% intervals overlap for every slope. */
    public boolean centresOverlap() {
        return IntStream.range(0, groups.count())
                .anyMatch(k -> IntStream.range(0, k).anyMatch(l -> overlap(k, l)));
    }

    private boolean overlap(int first, int second) {
        GroupEstimate one = estimates.groups().get(first);
        GroupEstimate other = estimates.groups().get(second);
        ToDoubleBiFunction<GroupEstimate, Integer> reach =
                (group, j) -> Distributions.criticalValue(USUAL_LEVEL, group.freedom())
                        * Math.sqrt(group.covariance().get(j, j));
        return IntStream.range(0, views.get(0).grouped())
                .noneMatch(j -> Math.abs(
                                one.coefficients().get(j) - other.coefficients().get(j))
                        > reach.applyAsDouble(one, j) + reach.applyAsDouble(other, j));
    }
}
