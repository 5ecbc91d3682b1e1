package org.latentpanel.models.ecm;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.latentpanel.Text;
import org.latentpanel.data.Balance;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.exec.Fn;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.Table;
import org.latentpanel.results.UnitTable;
import org.latentpanel.results.description.Description;
import org.latentpanel.results.description.FactorTables;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.factors.FactorLimit;
import org.latentpanel.statistics.factors.Factors;

/**
 * Stationary common factors: the principal components of the units' GLS residuals (Huang, 2018, equation 52). The
 * estimates of the relations do not rest on them.
 */
record EcmFactors(Optional<Factors> factors, Description description) {
    static EcmFactors of(Panel panel, Groups groups, Gls gls, List<Matrix> coefficients, FactorLimit limit) {
        int lags = gls.form().lags();
        int length = panel.periods().length - lags;
        boolean possible = panel.sample().balanced()
                && panel.sample().unitsWithGaps() == 0
                && length < Balance.MOST_PERIODS
                && panel.sample().units() > 2;
        if (!possible && !limit.given()) {
            String reason = Text.format(
                    "not estimated: they need a balanced panel (see --balance) of several units and under %,d periods",
                    Balance.MOST_PERIODS);
            return new EcmFactors(Optional.empty(), Description.NONE.fact("Factors", reason));
        }
        Balance.require(panel, false);
        int most = limit.within(panel, lags * (panel.terms().size() + 1));
        if (most == 0) {
            return new EcmFactors(Optional.of(new Factors(new double[0][], new double[length])), Description.NONE);
        }
        int rank = gls.rank();
        Fn<Member, double[][]> residuals = member -> {
            NetSeries net = gls.given(member.series(), coefficients.get(member.group()), -1);
            double[] stacked = net.residuals(coefficients.get(member.group()));
            return IntStream.range(0, stacked.length / length)
                    .mapToObj(a -> Arrays.copyOfRange(stacked, a * length, (a + 1) * length))
                    .toArray(double[][]::new);
        };
        Factors all = Factors.of(
                groups.members()
                        .flatMap(member -> List.of(residuals.apply(member)).iterator()),
                most);
        boolean given = limit.fixed();
        Factors factors = given
                ? all
                : all.leading(
                        all.choose(most, Factors.baiNgPenalty(panel.sample().units() * rank, length)));
        String fact = factors.count() + (given ? " (given)" : " (chosen)")
                + ", stationary, counting a factor's lags as factors; the estimates do not rest on them";
        double[] scales = DoubleStream.generate(() -> Math.sqrt(length))
                .limit(factors.count())
                .toArray();
        var loadings = new UnitTable(
                "loadings",
                Column.of("unit:text equation:integer", FactorTables.names("loading_", factors)),
                groups.members().flatMap(member -> {
                    double[][] own = residuals.apply(member);
                    return IntStream.range(0, own.length)
                            .mapToObj(a -> Line.of(member.series().id(), a + 1)
                                    .append(factors.loadings(own[a])
                                            .times(1 / Math.sqrt(length))
                                            .data()))
                            .iterator();
                }),
                panel.sample().units() * rank);
        Table table = FactorTables.factors(panel, factors, scales);
        return new EcmFactors(
                Optional.of(factors),
                Description.NONE.fact("Factors", fact).with(table).with(loadings));
    }
}
