package org.latentpanel.grouping;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.grouping.mixture.Centres;
import org.latentpanel.grouping.mixture.Membership;
import org.latentpanel.grouping.mixture.OwnRange;
import org.latentpanel.grouping.mixture.Shape;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.errors.Diagnosis;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupEstimate;

/**
 * Our own guard on the reported estimate: one outside the middle 80% of its members' own estimates gives way to an
 * alternative that is inside. Under cointegration that alone is no ground: endogeneity biases the units' own estimates,
 * and a right one can lie outside them.
 *
 * @param ranges of each reported group
 * @param cointegrated whether the model is one with unit roots, and its residuals have none
 */
public record Plausibility(List<OwnRange> ranges, BooleanSupplier cointegrated) {
    /** Whether a single group is better reported by its units' unweighted mean, since their weights tilt its centre. */
    boolean callsForMean(Membership rule, Shape shape) {
        UnitDesign design = rule.weighing().errors().design();
        // With a lag of the outcome or with unit roots, estimates go with their precision even if all slopes are equal.
        boolean exogenous =
                design.corrections().isEmpty() && !rule.longRun() && design.errors() != UnitDesign.Errors.TWO_STEP;
        return ranges.size() == 1
                && ((shape.tilted() && (exogenous || rule.mixture().hasSpread()))
                        || (!design.isReplaced()
                                && excludes(List.of(rule.weighing()
                                        .toDataUnits(rule.mixture().centre(0))))
                                && !cointegrated.getAsBoolean()));
    }

    /** Whether dynamic OLS takes the centres out of range, where the variables do not seem cointegrated. */
    boolean rejectsCorrection(Diagnosis diagnosis, Centres centres) {
        return diagnosis.errors().design().isReplaced()
                && !diagnosis.corrections().get(0).design().whitened()
                && excludes(centres.coefficients())
                && !excludes(Lists.of(
                        ranges.size(),
                        k -> centres.coefficients()
                                .get(k)
                                .minus(centres.shifts().get(k))))
                && !cointegrated.getAsBoolean();
    }

    /** Whether the model's own estimator has failed: it has not converged, or it alone is out of range. */
    boolean rejectsOwn(Estimates own, Centres centres) {
        return !own.converged() || (excludes(coefficients(own)) && !excludes(centres.coefficients()));
    }

    /** Whether centres with leads and lags alone are out of range, where the variables do not seem cointegrated. */
    boolean rejectsCentres(Centres centres, Estimates own) {
        return own.converged()
                && excludes(centres.coefficients())
                && !excludes(coefficients(own))
                && !cointegrated.getAsBoolean();
    }

    private static List<Matrix> coefficients(Estimates estimates) {
        return Lists.map(estimates.groups(), GroupEstimate::coefficients);
    }

    private boolean excludes(List<Matrix> estimates) {
        return IntStream.range(0, ranges.size()).anyMatch(k -> ranges.get(k).excludes(estimates.get(k)));
    }
}
