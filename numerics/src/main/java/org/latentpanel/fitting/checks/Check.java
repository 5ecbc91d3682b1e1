package org.latentpanel.fitting.checks;

import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.special.Erf;
import org.latentpanel.Warning;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.statistics.errors.MeanShift;

/**
 * One row of the table of checks. NaN stands for a figure that it does not have.
 *
 * @param size of the flaw, in terms that do not grow with the sample
 * @param warning empty if the check is passed
 * @param doubts what its failure means for the verdict
 */
record Check(
        String name,
        double statistic,
        double pValue,
        double size,
        String finding,
        Optional<Warning> warning,
        List<Verdict.Doubt> doubts) {
    /** A test fails below this p-value, and only if the flaw is also large enough to matter. */
    static final double LEVEL = MeanShift.RARE;

    static Check of(String name, double statistic, double pValue, double size, String finding) {
        return new Check(name, statistic, pValue, size, finding, Optional.empty(), List.of());
    }

    static Check impossible(String name) {
        return of(name, Double.NaN, Double.NaN, Double.NaN, "too few periods or units to tell");
    }

    Check failsIf(boolean holds, Warning.Cause cause, String advice, Verdict.Doubt... raised) {
        return holds
                ? new Check(
                        name,
                        statistic,
                        pValue,
                        size,
                        finding,
                        Optional.of(new Warning(cause, finding, advice)),
                        List.of(raised))
                : this;
    }

    boolean failed() {
        return warning.isPresent();
    }

    /** P(Z > z) for a standard normal Z. */
    static double upper(double z) {
        return Double.isNaN(z) ? z : Erf.erfc(z / Math.sqrt(2)) / 2;
    }
}
