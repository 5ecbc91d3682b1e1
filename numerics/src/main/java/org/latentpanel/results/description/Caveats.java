package org.latentpanel.results.description;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.data.Panel;
import org.latentpanel.exec.Totals;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Structure;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.option.Option;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Standardization;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.Estimates;

/** Warnings of options under which a fit is known to mislead. */
public final class Caveats {
    /** The share of a regressor's variation within units that its period means may have without harm. */
    private static final double HARMLESS = 0.15;

    private static final double PERSISTENT = 0.3;

    private static final int FEW_CLUSTERS = 10;

    private enum Sum {
        WITHIN,
        LEFT
    }

    private Caveats() {}

    /** @param panel with the terms as the user gave them */
    public static Description of(Panel panel, Groups groups, Effects effects, Standardization scaling) {
        boolean differ = groups.wereSearched()
                && (groups.count() > 1
                        || groups.structure().filter(Structure::hasSpread).isPresent());
        boolean byMeans = effects.hasPeriodEffects()
                && groups.wereSearched()
                && groups.origin().candidates().stream().anyMatch(one -> one.groups() > 1)
                && groups.structure()
                        .map(found -> List.of(UnitDesign.Role.GROUPS_ONLY, UnitDesign.Role.PATHS)
                                .contains(found.errors().design().role()))
                        .orElse(true);
        Optional<String> shared = byMeans ? sharedRegressor(panel) : Optional.empty();
        return Description.NONE
                .warnIf(
                        differ && scaling == Standardization.UNIT,
                        "With --standardize unit a slope is β sd(x)/sd(y), so units with the same β differ if"
                                + " their noise or their regressors do. Leave it out to see whether the slopes"
                                + " themselves differ.")
                .warn(Warning.of(
                        Warning.Cause.MODEL,
                        shared
                                .map(term -> Text.quote(term)
                                        + " moves much alike in all units. These groups were found after"
                                        + " subtracting period means, which then distorts slopes that differ,"
                                        + " so they may be wrong. Use the default method, where the model has"
                                        + " it and there are at most 600 periods, or --effects unit.")
                                .stream()
                                .toList()));
    }

    /** By chance, the period means of N units have 1/N of their variation. */
    private static Optional<String> sharedRegressor(Panel panel) {
        Within within = Within.of(panel, Effects.TWOWAY);
        Totals<Sum> totals = panel.units().total((sums, series) -> {
            double[][] own = Effects.demeaned(series.regressors());
            double[][] net = within.apply(series).regressors();
            for (int j = 0; j < own.length; j++) {
                sums.add(Sum.WITHIN, j, Vectors.dot(own[j], own[j]));
                sums.add(Sum.LEFT, j, Vectors.dot(net[j], net[j]));
            }
        });
        return IntStream.range(0, panel.regressors().size())
                .filter(j -> totals.number(Sum.LEFT, j)
                        < (1 - HARMLESS - 2.0 / panel.sample().units()) * totals.number(Sum.WITHIN, j))
                .mapToObj(panel.regressors()::get)
                .findFirst();
    }

    /** @param persistence the errors' typical autocorrelation */
    public static Description ofKernel(BiasCorrection correction, double persistence) {
        boolean kernel = List.of(BiasCorrection.FM, BiasCorrection.CUP, BiasCorrection.ANALYTIC)
                .contains(correction);
        return Description.NONE.warnIf(
                kernel && persistence > PERSISTENT,
                Text.format(
                        "The errors are persistent (autocorrelation %.2f). If they also move with the"
                                + " regressors' changes, --bias-correction %s leaves a bias that the intervals"
                                + " do not cover. Compare with dols.",
                        persistence, Option.word(correction)));
    }

    /** What the options say of the rows, and whether the clusters are too few. */
    public static Description ofRows(Map<String, String> given, Estimates estimates) {
        Description all = Description.NONE;
        for (String[] fact : new String[][] {
            {"where", "Where"}, {"weight-by", "Weights"}, {"cluster-by", "Clusters"}, {"periods-by", "Periods by"}
        }) {
            all = all.and(Optional.ofNullable(given.get(fact[0]))
                    .map(text -> Description.NONE.fact(fact[1], text))
                    .orElse(Description.NONE));
        }
        boolean few = estimates.groups().stream()
                .anyMatch(group -> group.vcov().crossesUnits() && group.freedom() < FEW_CLUSTERS - 1);
        return all.warnIf(
                few,
                "Some group has under " + FEW_CLUSTERS
                        + " clusters or periods, so its standard errors are themselves noisy, and tend to be"
                        + " too small.");
    }
}
