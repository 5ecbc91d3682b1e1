package org.latentpanel.models;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.latentpanel.exec.Iteration;
import org.latentpanel.grouping.Criterion;
import org.latentpanel.grouping.Search;
import org.latentpanel.grouping.classo.AssignmentRule;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.statistics.errors.Diagnosis;

/** The options of the search for groups. */
public final class SearchOptions {

    public static final Option<Search.Refine> REFINE = Option.choice(
            "refine",
            Search.Refine.class,
            "auto",
            "auto whitens and weighs the units, refines the groups by a mixture and gives a verdict; none is"
                    + " the published procedure, as is any command that sets a piece of it; mixture follows"
                    + " that with a simpler mixture (linear).");
    public static final Option<Diagnosis.Assumption> ERRORS = Option.choice(
            "errors",
            Diagnosis.Assumption.class,
            "auto",
            "The errors of a unit under --refine auto: auto whitens them unless that changes the answer, ar1 always"
                    + " whitens, and independent ignores their persistence.");
    public static final Option<String> MEMBERSHIP_BY = Option.text(
            "membership-by",
            "TERM,...",
            "Traits of the units that predict their group, or with one group their slopes.");
    public static final Option<List<Integer>> GROUPS =
            Option.range("groups", "1..6", "Numbers of groups to try: a number, a range or a list.");
    public static final Option<List<Double>> C_LAMBDA =
            Option.positives("c-lambda", "Constants of the penalty to try.");
    public static final Option<Criterion.Kind> IC = Option.choice(
            "ic",
            Criterion.Kind.class,
            "large-n",
            "Criterion for the number of groups: large-n, paper, which finds too many when N is far above T; or"
                    + " lm, a sequence of tests (linear).");
    public static final Option<Double> C_RHO =
            Option.positive("c-rho", "", Double.POSITIVE_INFINITY, "Constant of the criterion's published penalty.");
    public static final Option<Search.Start> START =
            Option.choice("start", Search.Start.class, "kmeans", "Starting centres: kmeans or zero.");
    public static final Option<AssignmentRule> ASSIGN = Option.choice(
            "assign",
            AssignmentRule.class,
            "best-fit",
            "How a unit finds its group: best-fit, iterated, nearest or relative.");
    public static final Option<Integer> MIN_GROUP_SIZE = Option.whole(
            "min-group-size",
            "",
            1,
            Integer.MAX_VALUE,
            "Prefer solutions whose groups all have this many units. Default: 5% of the units, between 2 and 20.");
    public static final Option<Long> SEED = Option.seed("seed", "Seed of the random starts and samples.");
    public static final Option<Double> TOLERANCE =
            Option.positive("tolerance", "0.0001", 1, "Stop when the estimates change by less than this share.");
    public static final Option<Integer> MAX_ITERATIONS =
            Option.whole("max-iterations", "100", 1, 10_000, "Stop after this many sweeps or iterations.");

    /** The options that serve classification alone. */
    public static final List<Option<?>> CLASSIFYING =
            List.of(GROUPS, C_LAMBDA, IC, C_RHO, START, ASSIGN, MIN_GROUP_SIZE);

    /** Those, and the options of what follows the C-Lasso. */
    public static final List<Option<?>> CLASSIFYING_OR_REFINING = Stream.concat(
                    CLASSIFYING.stream(), Stream.of(REFINE, ERRORS, MEMBERSHIP_BY))
            .toList();

    /** The options of any iterative or randomised step. */
    public static final List<Option<?>> ITERATING = List.of(SEED, TOLERANCE, MAX_ITERATIONS);

    /** The tuning of Su, Shi and Phillips (2016), and no bias correction. */
    public static final Map<Option<?>, String> STATIONARY_DEFAULTS =
            Map.of(C_LAMBDA, "0.2,0.4,0.8,1.6", C_RHO, Double.toString(2.0 / 3), ModelOptions.BIAS_CORRECTION, "none");

    private SearchOptions() {}

    static Search parse(Settings settings, Iteration iteration) {

        return new Search(
                settings.get(GROUPS),
                settings.isGiven(GROUPS),
                settings.find(C_LAMBDA).orElse(List.of()),
                settings.get(IC),
                settings.get(START),
                settings.get(ASSIGN),
                refine(settings),
                settings.find(MIN_GROUP_SIZE).orElse(0),
                iteration);
    }

    /** The tuning of Huang's (2018) chapters 2 and 3. */
    public static Map<Option<?>, String> nonstationaryDefaults(int mostFactors) {
        return Map.of(
                C_LAMBDA,
                "0.025,0.05,0.1,0.2",
                C_RHO,
                Double.toString(1.0 / 3),
                ModelOptions.BIAS_CORRECTION,
                "dols",
                ModelOptions.MAX_FACTORS,
                Integer.toString(mostFactors));
    }

    /** What auto comes to: the published procedure if there is nothing to search, or if a piece of it is set. */
    private static Search.Refine refine(Settings settings) {
        List<Option<?>> pieces = List.of(
                ModelOptions.KNOWN_GROUPS,
                ModelOptions.COMMON_FIT,
                IC,
                C_RHO,
                ASSIGN,
                START,
                ModelOptions.VCOV,
                ModelOptions.BIAS_CORRECTION);
        Search.Refine asked = settings.get(REFINE);
        Optional<String> reason = asked != Search.Refine.AUTO
                ? Optional.of("--refine " + Option.word(asked))
                : settings.get(GROUPS).equals(List.of(1)) && !settings.isGiven(MEMBERSHIP_BY)
                        ? Optional.of("--groups 1")
                        : pieces.stream()
                                .filter(settings::isGiven)
                                .map(Option::flag)
                                .findFirst();
        reason.ifPresent(flag -> settings.refuse(
                List.of(ERRORS, MEMBERSHIP_BY), "with " + flag + ", under which the published procedure runs"));
        return asked == Search.Refine.AUTO && reason.isPresent() ? Search.Refine.NONE : asked;
    }
}
