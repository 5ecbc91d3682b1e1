package org.latentpanel.grouping.mixture;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Our own rule for whether the units are of distinct types. BIC chooses one slope ({@code HOMOGENEOUS}), one continuous
 * distribution ({@code SPREAD}) or several {@code GROUPS}. The gravest {@link Doubt} that bears on that claim then
 * weakens it to {@code UNDECIDED}, or to {@code BANDS}: groups that may be mere slices of one distribution.
 *
 * @param reason the gravest doubt that bears on it, if any does
 */
public record Verdict(Kind kind, Optional<Doubt> reason) {
    /** A difference in BIC that is strong evidence (Kass and Raftery, 1995). */
    public static final double STRONG = 6;

    /** The five verdicts. */
    public enum Kind {
        HOMOGENEOUS,
        SPREAD,
        BANDS,
        GROUPS,
        UNDECIDED
    }

    /** Evidence against a claim, gravest first: what the claim then becomes, and the claims that it bears on. */
    public enum Doubt {
        UNCONVERGED(Kind.UNDECIDED, Kind.HOMOGENEOUS, Kind.SPREAD, Kind.GROUPS),
        /** In a model of variables with unit roots, the residuals have them too. */
        SPURIOUS(Kind.UNDECIDED, Kind.HOMOGENEOUS, Kind.SPREAD, Kind.GROUPS),
        /** The errors are all but random walks, which can hide differences or fake them. */
        NEAR_UNIT_ROOT(Kind.UNDECIDED, Kind.HOMOGENEOUS, Kind.SPREAD, Kind.GROUPS),
        /** A few binary outcomes a unit say too little of its slopes. */
        TOO_SHORT(Kind.UNDECIDED, Kind.HOMOGENEOUS, Kind.SPREAD, Kind.GROUPS),
        WEAK_INSTRUMENTS(Kind.UNDECIDED, Kind.HOMOGENEOUS, Kind.SPREAD, Kind.GROUPS),
        /** One curved relation explains most of the differences. */
        CURVED(Kind.UNDECIDED, Kind.SPREAD, Kind.GROUPS),
        /** Many units fit without error, and are left out of a claim about all. */
        EXACT_UNITS(Kind.UNDECIDED, Kind.HOMOGENEOUS, Kind.SPREAD),
        /** One group fits better, and these were asked for. */
        IMPOSED(Kind.BANDS, Kind.GROUPS),
        /** The differences seen in one half of the units' rows are not there in the other. */
        NO_REPEAT(Kind.UNDECIDED, Kind.SPREAD, Kind.GROUPS),
        /** The halves of a binary outcome cannot be compared, and its persistence could make the differences. */
        UNTESTED(Kind.UNDECIDED, Kind.SPREAD, Kind.GROUPS),
        /** The groups differ in their short-run responses, and much less in the long run. */
        SHORT_RUN(Kind.UNDECIDED, Kind.GROUPS),
        NO_GAP(Kind.BANDS, Kind.GROUPS),
        /** A group's members differ among themselves nearly as they do from the next group's. */
        WIDE_GROUPS(Kind.BANDS, Kind.GROUPS),
        /** One group fits almost as well. */
        WEAK_LEAD(Kind.BANDS, Kind.GROUPS),
        /** For some two groups, the intervals of every slope overlap. */
        CENTRES_OVERLAP(Kind.BANDS, Kind.GROUPS),
        STARTS_DISAGREE(Kind.BANDS, Kind.GROUPS),

        /** Some neighbours have a gap between them, and some do not. */
        SOME_GAPS(Kind.BANDS, Kind.GROUPS),
        /** The errors are cross-sectionally dependent, so types of factor loading may pass for types of slope. */
        SHARED_SHOCKS(Kind.UNDECIDED, Kind.GROUPS),
        SMALL_CLUSTER(Kind.UNDECIDED, Kind.HOMOGENEOUS, Kind.SPREAD),
        MANY_STRAYS(Kind.UNDECIDED, Kind.HOMOGENEOUS),
        /** A test rejects equal slopes. */
        UNEQUAL(Kind.UNDECIDED, Kind.HOMOGENEOUS),
        /** Estimators disagree that would agree if one slope fitted all. */
        ESTIMATORS_DISAGREE(Kind.UNDECIDED, Kind.HOMOGENEOUS);

        private final Kind outcome;
        private final Set<Kind> claims;

        Doubt(Kind outcome, Kind... claims) {
            this.outcome = outcome;
            this.claims = Set.of(claims);
        }

        /** Those that hold. */
        public static List<Doubt> raised(Map<Doubt, Boolean> candidates) {
            return candidates.entrySet().stream()
                    .filter(Map.Entry::getValue)
                    .map(Map.Entry::getKey)
                    .toList();
        }
    }

    static Verdict of(int groups, boolean spread, Collection<Doubt> doubts) {
        Kind claim = groups > 1 ? Kind.GROUPS : spread ? Kind.SPREAD : Kind.HOMOGENEOUS;
        Optional<Doubt> gravest =
                doubts.stream().filter(doubt -> doubt.claims.contains(claim)).min(Comparator.naturalOrder());
        return new Verdict(gravest.map(doubt -> doubt.outcome).orElse(claim), gravest);
    }
}
