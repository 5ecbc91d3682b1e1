package org.latentpanel.classo;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;

/** The user's choices for the classification. */
public record Search(
        List<Integer> groups,
        List<Double> constants,
        Criterion.Kind criterion,
        Start start,
        AssignmentRule rule,
        Refine refine,
        long leastGroupSize,
        long seed,
        double tolerance,
        int mostSweeps) {
    public static final int MOST_GROUPS = 30;

    /** Where the centres begin. */
    public enum Start {
        KMEANS,
        ZERO
    }

    /** What follows the C-Lasso. */
    public enum Refine {
        NONE,
        MIXTURE
    }

    public static final Option<Refine> REFINE = Option.choice(
            "refine",
            Refine.class,
            "none",
            "mixture gives membership probabilities, and intervals that allow for misclassification.");
    public static final Option<List<Integer>> GROUPS =
            Option.range("groups", "1..6", "Numbers of groups to try: a number, a range or a list.");
    public static final Option<List<Double>> C_LAMBDA =
            Option.positives("c-lambda", "Constants of the penalty to try.");
    public static final Option<Criterion.Kind> IC = Option.choice(
            "ic",
            Criterion.Kind.class,
            "large-n",
            "Criterion for the number of groups: large-n, or paper, which finds too many when N is far above T.");
    public static final Option<Double> C_RHO =
            Option.positive("c-rho", "", Double.POSITIVE_INFINITY, "Constant of the criterion's published penalty.");
    public static final Option<Start> START =
            Option.choice("start", Start.class, "kmeans", "Starting centres: kmeans or zero.");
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

    /** Those, and the option that only some models offer. */
    public static final List<Option<?>> CLASSIFYING_OR_REFINING =
            Stream.concat(CLASSIFYING.stream(), Stream.of(REFINE)).toList();

    /** The options of any iterative or randomised step. */
    public static final List<Option<?>> ITERATING = List.of(SEED, TOLERANCE, MAX_ITERATIONS);

    /** The default range of K shrinks to what the panel can hold; one that the user gave must fit. */
    public static Search of(Settings settings, long units) {
        List<Integer> groups = settings.get(GROUPS);
        int most = Collections.max(groups);
        if (most > units && settings.isGiven(GROUPS)) {
            throw new InputException(Text.format(
                    "--groups asks for %d groups, but the sample has %s. Ask for fewer.",
                    most, Text.count(units, "unit")));
        }
        if (most > MOST_GROUPS) {
            throw new InputException(
                    "--groups can be at most " + MOST_GROUPS + ". Ask for fewer, or pass --known-groups.");
        }
        return new Search(
                groups.stream().filter(count -> count <= units).toList(),
                settings.get(C_LAMBDA),
                settings.get(IC),
                settings.get(START),
                settings.get(ASSIGN),
                settings.get(REFINE),
                settings.find(MIN_GROUP_SIZE).orElse((int) Math.max(2, Math.min(20, Math.ceil(units / 20.0)))),
                settings.get(SEED),
                settings.get(TOLERANCE),
                settings.get(MAX_ITERATIONS));
    }

    public boolean classifies() {
        return Collections.max(groups) > 1;
    }
}
