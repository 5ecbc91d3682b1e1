package org.latentpanel.results.description;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Weights;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.Table;
import org.latentpanel.results.UnitTable;
import org.latentpanel.statistics.factors.FactorRegression;
import org.latentpanel.statistics.factors.Factors;

/** The output tables of the models that have factors. */
public final class FactorTables {
    private FactorTables() {}

    /**
     * Factors that are shorter than the panel belong to its last periods.
     *
     * @param scales what each unit-length factor is multiplied by, and so its loadings divided by
     */
    public static Table factors(Panel panel, Factors factors, double[] scales) {
        return new Table(
                "factors",
                Column.of("time:text", names("factor_", factors)),
                Lists.of(
                        factors.eigenvalues().length,
                        t -> Line.of(
                                panel.calendar()
                                        .label(panel.periods()[
                                                panel.periods().length - factors.eigenvalues().length + t]),
                                IntStream.range(0, scales.length)
                                        .mapToDouble(j -> factors.basis()[j][t] * scales[j])
                                        .toArray())));
    }

    /** Both tables. The first {@code trends} factors are scaled to F'F = T² I, and the rest to F'F = T I. */
    public static Description of(Panel net, Groups groups, FactorRegression.Result fit, int trends) {
        int periods = net.periods().length;
        double[] scales = new double[fit.factors().count()];
        Arrays.setAll(scales, j -> j < trends ? periods : Math.sqrt(periods));
        return Description.NONE
                .with(factors(net, fit.factors(), scales))
                .with(loadings(net, groups.members(), fit.estimates().usable(), fit.factors(), scales));
    }

    /** @param members net of the effects */
    private static UnitTable loadings(
            Panel panel, Units<Member> members, List<Matrix> coefficients, Factors factors, double[] scales) {
        return new UnitTable(
                "loadings",
                Column.of("unit:text", names("loading_", factors)),
                members.map(member -> {
                    double[] loadings =
                            factors.loadings(member.residuals(coefficients)).data();
                    Arrays.setAll(loadings, j -> loadings[j] / (scales[j] * Math.sqrt(Weights.mean(member.series()))));
                    return Line.of(member.series().id(), loadings);
                }),
                panel.sample().units());
    }

    public static List<String> names(String prefix, Factors factors) {
        return IntStream.rangeClosed(1, factors.count())
                .mapToObj(j -> prefix + j)
                .toList();
    }
}
