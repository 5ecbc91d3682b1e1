package org.latentpanel.grouping.mixture;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latentpanel.Lists;
import org.latentpanel.grouping.mixture.Verdict.Doubt;
import org.latentpanel.statistics.errors.Diagnosis;
import org.latentpanel.statistics.errors.Repeats;

/**
 * The input to every model's {@link Verdict}: the units' error model, and the distribution of their slopes by the
 * mixture, whether that found the groups or the model's own search did.
 *
 * @param membership the mixture with as many groups as are reported
 * @param overruled the number of groups that the model's own criterion chose, if that is not the one reported
 */
public record Assessment(Diagnosis diagnosis, Shape shape, Membership membership, Optional<Integer> overruled) {
    public int groups() {
        return membership.order().length;
    }

    public boolean hasSpread() {
        return membership.mixture().hasSpread();
    }

    /** @param others the doubts of the checks, the estimates and the model */
    public Verdict verdict(List<Doubt> others) {
        Repeats repeats = diagnosis.halves().repeats();
        long gaps = shape.dips().stream().filter(Dip::isGap).count();
        List<Doubt> own = Doubt.raised(Map.of(
                Doubt.IMPOSED,
                shape.lead() < 0,
                Doubt.WEAK_LEAD,
                shape.lead() < Verdict.STRONG,
                Doubt.NO_GAP,
                gaps == 0,
                Doubt.SOME_GAPS,
                gaps < shape.dips().size(),
                Doubt.NO_REPEAT,
                groups() > 1 ? repeats.fails() : repeats.fallsShortOf(shape.reliability()),
                Doubt.SMALL_CLUSTER,
                shape.cluster().isPresent(),
                Doubt.EXACT_UNITS,
                diagnosis.hasManyExact()));
        return Verdict.of(groups(), hasSpread(), Lists.concat(own, others));
    }
}
