package org.latentpanel.fitting.checks;

import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.statistics.errors.Halves;
import org.latentpanel.statistics.errors.MeanShift;
import org.latentpanel.statistics.errors.Repeats;

/** Our own split-sample checks on the units' {@link Halves}: whether slopes move over time, and differences repeat. */
final class OverTime {
    /** Estimates from the two halves that differ by this multiple of the expected variance are a flaw. */
    private static final double HARMFUL_NOISE = 2;

    private static final double HARMFUL_CORRELATION = 0.2;

    private OverTime() {}

    static Check moves(Halves halves, Subject subject) {
        String name = "slopes over time";
        MeanShift drift = halves.drift();
        if (Double.isNaN(drift.pValue())) {
            return Check.impossible(name);
        }
        // An estimate in two steps has such heavy tails on half a series that its variance says little.
        boolean unsteady =
                halves.mostNoise() > HARMFUL_NOISE && subject.leastSquares().isPresent();
        String finding = drift.matters()
                ? Text.format(
                        "the units' median slope on %s moves from %s in the first half of their periods to %s"
                                + " in the second",
                        subject.slopes().get(drift.term()), Text.rounded(halves.early()), Text.rounded(halves.late()))
                : unsteady
                        ? Text.format(
                                "the units' slopes differ between the halves of their periods by %.1f times the"
                                        + " variance of their noise",
                                halves.mostNoise())
                        : "the slopes are much the same in both halves of the units' periods";
        return Check.of(name, drift.statistic(), drift.pValue(), Math.abs(drift.mean()), finding)
                .failsIf(
                        drift.matters() || unsteady,
                        Warning.Cause.DRIFT,
                        "The estimates are averages over time, and a unit need not stay in its group. Compare the early"
                                + " and the late periods with --where.");
    }

    static Check repeats(Repeats repeats, Subject subject) {
        String name = "differences repeat";
        if (Double.isNaN(repeats.statistic())) {
            return Check.impossible(name);
        }
        double probability = Check.upper(repeats.statistic());
        String finding = Text.format(
                "the units' departures from one slope correlate %.2f between the halves of their periods",
                repeats.correlation());
        return Check.of(name, repeats.statistic(), probability, repeats.correlation(), finding)
                .failsIf(
                        repeats.fails()
                                && subject.groups().count() > 1
                                && subject.groups().wereSearched(),
                        Warning.Cause.GROUPING,
                        "Chance could give that, so the groups may be noise.")
                .failsIf(
                        probability < Check.LEVEL
                                && repeats.correlation() > HARMFUL_CORRELATION
                                && subject.claimsOneSlope(),
                        Warning.Cause.GROUPING,
                        EqualSlopes.AVERAGE,
                        Verdict.Doubt.UNEQUAL);
    }
}
