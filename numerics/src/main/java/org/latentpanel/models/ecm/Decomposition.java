package org.latentpanel.models.ecm;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.Lists;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.exec.Totals;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.Table;
import org.latentpanel.results.UnitTable;

/**
 * The permanent-transitory decompositions of Huang (2018), section 3.5.1. A common trend is a weighted sum of the
 * variables. With one trend, the efficient price, the weights sum to one. With several, each is the permanent part of
 * one of the variables that the relations are not normalised on.
 */
record Decomposition(Gls gls, List<String> variables, List<Matrix> coefficients) implements Serializable {
    private enum Sum {
        ALPHA,
        SHARES,
        UNITS
    }

    /**
     * {@code d (β'd)⁻¹ β'}, where deviations from the relations die out along d: β for the beta decomposition, and α
     * for Gonzalo and Granger's.
     */
    private static Matrix transitory(Matrix beta, Matrix direction) {
        return beta.transpose()
                .times(direction)
                .inverse()
                .map(inverse -> direction.times(inverse).times(beta.transpose()))
                .orElse(Matrix.zeros(beta.rows(), beta.rows()).times(Double.NaN));
    }

    /** A row a trend: the last rows of what the transitory part leaves. */
    private static Matrix weights(Matrix beta, Matrix direction) {
        int size = beta.rows();
        int rank = beta.columns();
        Matrix weights =
                Matrix.identity(size).minus(transitory(beta, direction)).block(rank, 0, size - rank, size);
        return size - rank == 1 ? weights.times(1 / Vectors.sum(weights.data())) : weights;
    }

    /** Each variable's transitory part. A unit's Gonzalo-Granger parts use its own adjustment. */
    UnitTable transitory(Panel panel, Groups groups) {
        Calendar calendar = panel.calendar();
        List<String> names = Stream.of("beta_", "gonzalo_granger_")
                .flatMap(kind -> variables.stream().map(name -> kind + name))
                .toList();
        return new UnitTable(
                "transitory",
                Column.of("unit:text time:text", names),
                groups.members().flatMap(member -> {
                    Series series = member.series();
                    Matrix beta = gls.beta(coefficients.get(member.group()));
                    double[][] parts = Vectors.concat(
                            Vectors.mix(transitory(beta, beta), series.values()),
                            Vectors.mix(transitory(beta, alpha(member)), series.values()));
                    return IntStream.range(0, series.length())
                            .mapToObj(t -> new Line(
                                    List.of(series.id(), calendar.label(series.periods()[t])),
                                    Arrays.stream(parts)
                                            .mapToDouble(part -> part[t])
                                            .toArray()))
                            .iterator();
                }),
                panel.sample().observations());
    }

    /**
     * Hasbrouck's (1995) information shares, for one common trend: a row a variable, with its share of the variance of
     * the trend's shocks when it is ordered first and when it is ordered last.
     */
    private Matrix shares(Member member) {
        Vecm unit = gls.form().of(member.series());
        Matrix beta = gls.beta(coefficients.get(member.group()));
        if (!unit.isRegular() || variables.size() - gls.rank() > 1) {
            return Matrix.zeros(variables.size(), 2).times(Double.NaN);
        }
        Vecm.Adjustment adjustment = unit.adjustment(beta);
        Matrix impact = weights(beta, adjustment.alpha()).transpose();
        Matrix covariance = adjustment.covariance().factor().outer();
        Matrix precision = adjustment.covariance().inverse();
        Matrix shared = covariance.times(impact);
        return Matrix.of(
                variables.size(),
                2,
                (j, order) -> (order == 0
                                ? Math.pow(shared.get(j), 2) / covariance.get(j, j)
                                : Math.pow(impact.get(j), 2) / precision.get(j, j))
                        / impact.dot(shared));
    }

