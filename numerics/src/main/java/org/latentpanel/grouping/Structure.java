package org.latentpanel.grouping;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.latentpanel.exec.Units;
import org.latentpanel.inference.Estimates;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.noise.Diagnosis;
import org.latentpanel.noise.ErrorModel;
import org.latentpanel.noise.Repeats;
import org.latentpanel.noise.UnitDesign;
import org.latentpanel.structure.Centres;
import org.latentpanel.structure.Dip;
import org.latentpanel.structure.Evidence;
import org.latentpanel.structure.Membership;
import org.latentpanel.structure.Optimum;
import org.latentpanel.structure.OwnRange;
import org.latentpanel.structure.Shape;
import org.latentpanel.structure.Stability;
import org.latentpanel.structure.Verdict;
import org.latentpanel.structure.Verdict.Doubt;

/**
 * The outcome of the default method.
 *
 * @param evidence of all units, cached, in blocks in the order of the panel
 * @param lassoCentres of the whitened C-Lasso, matched to the reported groups
 * @param searched the units on which K was chosen
 * @param otherChoices costs a search of its own
 * @param ranges of each reported group
 * @param overrules whether the model's own estimator has failed
 */
public record Structure(
        Shape shape,
        Diagnosis diagnosis,
        Membership membership,
        Optimum optimum,
        Units<List<Evidence>> evidence,
        Centres centres,
        List<Matrix> lassoCentres,
        List<Candidate> candidates,
        Stability stability,
        int searched,
        Supplier<OtherChoices> otherChoices,
        List<OwnRange> ranges,
        boolean overrules) {
    private static final double MANY_STRAYS = 0.05;

    /** The K of the published procedure with {@code --ic paper}, and with {@code large-n}. */
    public record OtherChoices(int paper, int large) {}

    public ErrorModel errors() {
        return membership.weighing().errors();
    }

    /** Whether the mixture's centres are the estimates. */
    public boolean reportsCentres() {
        return errors().design().role() == UnitDesign.Role.ESTIMATES
                || ((hasSpread() || overrules) && errors().design().role() == UnitDesign.Role.UNLESS_EXACT);
    }

    /** The model's own estimator has failed if it does not converge, or if it leaves the range of the members' own
     * estimates and the centres do not. */
    Structure given(Estimates own) {
        boolean failed = !own.converged()
                || IntStream.range(0, ranges.size())
                        .anyMatch(
                                k -> ranges.get(k).excludes(own.groups().get(k).coefficients())
                                        && !ranges.get(k)
                                                .excludes(centres.coefficients().get(k)));
        return new Structure(
                shape,
                diagnosis,
                membership,
                optimum,
                evidence,
                centres,
                lassoCentres,
                candidates,
                stability,
                searched,
                otherChoices,
                ranges,
                failed);
    }

    public boolean hasSpread() {
        return optimum.mixture().hasSpread();
    }

    /** Whether too many units fit no group for the mixture to describe the panel. */
    public boolean hasManyStrays() {
        return optimum.strays()
                > Math.max(2, MANY_STRAYS * Arrays.stream(optimum.sizes()).sum());
    }

    /** The doubts that the search itself raises. The checks may add more. */
    public List<Doubt> doubts() {
        Repeats repeats = diagnosis.halves().repeats();
        long gaps = shape.dips().stream().filter(Dip::isGap).count();
        Map<Doubt, Boolean> raised = Map.of(
                Doubt.IMPOSED,
                shape.lead() < 0,
                Doubt.WEAK_LEAD,
                shape.lead() < Verdict.STRONG,
                Doubt.NO_GAP,
                gaps == 0,
                Doubt.SOME_GAPS,
                gaps < shape.dips().size(),
                Doubt.STARTS_DISAGREE,
                !stability.holds(),
                Doubt.TOO_SHORT,
                Double.isNaN(repeats.statistic()),
                Doubt.NO_REPEAT,
                !Double.isNaN(repeats.statistic()) && !repeats.holds(),
                Doubt.SMALL_CLUSTER,
                shape.cluster().isPresent(),
                Doubt.EXACT_UNITS,
                diagnosis.hasManyExact(),
                Doubt.MANY_STRAYS,
                hasManyStrays());
        return raised.keySet().stream().filter(raised::get).sorted().toList();
    }

    public Units<Membership.Placement> placements() {
        Membership rule = membership;
        List<Matrix> shifts = centres.shifts();
        return evidence.flatMap(block -> rule.place(block, shifts).iterator());
    }

    public Candidate chosen() {
        return candidates.stream().filter(Candidate::chosen).findFirst().orElseThrow();
    }
}
