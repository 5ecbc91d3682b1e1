package org.latentpanel.grouping;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.structure.Centres;
import org.latentpanel.structure.Leaning;
import org.latentpanel.structure.Membership;
import org.latentpanel.structure.OwnRange;
import org.latentpanel.structure.Weighing;

/**
 * The estimates that a fitted mixture gives. They are its centres, corrected for bias, with two exceptions.
 *
 * <ul>
 *   <li>Precise units weigh most in a centre. Where that tilts a single one, the unweighted mean takes its place.
 *   <li>The correction by leads and lags takes the variables as cointegrated. It is left out if they do not seem so,
 *   and it takes an estimate out of the range of its members' own. The range alone is no ground: under feedback it is
 *   the units' own estimates that are biased.
 * </ul>
 *
 * @param weighing without the correction if that is left out
 */
record MixtureEstimate(Centres centres, Weighing weighing, List<Warning> warnings) {
    /** Works out the centres on all units, with this weighing's corrections, or as their unweighted mean. */
    @FunctionalInterface
    interface Estimator {
        Centres of(Weighing weighing, boolean averaged);
    }

    /** @param stationary whether the residuals are */
    static MixtureEstimate of(
            Membership rule,
            Leaning leaning,
            List<OwnRange> ranges,
            Estimator estimator,
            BooleanSupplier stationary,
            List<String> terms) {
        Weighing weighing = rule.weighing();
        boolean replaced = weighing.errors().design().isReplaced();
        IntPredicate inRange =
                k -> !ranges.get(k).excludes(weighing.toDataUnits(rule.mixture().centre(rule.order()[k])));
        boolean averaged = ranges.size() == 1
                && ((rule.mixture().hasSpread() && leaning.matters()) || (!replaced && !inRange.test(0)));
        Centres corrected = estimator.of(weighing, averaged);
        for (int k = 0; replaced && k < ranges.size(); k++) {
            Matrix slopes = corrected.coefficients().get(k);
            OptionalInt outside = ranges.get(k).firstExcluded(slopes);
            if (outside.isPresent() && inRange.test(k) && !stationary.getAsBoolean()) {
                Centres plain = estimator.of(weighing.uncorrected(), averaged);
                int term = outside.getAsInt();
                String warning = Text.format(
                        "The correction by leads and lags is left out. It would move %s from %s to %s, outside"
                                + " the middle 80%% of the units' own estimates.",
                        terms.get(term),
                        Text.rounded(plain.coefficients().get(k).get(term)),
                        Text.rounded(slopes.get(term)));
                return new MixtureEstimate(
                        plain, weighing.uncorrected(), Warning.of(Warning.Cause.MODEL, List.of(warning)));
            }
        }
        return new MixtureEstimate(corrected, weighing, List.of());
    }
}
