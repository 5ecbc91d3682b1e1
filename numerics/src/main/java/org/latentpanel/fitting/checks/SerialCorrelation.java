package org.latentpanel.fitting.checks;

import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.data.calendar.Spacing;
import org.latentpanel.grouping.Structure;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.linalg.Distributions;
import org.latentpanel.statistics.errors.ErrorModel;
import org.latentpanel.statistics.errors.Persistence;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.errors.WhiteRegression;
import org.latentpanel.statistics.inference.Vcov;

/**
 * The errors' first autocorrelation, and whether the fit allows for it. It is the typical ρ of {@code Persistence}, or
 * where GLS is not valid the units' mean of {@code û_t û_{t-1}/s² + h_{t,t-1}}, whose hat matrix h undoes the bias of
 * the fit.
 */
final class SerialCorrelation {
    private static final String NAME = "persistence";

    private static final double MISLEADS_SEARCH = 0.5;
    private static final double HARMFUL = 0.15;

    /** The one way out of errors that wander. No advice leads back from it. */
    static final String DIFFERENCES =
            "A relation between levels may then be spurious. Fit --model linear to the variables'"
                    + " changes, written as diff(...).";

    private static final String LONG_RUN =
            "A relation between levels may then be spurious. --model ardl tests for a long run, and estimates"
                    + " it. For the short run, fit --model linear to the variables' changes, written as diff(...).";
    private static final String WANDERING =
            "Each unit then wanders on its own, so groups of trends describe these periods and need not last. To"
                    + " compare growth, fit the outcome's changes, written as diff(...).";

    private SerialCorrelation() {}

    /** @param feedback whether past errors move a regressor, which rules whitening out */
    static Check of(List<WhiteRegression> white, ErrorModel errors, Subject subject, boolean feedback) {
        if (white.stream()
                        .filter(unit -> unit.hasResiduals() && unit.spare() > 1)
                        .count()
                < 2) {
            return Check.impossible(NAME);
        }
        return errors.design().isAutoregressive()
                ? ofExogenous(errors.persistence(), subject, feedback)
                : ofResiduals(white, subject);
    }

    private static Check ofExogenous(Persistence persistence, Subject subject, boolean feedback) {
        double rho = persistence.typical();
        Check check = Check.of(
                NAME,
                rho,
                Double.NaN,
                rho,
                Text.format("the errors' autocorrelation is typically %.2f", Math.min(0.99, rho)));
        boolean stationary = subject.levels().isEmpty();

        Optional<Structure> structure = subject.groups().structure();
        Vcov vcov = subject.options().vcov();
        if ((vcov == Vcov.CLASSICAL || vcov == Vcov.ROBUST) && rho > HARMFUL) {
            return check.failsIf(true, Warning.Cause.MODEL, "These standard errors ignore that. Leave out --vcov.");
        }
        boolean ignored = structure
                        .filter(found -> found.errors().design().errors() != UnitDesign.Errors.WHITE)
                        .isEmpty()
                && subject.leastSquares().isPresent()
                && subject.groups().origin().candidates().size() > 1
                && rho > MISLEADS_SEARCH + (stationary ? 0 : HARMFUL);
        if (persistence.isNearOne() && subject.refinable() && (structure.isPresent() || ignored)) {
            return check.failsIf(
                    true,
                    Warning.Cause.LEVELS,
                    subject.comparesSlopes() ? LONG_RUN : WANDERING,
                    Verdict.Doubt.NEAR_UNIT_ROOT);
        }
        String remedy = structure.isPresent()
                ? " Leave out --errors independent."
                : subject.refinable() && !feedback ? " Whiten, as --refine auto does." : "";
        return check.failsIf(
                ignored,
                Warning.Cause.GROUPING,
                "The units' slopes then differ much by chance, which this search does not allow for in full, so its"
                        + " groups may be noise." + remedy);
    }

    private static Check ofResiduals(List<WhiteRegression> white, Subject subject) {
        double[] each = white.stream()
                .filter(unit -> unit.hasResiduals() && unit.spare() > 1)
                .mapToDouble(SerialCorrelation::autocorrelation)
                .filter(Double::isFinite)
                .toArray();
        if (each.length < 2) {
            return Check.impossible(NAME);
        }
        double mean = StatUtils.mean(each);
        double probability =
                Distributions.upperF(mean * mean * each.length / StatUtils.variance(each), 1, each.length - 1);
        return Check.of(NAME, mean, probability, mean, Text.format("the residuals' autocorrelation is %.2f", mean))
                .failsIf(
                        !subject.persistenceAdvice().isEmpty()
                                && probability < Check.LEVEL
                                && Math.abs(mean)
                                        > HARMFUL + 1 / subject.panel().sample().meanPeriods(),
                        Warning.Cause.MISSING_LAGS,
                        subject.persistenceAdvice());
    }

    private static double autocorrelation(WhiteRegression unit) {
        double[][] basis = unit.fit().basis();
        double[] errors = unit.residuals();
        int[] steps = Spacing.steps(unit.net().periods());
        double sum = 0;
        int pairs = 0;
        for (int t = 1; t < errors.length; t++) {
            if (steps[t] == steps[t - 1] + 1) {
                sum += errors[t] * errors[t - 1] * unit.spare() / unit.squares();
                for (double[] direction : basis) {
                    sum += direction[t] * direction[t - 1];
                }
                pairs++;
            }
        }
        return sum / pairs;
    }
}
