package org.latentpanel.fitting.checks;

import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Distributions;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.UnitLoss;
import org.latentpanel.statistics.errors.ErrorModel;
import org.latentpanel.statistics.errors.WhiteRegression;

/**
 * Tests that all units have the same slopes. Pesaran and Yamagata's (2008) is {@code Δ = (S - Np)/√(2Np)}, with Swamy's
 * {@code S = Σ (b_i - b)'X_i'X_i (b_i - b)/σ_i²} around the weighted pooled b, and σ_i² from the within estimate's
 * residuals.
 */
final class EqualSlopes {
    /** The units' estimates must scatter this much more than their noise explains for a rejection to be a flaw. */
    static final double HARMFUL_EXCESS = 0.25;

    static final String AVERAGE =
            "One slope was chosen all the same, so read it as an average, and look at the units' own estimates.";

    private EqualSlopes() {}

    /** Δ, and the F test of one slope against one each. Both assume independent errors, and F equal variances. */
    static List<Check> plain(List<NetSeries> regressions) {
        List<UnitLoss> units = regressions.stream()
                .map(net -> UnitLoss.of(net, 1))
                .filter(unit -> unit.freedom() > 0)
                .toList();
        if (units.size() < 2) {
            return List.of();
        }
        Moments pooled = sum(Lists.map(units, UnitLoss::moments));
        Matrix within = pooled.minimiser();
        List<Moments> weighted = units.stream()
                .filter(unit -> unit.moments().at(within) > 0)
                .map(unit ->
                        unit.moments().times(unit.freedom() / unit.moments().at(within)))
                .toList();
        double own =
                units.stream().mapToDouble(unit -> unit.moments().minimum()).sum();
        int slopes = units.stream()
                .mapToInt(unit -> Cholesky.of(unit.moments().gram()).rank())
                .sum();
        double spare = units.stream().mapToDouble(UnitLoss::freedom).sum() - slopes;
        int restrictions = slopes - pooled.size();
        if (weighted.isEmpty() || spare < units.size() || restrictions < 1) {
            return List.of(Check.impossible("equal slopes: Delta"));
        }
        double dispersion = sum(weighted).minimum()
                - weighted.stream().mapToDouble(Moments::minimum).sum();
        double ranks = weighted.stream()
                .mapToDouble(unit -> Cholesky.of(unit.gram()).rank())
                .sum();
        double delta = (dispersion - ranks) / Math.sqrt(2 * ranks);
        double ratio = (pooled.minimum() - own) / restrictions / (own / spare);
        double probability = Distributions.upperF(ratio, restrictions, spare);
        return List.of(
                Check.of(
                        "equal slopes: Delta",
                        delta,
                        Check.upper(delta),
                        dispersion / ranks - 1,
                        against(Check.upper(delta)) + ", if the errors are independent"),
                Check.of(
                        "equal slopes: F",
                        ratio,
                        probability,
                        ratio - 1,
                        against(probability) + ", if their variances are also equal"));
    }

    private static String against(double probability) {
        return probability < 0.01
                ? "the slopes differ"
                : probability < 0.05 ? "some evidence that the slopes differ" : "no evidence that the slopes differ";
    }

    static Moments sum(List<Moments> parts) {
        return Moments.ofProducts(
                parts.stream().map(Moments::products).reduce(Matrix::plus).orElseThrow());
    }

    /**
     * Our own Δ on the whitened regressions. The share of a unit's squared residuals that its own slopes would remove
     * has a beta distribution, whose exact mean and variance are used.
     */
    static Check robust(List<WhiteRegression> white, ErrorModel errors, Subject subject) {
        String name = "equal slopes: robust Delta";
        List<WhiteRegression> units = white.stream()
                .filter(unit -> unit.hasResiduals() && unit.rank() > 0)
                .toList();
        if (units.size() < 2) {
            return Check.impossible(name);
        }
        Matrix pooled = sum(Lists.map(units, unit -> unit.moments().times(1 / errors.variance(unit))))
                .minimiser();
        double excess = 0;
        double ranks = 0;
        double variance = 0;
        for (WhiteRegression unit : units) {
            double rows = unit.rank() + unit.spare();
            double removed = Math.pow(
                    errors.inflation()
                            .applyTo(unit)
                            .times(unit.own().minus(pooled))
                            .norm(),
                    2);
            excess += rows * removed / (removed + unit.squares()) - unit.rank();
            ranks += unit.rank();
            variance += 2.0 * unit.rank() * unit.spare() / (rows + 2);
        }
        double delta = excess / Math.sqrt(variance);
        double probability = Check.upper(delta);
        boolean differ = probability < Check.LEVEL && excess / ranks > HARMFUL_EXCESS;
        String finding = differ
                ? "the slopes differ"
                : excess > 0
                        ? Text.format("the units' estimates scatter %.0f%% more than their noise", 100 * excess / ranks)
                        : "the units' estimates scatter no more than their noise";
        return Check.of(name, delta, probability, excess / ranks, finding)
                .failsIf(differ && subject.claimsOneSlope(), Warning.Cause.GROUPING, AVERAGE, Verdict.Doubt.UNEQUAL);
    }
}
