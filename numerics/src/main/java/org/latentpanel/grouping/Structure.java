package org.latentpanel.grouping;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.apache.commons.lang3.ArrayUtils;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.mixture.Assessment;
import org.latentpanel.grouping.mixture.Centres;
import org.latentpanel.grouping.mixture.Evidence;
import org.latentpanel.grouping.mixture.Membership;
import org.latentpanel.grouping.mixture.Optimum;
import org.latentpanel.grouping.mixture.Stability;
import org.latentpanel.grouping.mixture.TraitFit;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.errors.Diagnosis;
import org.latentpanel.statistics.errors.ErrorModel;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.Estimates;

/**
 * The outcome of the default method, {@link StructureSearch}: the chosen mixture, its estimates and its rivals.
 *
 * @param evidence each unit's b_i and V_i⁻¹, cached, in blocks in the order of the panel
 * @param lassoCentres of the whitened C-Lasso, matched to the reported groups
 * @param searched the units on which K was chosen
 * @param otherChoices the K that the published criteria choose, at the cost of another search
 * @param traits empty without --membership-by
 * @param reportsCentres whether the mixture's centres are the estimates, and not the model's own
 */
public record Structure(
        Assessment assessment,
        Optimum optimum,
        Units<List<Evidence>> evidence,
        Centres centres,
        List<Matrix> lassoCentres,
        List<Candidate> candidates,
        Stability stability,
        int searched,
        Supplier<OtherChoices> otherChoices,
        Plausibility plausibility,
        Optional<TraitFit> traits,
        boolean reportsCentres)
        implements Origin {
    private static final double MANY_STRAYS = 0.05;

    /** The K of the published procedure with {@code --ic paper}, and with {@code large-n}.
     *
     * @param quick whether they are from a rough search, of a few sweeps and on a sample
     */
    public record OtherChoices(int paper, int large, boolean quick) {}

    public Membership membership() {
        return assessment.membership();
    }

    public Diagnosis diagnosis() {
        return assessment.diagnosis();
    }

    public ErrorModel errors() {
        return membership().weighing().errors();
    }

    public boolean hasSpread() {
        return optimum.mixture().hasSpread();
    }

    /** With the choice between the centres and the model's {@code own} estimates made; see {@link Plausibility}. */
    Structure given(Estimates own) {
        boolean reports = reportsCentres
                ? withLeadsAndLags().isEmpty() || !plausibility.rejectsCentres(centres, own)
                : errors().design().role() == UnitDesign.Role.UNLESS_EXACT && plausibility.rejectsOwn(own, centres);
        return new Structure(
                assessment,
                optimum,
                evidence,
                centres,
                lassoCentres,
                candidates,
                stability,
                searched,
                otherChoices,
                plausibility,
                traits,
                reports);
    }

    /** The model of the regression with all leads and lags, if the centres rest on one. */
    public Optional<ErrorModel> withLeadsAndLags() {
        return diagnosis().longRun()
                ? Optional.of(errors())
                : errors().design().isReplaced()
                        ? Optional.of(diagnosis().corrections().get(0))
                        : Optional.empty();
    }

    /** Whether the correction by leads and lags closes over half of the distance between some two neighbours. */
    private boolean differInTheShortRun() {
        Membership rule = membership();
        IntFunction<Matrix> shift = index -> Matrix.vector(
                rule.weighing().fromDataUnits(centres.shifts().get(ArrayUtils.indexOf(rule.order(), index))));
        return errors().design().isReplaced()
                && assessment.shape().dips().stream().anyMatch(dip -> {
                    Matrix distance = Matrix.vector(rule.mixture().centre(dip.second()))
                            .minus(Matrix.vector(rule.mixture().centre(dip.first())));
                    return 2 * distance.dot(shift.apply(dip.first()).minus(shift.apply(dip.second())))
                            > distance.dot(distance);
                });
    }

    /** Whether too many units fit no group for the mixture to describe the panel. */
    public boolean hasManyStrays() {
        return optimum.strays()
                > Math.max(2, MANY_STRAYS * Arrays.stream(optimum.sizes()).sum());
    }

    /** The doubts that the fit on all units raises, beside those of the {@link Assessment}. */
    List<Verdict.Doubt> doubts() {
        return Verdict.Doubt.raised(
                Map.of(Verdict.Doubt.SHORT_RUN, differInTheShortRun(), Verdict.Doubt.MANY_STRAYS, hasManyStrays()));
    }

    public Units<Membership.Placement> placements() {
        Membership rule = membership();
        List<Matrix> shifts = centres.shifts();
        return evidence.flatMap(block -> rule.place(block, shifts).iterator());
    }

    public Candidate chosen() {
        return candidates.stream().filter(Candidate::chosen).findFirst().orElseThrow();
    }

    @Override
    public Optional<Double> misclassified() {
        return Optional.of(optimum.misclassified());
    }

    @Override
    public Matrix centre(int group) {
        return lassoCentres.get(group);
    }

    @Override
    public Optional<Overlap> takenAsGiven() {
        return Optional.empty();
    }

    @Override
    public Optional<Stability> otherStarts() {
        return Optional.of(stability);
    }
}
