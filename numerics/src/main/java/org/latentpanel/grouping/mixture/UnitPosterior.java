package org.latentpanel.grouping.mixture;

import java.util.Arrays;
import org.latentpanel.linalg.Vectors;

/**
 * The E step for one unit at a time: {@code P(k | b) ∝ π_k |V + Ω_k|^(-1/2) (1 + q_k/ν)^(-(ν + rank)/2)}, with
 * {@code q_k = (b - α_k)'(V + Ω_k)⁻¹(b - α_k)}. {@code stray} is the probability of the outlier component. Its arrays
 * are reused.
 */
final class UnitPosterior {
    final SlopeMixture mixture;
    /** One for each different Ω. */
    private final Precision[] precisions;

    /** Each group's posterior probability. With {@link #stray} they sum to one. */
    final double[] probability;

    /** The t distribution's weight, (ν + rank)/(ν + distance), were the unit in each group. */
    final double[] weight;

    /** P (b - α), group after group. */
    final double[] pull;

    double stray;

    int best;

    /** The centres and the shares for the current unit, which depend on its traits if the mixture has any. */
    double[] centres;

    final double[] shares;
    private final boolean hasTraits;
    private final double[] logShares;
    private final double[] logs;

    UnitPosterior(SlopeMixture mixture) {
        this.mixture = mixture;
        precisions = new Precision[mixture.spread().matrices(mixture.groups())];
        Arrays.setAll(precisions, k -> new Precision(mixture.root(k)));
        probability = new double[mixture.groups()];
        weight = new double[mixture.groups()];
        logs = new double[mixture.groups()];
        pull = new double[mixture.groups() * mixture.size()];
        centres = mixture.parameters().data();
        shares = mixture.shares();
        hasTraits = mixture.traits() > 0;
        logShares = Arrays.stream(shares).map(Math::log).toArray();
    }

    /** (V + Ω_k)⁻¹ for the current unit. */
    Precision precision(int group) {
        return precisions[precisions.length == 1 ? 0 : group];
    }

    /** Moves to a unit, and returns its log likelihood. */
    double weigh(Evidence unit) {
        if (hasTraits) {
            SlopeMixture own = mixture.given(unit.traits());
            centres = own.parameters().data();
            System.arraycopy(own.shares(), 0, shares, 0, shares.length);
            Arrays.setAll(logShares, k -> Math.log(shares[k]));
        }
        for (Precision precision : precisions) {
            precision.moveTo(unit);
        }
        double power = unit.freedom() + unit.rank();
        best = 0;
        for (int k = 0; k < logs.length; k++) {
            Precision precision = precision(k);
            double ratio = 1 + precision.pull(unit, centres, k * mixture.size(), pull) / unit.freedom();
            weight[k] = power / (unit.freedom() * ratio);
            logs[k] = logShares[k] + precision.logFactor - power / 2 * Math.log(ratio);
            best = logs[k] > logs[best] ? k : best;
        }
        double most = Math.max(logs[best], unit.strayDensity());
        stray = relative(unit.strayDensity() - most);
        double sum = stray;
        for (int k = 0; k < logs.length; k++) {
            probability[k] = relative(logs[k] - most);
            sum += probability[k];
        }
        for (int k = 0; k < logs.length; k++) {
            probability[k] /= sum;
        }
        stray /= sum;
        return most + Math.log(sum);
    }

    /** Odds below rounding error are zero, which spares their groups' sums. */
    private static double relative(double log) {
        return log == 0 ? 1 : log < -36 ? 0 : Math.exp(log);
    }

    /** Each group's probability, given that the unit is in one. */
    double[] amongGroups() {
        double[] odds = new double[logs.length];
        for (int k = 0; k < odds.length; k++) {
            odds[k] = relative(logs[k] - logs[best]);
        }
        return Vectors.scaled(odds, 1 / Vectors.sum(odds));
    }
}
