package org.latentpanel.models.timevarying;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Hashing;
import org.latentpanel.exec.Totals;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Distributions;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.Table;
import org.latentpanel.results.description.Description;
import org.latentpanel.results.description.ReportedTerms;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupEstimate;
import org.latentpanel.statistics.inference.UniformBand;

/**
 * The groups' curves as tables. A centred trend has mean zero over the periods in which its group is observed.
 *
 * @param observed for each group, the periods in which it has a unit
 * @param grams for each group, the cross-product of its grouped regressors
 */
record Curves(
        Panel panel,
        Sieve sieve,
        Sieve classifying,
        int groupedTerms,
        List<Sieve.Curve> curves,
        Groups groups,
        Estimates estimates,
        List<int[]> observed,
        List<Matrix> grams) {
    private static final int SERIES_SHOWN = 120;
    private static final int PERIODS_SHOWN = 100;

    private enum Sum {
        SEEN,
        GRAM
    }

    /** @param net a member's series net of the effects */
    static Curves of(
            Panel panel, Sieves sieves, int groupedTerms, Groups groups, Estimates estimates, Fn<Member, Series> net) {
        Sieve sieve = sieves.curves();
        int size = sieve.size(groupedTerms);
        int[] periods = panel.periods();
        Totals<Sum> totals = groups.members().total((sums, member) -> {
            double[][] x = net.apply(member).variables(1, 1 + size);
            sums.add(Sum.GRAM, member.group(), Matrix.cross(x, x));
            Matrix seen = sums.cells(Sum.SEEN, member.group(), periods.length, 1);
            Arrays.stream(member.series().slots(periods)).forEach(slot -> seen.add(slot, 0, 1));
        });
        return new Curves(
                panel,
                sieve,
                sieves.classifying(),
                groupedTerms,
                sieve.curves(panel.regressors()),
                groups,
                estimates,
                Lists.of(
                        groups.count(),
                        group -> IntStream.range(0, periods.length)
                                .filter(t -> totals.matrix(Sum.SEEN, group).get(t) > 0)
                                .map(t -> periods[t])
                                .toArray()),
                Lists.of(groups.count(), group -> totals.matrix(Sum.GRAM, group)));
    }

    /** A trend's mean change a period, and each other curve's mean over the periods. */
    static ReportedTerms summaries(Panel panel, Sieve sieve, int groupedTerms) {
        return summaries(panel, sieve, groupedTerms + (sieve.trend() ? 1 : 0), panel.periods(), weights -> true);
    }

    /** @param own the periods over which the first {@code grouped} curves are summarised */
    private static ReportedTerms summaries(
            Panel panel, Sieve sieve, int grouped, int[] own, Predicate<Matrix> identified) {
        List<Sieve.Curve> curves = sieve.curves(panel.regressors());
        int width = sieve.size(panel.regressors().size());
        Matrix map = Matrix.zeros(curves.size(), width);
        for (int j = 0; j < curves.size(); j++) {
            Sieve.Curve curve = curves.get(j);
            int[] periods = j < grouped ? own : panel.periods();
            int last = periods[periods.length - 1];
            Matrix weights = curve.isTrend()
                    ? sieve.weights(curve, last, width)
                            .minus(sieve.weights(curve, periods[0], width))
                            .times(1.0 / (last - periods[0]))
                    : sieve.meanWeights(curve, periods, width);
            map.place(
                    j,
                    0,
                    weights.times(identified.test(weights) ? 1 : Double.NaN).transpose());
        }
        return new ReportedTerms(Lists.map(curves, Sieve.Curve::name), grouped, map, panel.periods().length);
    }

    /** Each group's curves are summarised over its own periods, beyond which splines mean nothing. */
    List<ReportedTerms> summaries() {
        return Lists.of(
                groups.count(), group -> summaries(panel, sieve, grouped(), observed.get(group), identified(group)));
    }

    List<ReportedTerms> centreSummaries() {
        return Lists.of(
                groups.count(),
                group -> summaries(panel, classifying, grouped(), observed.get(group), weights -> true));
    }

    private int grouped() {
        return groupedTerms + (sieve.trend() ? 1 : 0);
    }

    Description describe(double level) {
        Description all = Description.NONE
                .with(table(level))
                .fact(
                        "Curves",
                        "cubic splines with " + Text.count(sieve.splines().knots(), "interior knot")
                                + (classifying.splines().equals(sieve.splines())
                                        ? ""
                                        : ", and " + classifying.splines().knots() + " to find the groups")
                                + ". The tables show a trend's mean change a period, and a coefficient's mean over"
                                + " time; curves.csv has the curves");
        for (int group : groups.numbering().rising()) {
            int[] own = observed.get(group);
            all = all.warnIf(
                    own.length < panel.periods().length,
                    Text.format(
                            "Group %d is observed in only %s, from %s to %s. Its row in the tables covers those, so it"
                                    + " does not compare with the other groups'.",
                            groups.numbering().of(group),
                            Text.count(own.length, "period"),
                            panel.calendar().label(own[0]),
                            panel.calendar().label(own[own.length - 1])));
        }
        return all;
    }

    /** A value is identified if its weights lie in the span of the group's regressors. */
    private Predicate<Matrix> identified(int group) {
        Matrix gram = grams.get(group);
        Matrix reach = Cholesky.of(gram).solve(gram).transpose();
        return weights -> {
            Matrix own = weights.block(0, 0, gram.rows(), 1);
            return reach.times(own).minus(own).norm() < 1e-6;
        };
    }

    private int width() {
        return sieve.size(panel.regressors().size());
    }

    private Matrix level(Sieve.Curve curve, int group) {
        return curve.isTrend() && sieve.centred()
                ? sieve.meanWeights(curve, observed.get(group), width())
                : Matrix.zeros(width(), 1);
    }

    private Table table(double level) {
        List<Line> lines = new ArrayList<>();
        for (int group : groups.numbering().rising()) {
            curves.forEach(curve -> lines.addAll(lines(curve, group, level)));
        }
        return new Table(
                "curves",
                Column.of("group:integer term:text time:text estimate std_error conf_low conf_high uniform_low"
                        + " uniform_high"),
                lines);
    }

    private List<Line> lines(Sieve.Curve curve, int group, double level) {
        GroupEstimate estimate = estimates.groups().get(group);
        boolean own = curve.start() < grams.get(group).rows();
        Predicate<Matrix> spanned = identified(group);
        Matrix centre = level(curve, group);
        int[] periods = panel.periods();
        List<Matrix> weights = Lists.of(periods.length, t -> {
            Matrix row = sieve.weights(curve, periods[t], width()).minus(centre);
            return row.times(
                    spanned.test(row) && (!own || Arrays.binarySearch(observed.get(group), periods[t]) >= 0)
                            ? 1
                            : Double.NaN);
        });
        double freedom = own ? estimate.freedom() : estimates.commonFreedom();
        double pointwise = Distributions.criticalValue(level, freedom);
        double uniform = UniformBand.criticalValue(weights, estimate.covariance(), level, freedom);
        return Lists.of(periods.length, t -> {
            double value = weights.get(t).dot(estimate.usable());
            double error = Math.sqrt(Math.max(0, estimate.covariance().quadratic(weights.get(t))));
            return new Line(
                            List.of(curve.name(), panel.calendar().label(periods[t])),
                            groups.numbering().of(group),
                            value,
                            error)
                    .append(
                            value - pointwise * error,
                            value + pointwise * error,
                            value - uniform * error,
                            value + uniform * error);
        });
    }

    /** Some members' series for the report: their group's trend plus their residuals. */
    Table memberSeries(Within within, long seed) {
        int each = Math.max(1, SERIES_SHOWN / groups.count());
        int stride = 1 + (panel.periods().length - 1) / PERIODS_SHOWN;
        Sieve.Curve trend = curves.get(0);
        List<Line> lines = new ArrayList<>();
        for (int group : groups.numbering().rising()) {
            Matrix coefficients = estimates.groups().get(group).usable();
            double level = level(trend, group).dot(coefficients);
            for (Member member : groups.members()
                    .filter(one -> one.group() == group)
                    .least(
                            Math.min(each, SERIES_SHOWN / 4),
                            one -> Hashing.of(seed, one.series().id()))) {
                Series net = within.apply(member.series(), group);
                double[] residuals = net.residuals(coefficients);
                double[] roots = Weights.roots(net);
                int[] slots = net.slots(panel.periods());
                IntStream.range(0, slots.length)
                        .filter(t -> slots[t] % stride == 0)
                        .forEach(t -> lines.add(new Line(
                                List.of(net.id(), panel.calendar().label(net.periods()[t])),
                                groups.numbering().of(group),
                                sieve.weights(trend, net.periods()[t], width()).dot(coefficients)
                                        - level
                                        + residuals[t] / roots[t])));
            }
        }
        return new Table("member_series", Column.of("group:integer unit:text time:text value"), lines);
    }
}
