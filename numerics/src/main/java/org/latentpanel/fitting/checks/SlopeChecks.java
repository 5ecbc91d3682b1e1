package org.latentpanel.fitting.checks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.grouping.Structure;
import org.latentpanel.grouping.mixture.Dip;
import org.latentpanel.grouping.mixture.Leaning;
import org.latentpanel.statistics.Standardization;
import org.latentpanel.statistics.errors.ErrorModel;
import org.latentpanel.statistics.errors.Halves;

/** Runs the checks on the units' own slopes: stability over time, GLS against OLS, curvature and interpolation. */
final class SlopeChecks {
    private static final double OVERLAPPING = 0.02;

    private SlopeChecks() {}

    /**
     * @param units a sample without gross cells
     * @param errors the model of the fit, if the default method made it, and otherwise that of the checks
     */
    static List<Check> of(List<Series> units, ErrorModel errors, Subject subject) {
        Optional<Structure> structure = subject.groups().structure();
        Halves halves = structure
                .map(found -> found.diagnosis().halves())
                .orElseGet(() -> Halves.of(errors, units, Lists.map(units, errors::whiten)));
        List<Check> checks =
                new ArrayList<>(List.of(OverTime.moves(halves, subject), OverTime.repeats(halves.repeats(), subject)));
        structure.ifPresent(found -> {
            found.diagnosis()
                    .whitening()
                    .ifPresent(effect -> checks.add(
                            Exogeneity.whitening(effect, errors.design().whitened(), subject)));
            checks.add(precision(found, subject));
        });
        Map<String, Series> byName = subject
                .typed()
                .draw(Panel.PILOT, subject.options().iteration().seed())
                .stream()
                .collect(Collectors.toMap(Series::id, Function.identity()));
        List<Series> typed = Lists.map(units, unit -> Objects.requireNonNull(byName.get(unit.id())));
        if (subject.leastSquares().isPresent() && subject.options().scaling() != Standardization.UNIT) {
            checks.add(Curvature.of(units, typed, errors, subject));
        }
        checks.add(FilledIn.of(typed));
        return checks;
    }

    /**
     * Exact types that lie well apart may differ in their noise without harm, and one group with a spread reports the
     * unweighted mean.
     */
    private static Check precision(Structure found, Subject subject) {
        String name = "slopes and precision";
        Leaning leaning = found.assessment().shape().leaning();
        if (Double.isNaN(leaning.pValue())) {
            return Check.impossible(name);
        }
        String finding = leaning.matters()
                ? Text.format(
                        "the slope on %s is %s in the more precise units (a rank correlation of %.2f)",
                        subject.slopes().get(leaning.term()),
                        leaning.correlation() > 0 ? "lower" : "higher",
                        -leaning.correlation())
                : "precise units have much the same slopes as the rest";
        // A lag's coefficient always goes with its precision, by arithmetic.
        boolean loose = found.hasSpread()
                || !found.assessment().shape().dips().stream().allMatch(Dip::isGap)
                || (found.optimum().misclassified() > OVERLAPPING
                        && subject.lag().isEmpty());
        return Check.of(name, -leaning.correlation(), leaning.pValue(), Math.abs(leaning.correlation()), finding)
                .failsIf(
                        leaning.matters() && loose && subject.groups().count() > 1,
                        Warning.Cause.PRECISION,
                        "Those weigh most, so a group's estimate is not its members' average. For that see"
                                + " mean_group_estimate, and pooled.csv for all units.");
    }
}