    UnitTable shares(Panel panel, Groups groups) {
        return new UnitTable(
                "shares",
                Column.of("unit:text variable:text share_first share_last"),
                groups.members().flatMap(member -> {
                    Matrix shares = shares(member);
                    return Lists.of(
                                    variables.size(),
                                    j -> new Line(List.of(member.series().id(), variables.get(j)), shares.row(j)))
                            .iterator();
                }),
                panel.sample().units() * variables.size());
    }

    private Matrix alpha(Member member) {
        Vecm unit = gls.form().of(member.series());
        Vecm.Adjustment adjustment = unit.adjustment(gls.beta(coefficients.get(member.group())));
        return adjustment.alpha().times(unit.isRegular() ? 1 : Double.NaN);
    }

    /**
     * A group's Gonzalo-Granger weights are those of its members' mean adjustment, and its information shares their
     * means.
     */
    Table weights(Groups groups) {
        Totals<Sum> totals = groups.members().total((sums, member) -> {
            Matrix shares = shares(member);
            boolean has = !Double.isNaN(shares.norm());
            sums.add(Sum.SHARES, member.group(), has ? shares : Matrix.zeros(shares.rows(), 2));
            sums.add(Sum.UNITS, member.group(), has ? 1 : 0);
            Matrix alpha = alpha(member);
            sums.add(
                    Sum.ALPHA,
                    member.group(),
                    Double.isNaN(alpha.norm()) ? Matrix.zeros(alpha.rows(), alpha.columns()) : alpha);
        });
        List<Line> lines = new ArrayList<>();
        for (int group : groups.numbering().rising()) {
            Matrix beta = gls.beta(coefficients.get(group));
            Matrix plain = weights(beta, beta);
            Matrix granger = weights(beta, totals.matrix(Sum.ALPHA, group));
            for (int trend = 0; trend < plain.rows(); trend++) {
                for (int j = 0; j < variables.size(); j++) {
                    lines.add(Line.of(
                                    variables.get(j),
                                    groups.numbering().of(group),
                                    trend + 1,
                                    plain.get(trend, j),
                                    granger.get(trend, j))
                            .append(totals.matrix(Sum.SHARES, group)
                                    .times(1 / totals.number(Sum.UNITS, group))
                                    .row(j)));
                }
            }
        }
        return new Table(
                "weights",
                Column.of("group:integer trend:integer variable:text beta gonzalo_granger share_first share_last"),
                lines);
    }

    /** A unit's Gonzalo-Granger price uses its own adjustment. */
    UnitTable prices(Panel panel, Groups groups) {
        Calendar calendar = panel.calendar();
        int trends = variables.size() - gls.rank();
        return new UnitTable(
                "prices",
                Column.of("unit:text time:text trend:integer beta gonzalo_granger"),
                groups.members().flatMap(member -> {
                    Series series = member.series();
                    Matrix beta = gls.beta(coefficients.get(member.group()));
                    double[][] plain = Vectors.mix(weights(beta, beta), series.values());
                    double[][] granger = Vectors.mix(weights(beta, alpha(member)), series.values());
                    return IntStream.range(0, series.length() * trends)
                            .mapToObj(cell -> new Line(
                                    List.of(series.id(), calendar.label(series.periods()[cell / trends])),
                                    1 + cell % trends,
                                    plain[cell % trends][cell / trends],
                                    granger[cell % trends][cell / trends]))
                            .iterator();
                }),
                panel.sample().observations() * trends);
    }

    /** The names of α's cells, by rows: alpha_c:a is the response of c to the relation normalised on a. */
    static List<String> alphaNames(List<String> variables, int rank) {
        return variables.stream()
                .flatMap(variable ->
                        variables.stream().limit(rank).map(relation -> "alpha_" + variable + ":" + relation))
                .toList();
    }

    UnitTable adjustment(Panel panel, Groups groups) {
        return new UnitTable(
                "adjustment",
                Column.of("unit:text", alphaNames(variables, gls.rank())),
                groups.members()
                        .map(member ->
                                Line.of(member.series().id(), alpha(member).data())),
                panel.sample().units());
    }
}
