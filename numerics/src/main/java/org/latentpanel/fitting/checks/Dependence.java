package org.latentpanel.fitting.checks;

import java.util.Arrays;
import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.exec.Hashing;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.errors.WhiteRegression;

/**
 * Pesaran's test of cross-sectional dependence, {@code CD = Σ_{i<j} √T_ij ρ_ij / √pairs}, with ρ_ij the correlation of
 * two units' residuals over the T_ij periods that they share. The sizes at which it fails are our own.
 */
final class Dependence {
    /** Pairs are formed among at most this many units. */
    private static final int PAIRED = 200;

    private static final int PAIRED_FOR_POOLED = 500;
    private static final int LEAST_SHARED = 4;
    private static final double HARMFUL_MEAN = 0.03;
    private static final double HARMFUL_TYPICAL = 0.12;
    private static final double STANDARD_ERRORS = 5;

    private record Residuals(String id, int[] periods, double[] values) {}

    /**
     * Two units over the periods that they share.
     *
     * @param resigned the mean square of their correlation were each period's signs drawn afresh
     * @param reversed its square were one series run backwards. Both estimate what chance alone would give.
     */
    private record Pair(int shared, double correlation, double resigned, double reversed) {
        static Pair of(Residuals first, Residuals second) {
            double[] left = first.values;
            double[] right = second.values;
            if (!Arrays.equals(first.periods, second.periods)) {
                double[][] both = overlap(first, second);
                left = both[0];
                right = both[1];
            }
            int count = left.length;
            double leftMean = Vectors.sum(left) / count;
            double rightMean = Vectors.sum(right) / count;
            double[] sums = new double[5];
            for (int t = 0; t < count; t++) {
                double a = left[t] - leftMean;
                double b = right[t] - rightMean;
                sums[0] += a * a;
                sums[1] += b * b;
                sums[2] += a * b;
                sums[3] += a * a * b * b;
                sums[4] += a * right[count - 1 - t];
            }
            double scale = sums[0] * sums[1];
            return new Pair(count, sums[2] / Math.sqrt(scale), sums[3] / scale, sums[4] * sums[4] / scale);
        }

        boolean counts() {
            return shared >= 2 && Double.isFinite(correlation);
        }
    }

    private Dependence() {}

    private static double[][] overlap(Residuals first, Residuals second) {
        double[][] both = Vectors.zeros(2, Math.min(first.values.length, second.values.length));
        int count = 0;
        for (int s = 0, t = 0; s < first.periods.length && t < second.periods.length; ) {
            int order = Integer.compare(first.periods[s], second.periods[t]);
            if (order == 0) {
                both[0][count] = first.values[s];
                both[1][count++] = second.values[t];
            }
            s += order <= 0 ? 1 : 0;
            t += order >= 0 ? 1 : 0;
        }
        return new double[][] {Arrays.copyOf(both[0], count), Arrays.copyOf(both[1], count)};
    }

    /**
     * Pesaran's CD on the residuals of one pooled regression, which is what other programs print. It is only reported,
     * since unequal slopes and persistent errors also raise it.
     */
    static List<Check> pooled(List<NetSeries> units, boolean balanced) {
        if (units.size() < 2) {
            return List.of();
        }
        Matrix slopes = EqualSlopes.sum(Lists.map(units, unit -> Moments.of(unit.y(), unit.x())))
                .minimiser();
        List<Residuals> all =
                Lists.map(units, unit -> new Residuals(unit.id(), unit.periods(), unit.residuals(slopes)));
        boolean aligned = balanced && all.stream().allMatch(unit -> Arrays.equals(unit.periods, all.get(0).periods));
        double[] sums = aligned ? byPeriods(all) : byPairs(Lists.first(all, PAIRED_FOR_POOLED));
        double statistic = sums[1] / Math.sqrt(sums[0]);
        return List.of(
                Double.isFinite(statistic)
                        ? Check.of(
                                "dependence: pooled CD",
                                statistic,
                                2 * Check.upper(Math.abs(statistic)),
                                sums[2] / sums[0],
                                Text.format(
                                        "a mean correlation of %.2f in the residuals of one pooled slope",
                                        sums[2] / sums[0]))
                        : Check.impossible("dependence: pooled CD"));
    }

