package org.latentpanel.model.ecm;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.latentpanel.Text;
import org.latentpanel.exec.Fn;
import org.latentpanel.factor.Factors;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.model.FactorLimit;
import org.latentpanel.model.FactorTables;
import org.latentpanel.model.Findings;
import org.latentpanel.model.Groups;
import org.latentpanel.model.ModelOptions;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Balance;
import org.latentpanel.panel.Member;
import org.latentpanel.panel.NetSeries;
import org.latentpanel.panel.Panel;
import org.latentpanel.result.Column;
import org.latentpanel.result.Line;
import org.latentpanel.result.UnitTable;

/**
 * Stationary common factors: the principal components of the units' GLS residuals (Huang, 2018, equation 52). The
 * estimates of the relations do not rest on them.
 */
final class EcmFactors {
    private EcmFactors() {}

    static void report(
            Findings findings, Panel panel, Groups groups, Gls gls, List<Matrix> coefficients, Settings settings) {
        int lags = gls.form().lags();
        int length = panel.periods().length - lags;
        boolean possible = panel.sample().balanced()
                && panel.sample().unitsWithGaps() == 0
                && length < Balance.MOST_PERIODS
                && panel.sample().units() > 2;
        if (!possible && !settings.isGiven(ModelOptions.FACTORS) && !settings.isGiven(ModelOptions.MAX_FACTORS)) {
            findings.fact(
                    "Factors",
                    Text.format(
                            "not estimated: they need a balanced panel (see --balance) of several units and under %,d"
                                    + " periods",
                            Balance.MOST_PERIODS));
            return;
        }
        Balance.require(panel, false);
        int most = FactorLimit.of(panel, settings, lags * (panel.terms().size() + 1));
        if (most == 0) {
            findings.factors(0);
            return;
        }
        int rank = gls.rank();
        Fn<Member, double[][]> residuals = member -> {
            NetSeries net = gls.given(member.series(), coefficients.get(member.group()), -1);
            double[] stacked = Vectors.residuals(net.y(), net.x(), coefficients.get(member.group()));
            return IntStream.range(0, stacked.length / length)
                    .mapToObj(a -> Arrays.copyOfRange(stacked, a * length, (a + 1) * length))
                    .toArray(double[][]::new);
        };
        Factors all = Factors.of(
                groups.members()
                        .flatMap(member -> List.of(residuals.apply(member)).iterator()),
                most);
        boolean given = settings.isGiven(ModelOptions.FACTORS);
        Factors factors = given
                ? all
                : all.leading(
                        all.choose(most, Factors.baiNgPenalty(panel.sample().units() * rank, length)));
        findings.factors(factors.count());
        findings.fact(
                "Factors",
                factors.count() + (given ? " (given)" : " (chosen)")
                        + ", stationary, counting a factor's lags as factors; the estimates do not rest on them");
        double[] scales = DoubleStream.generate(() -> Math.sqrt(length))
                .limit(factors.count())
                .toArray();
        findings.add(FactorTables.factors(panel, factors, scales));
        findings.add(new UnitTable(
                "loadings",
                Column.withNumbers(
                        List.of(Column.text("unit"), Column.integer("equation")),
                        FactorTables.names("loading_", factors)),
                groups.members().flatMap(member -> {
                    double[][] own = residuals.apply(member);
                    return IntStream.range(0, own.length)
                            .mapToObj(a -> Line.of(member.series().id(), a + 1)
                                    .append(factors.loadings(own[a])
                                            .times(1 / Math.sqrt(length))
                                            .data()))
                            .iterator();
                }),
                panel.sample().units() * rank));
    }
}