    /** The number of pairs, Σ √T ρ and Σ ρ. */
    private static double[] byPairs(List<Residuals> units) {
        double[] sums = new double[3];
        for (int i = 0; i < units.size(); i++) {
            for (int j = 0; j < i; j++) {
                Pair pair = Pair.of(units.get(i), units.get(j));
                if (pair.counts()) {
                    sums[0]++;
                    sums[1] += Math.sqrt(pair.shared) * pair.correlation;
                    sums[2] += pair.correlation;
                }
            }
        }
        return sums;
    }

    /** The same for units that share all their periods, from the sum of their series scaled to length one. */
    private static double[] byPeriods(List<Residuals> units) {
        double[] total = new double[units.get(0).values.length];
        double count = 0;
        for (Residuals unit : units) {
            double[] centred = Effects.demeaned(new double[][] {unit.values})[0];
            double squares = Vectors.dot(centred, centred);
            if (squares > 0) {
                Vectors.addScaled(total, 1 / Math.sqrt(squares), centred);
                count++;
            }
        }
        double correlations = (Vectors.dot(total, total) - count) / 2;
        return new double[] {count * (count - 1) / 2, Math.sqrt(total.length) * correlations, correlations};
    }

    /**
     * CD on the whitened residuals of each unit's own fit. Estimated period terms bias it, so then each unit gets a
     * random sign (Juodis and Reese, 2022). Correlations of either sign cancel in CD, so the size is the root of the
     * mean square correlation beyond chance.
     */
    static Check of(List<WhiteRegression> white, Subject subject) {
        String name = "dependence: CD";
        List<WhiteRegression> used = white.stream()
                .filter(unit -> unit.hasResiduals() && unit.spare() >= 2)
                .limit(PAIRED)
                .toList();
        List<Residuals> units = Lists.map(
                used, unit -> new Residuals(unit.net().id(), unit.net().periods(), unit.residuals()));
        int[] signs = units.stream()
                .mapToInt(unit -> subject.periodTerms() && Hashing.of(0, unit.id) % 2 == 0 ? -1 : 1)
                .toArray();
        double[] sums = new double[6];
        for (int i = 0; i < units.size(); i++) {
            for (int j = 0; j < i; j++) {
                Pair pair = Pair.of(units.get(i), units.get(j));
                if (pair.counts() && pair.shared >= LEAST_SHARED) {
                    sums[0]++;
                    sums[1] += signs[i] * signs[j] * Math.sqrt(pair.shared) * pair.correlation;
                    sums[2] += pair.correlation;
                    sums[3] += pair.correlation * pair.correlation;
                    sums[4] += pair.resigned;
                    sums[5] += pair.reversed;
                }
            }
        }
        double pairs = sums[0];
        if (pairs == 0) {
            return Check.impossible(name);
        }
        // Residuals that lie in one smaller space are more alike by chance.
        double room = used.stream()
                        .mapToDouble(unit -> unit.net().y().length + 2.0)
                        .sum()
                / used.stream().mapToDouble(unit -> unit.spare() + unit.rank()).sum();
        double chance = Math.max(sums[4] * room, sums[5]) / pairs + (subject.periodTerms() ? 2.0 / pairs : 0);
        double excess = sums[3] / pairs - chance;
        double typical = Math.sqrt(Math.max(0, excess));
        double mean = sums[2] / pairs;
        double statistic = sums[1] / Math.sqrt(pairs);
        double probability = 2 * Check.upper(Math.abs(statistic));
        boolean together = !subject.periodTerms()
                && mean > HARMFUL_MEAN
                && Check.upper(mean * Math.sqrt(pairs / chance)) < Check.LEVEL / 2;
        boolean apart = typical > HARMFUL_TYPICAL && excess > STANDARD_ERRORS * chance * Math.sqrt(2 / pairs);
        String finding = together || apart
                ? Text.format(
                        "the units' errors move together (mean correlation %.2f, typical size %.2f)",
                        mean, Math.max(mean, typical))
                : "the units' errors share little or nothing";
        return Check.of(name, statistic, probability, Math.max(mean, typical), finding)
                .failsIf(
                        (together || apart) && !subject.dependenceAdvice().isEmpty(),
                        Warning.Cause.SHARED_SHOCKS,
                        (subject.options().vcov().crossesUnits()
                                        ? "Shocks that units share can pass for groups, or bias the slopes. "
                                        : "Shocks that units share can pass for groups, and make the intervals"
                                                + " too narrow. ")
                                + subject.dependenceAdvice(),
                        subject.hasLoadings()
                                ? new Verdict.Doubt[0]
                                : new Verdict.Doubt[] {Verdict.Doubt.SHARED_SHOCKS});
    }
}
