package org.latentpanel.results.description;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.Sample;
import org.latentpanel.grouping.Candidate;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Numbering;
import org.latentpanel.grouping.Structure;
import org.latentpanel.grouping.mixture.Assessment;
import org.latentpanel.grouping.mixture.Dip;
import org.latentpanel.grouping.mixture.Shape;
import org.latentpanel.grouping.mixture.Spread;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.option.Option;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.Overview;
import org.latentpanel.results.Table;

/** The verdict in a sentence, and the evidence behind it. */
public final class VerdictWords {
    /** A rival this near in BIC could win on other starts; on a sample, one within {@link Verdict#STRONG}. */
    private static final double CLOSE = 2;

    private static final int MOST_NAMED = 6;
    private static final String PARTS = ", so read them as parts of one spread, not as types.";

    private VerdictWords() {}

    /**
     * @param slopes a name for each of a unit's coefficients; those of one curve share theirs, and an empty one is left
     *     out
     */
    public static Description of(Verdict verdict, Groups groups, List<String> slopes, Sample sample) {
        if (groups.assessment().isEmpty()) {
            return Description.NONE.fact(Overview.VERDICT, "bands. The data do not hold this many distinct groups.");
        }
        Assessment found = groups.assessment().get();
        // Paths are judged along directions that have no names.
        List<String> names = found.membership().mixture().size() == slopes.size() ? slopes : List.of();
        boolean averages = groups.structure().filter(Structure::reportsCentres).isPresent();
        String sentence = verdict.reason()
                .map(reason -> doubted(reason, found, groups.numbering(), names))
                .orElseGet(() -> claimed(verdict.kind(), found, names, averages));
        return Description.NONE
                .fact(Overview.VERDICT, Option.word(verdict.kind()) + ". " + sentence)
                .and(evidence(found, groups.numbering()))
                .and(found.overruled()
                        .map(count -> Description.NONE.fact(
                                "Overruled",
                                "the criterion chose " + count + " groups, but "
                                        + (found.hasSpread()
                                                ? "one spread fits better"
                                                : "they are not shown to be more than noise")
                                        + "; --groups " + count + " shows them"))
                        .orElse(Description.NONE))
                .and(groups.structure().map(own -> closeCall(own, sample)).orElse(Description.NONE))
                .and(names.isEmpty() ? Description.NONE : spread(found, groups.numbering(), names));
    }

    private static String claimed(Verdict.Kind kind, Assessment found, List<String> terms, boolean averages) {
        return switch (kind) {
            case HOMOGENEOUS ->
                terms.isEmpty()
                        ? "One path fits all units."
                        : "One slope fits all units. These data would have shown a standard deviation across"
                                + " units of about "
                                + list(terms, found.shape().detectable(), false) + ".";
            case SPREAD ->
                terms.isEmpty()
                        ? "The units' paths differ smoothly, with no distinct groups, and paths.csv gives their mean."
                        : "The slopes differ smoothly, with no distinct groups, and the table gives their "
                                + (averages ? "mean." : "pooled value.");
            default -> "The units are of " + found.groups() + " distinct types.";
        };
    }

    private static String doubted(Verdict.Doubt reason, Assessment found, Numbering numbering, List<String> terms) {
        String these = "these " + found.groups() + " groups";

        return switch (reason) {
            case UNCONVERGED -> "The fit did not converge, so it has no standard errors.";
            case SPURIOUS ->
                "The residuals are not stationary, so the relation and any differences in it may be spurious.";
            case CURVED -> "One curved relation explains most of the differences in slope.";
            case EXACT_UNITS ->
                "Many units fit without error, as when the outcome never changes, and the estimate is of the"
                        + " others alone.";
            case IMPOSED -> "One group fits better than " + these + PARTS;
            case NO_GAP ->
                (terms.isEmpty() ? "The paths" : "The slopes") + " differ, but there is no gap between " + these
                        + PARTS;
            case UNTESTED ->
                "The slopes seem to differ, but that cannot be checked between the halves of the series, and a"
                        + " persistent outcome could make it so.";
            case WIDE_GROUPS -> "The paths differ nearly as much within " + these + " as between them" + PARTS;
            case WEAK_LEAD -> "One group fits almost as well as " + these + PARTS;
            case CENTRES_OVERLAP -> "Some of " + these + " are within their errors of each other" + PARTS;
            case STARTS_DISAGREE -> "Other starts do not give " + these + PARTS;
            case NO_REPEAT ->
                "The differences between the units do not clearly repeat over time, so they may be noise.";
            case SHARED_SHOCKS ->
                "There are gaps between " + these + ", but shocks that the units share could make them.";
            case NEAR_UNIT_ROOT ->
                "The errors are all but random walks, so these data cannot tell how the slopes differ."
                        + (terms.isEmpty() ? "" : " Try --model ardl.");
            case SHORT_RUN ->
                "Some of " + these + " differ in their short-run responses, and much less in the long run.";
            case SOME_GAPS ->
                "There is a gap only between " + sets(found, numbering)
                        + "; groups that go together are parts of one spread.";
            case SMALL_CLUSTER -> {
                Shape.Cluster cluster = found.shape().cluster().orElseThrow();
                yield Text.format(
                        "%s lie apart from the rest%s and are too few for a group. --min-group-size %d gives them one.",
                        Text.count(cluster.units(), "unit"),
                        terms.isEmpty() ? "," : ", near " + list(terms, cluster.centre(), false) + ",",
                        Math.max(2, cluster.units() / 2));
            }
            case MANY_STRAYS -> "One slope fits most units, but many do not share it.";
            case TOO_SHORT -> "The series are too short to tell how the slopes differ.";
            case WEAK_INSTRUMENTS -> "The instruments are weak in some group, so its estimate may be noise.";
            case UNEQUAL -> "One slope was chosen, but a test finds that the slopes differ, so read it as an average.";
            case ESTIMATORS_DISAGREE -> "BIC prefers one slope, but estimators that would then agree do not.";
        };
    }

    private static int number(Assessment found, Numbering numbering, int index) {
        return numbering.of(ArrayUtils.indexOf(found.membership().order(), index));
    }

    /** The sets of groups that no gap divides, such as "group 1 and groups 2, 3". */
    private static String sets(Assessment found, Numbering numbering) {
        int[] set = IntStream.range(0, found.groups()).toArray();
        // The dips come in the order in which the tree grew.
        found.shape().dips().stream().filter(dip -> !dip.isGap()).forEach(dip -> set[dip.second()] = set[dip.first()]);
        return Arrays.stream(set)
                .distinct()
                .mapToObj(one -> IntStream.range(0, set.length)
                        .filter(k -> set[k] == one)
                        .mapToObj(k -> number(found, numbering, k))
                        .sorted()
                        .toList())
                .sorted(Comparator.comparing(numbers -> numbers.get(0)))
                .map(numbers -> (numbers.size() > 1 ? "groups " : "group ")
                        + String.join(", ", Lists.map(numbers, String::valueOf)))
                .collect(Collectors.joining(" and "));
    }

    private static Description evidence(Assessment found, Numbering numbering) {
        String dips = found.shape().dips().stream()
                .map(dip -> {
                    int first = number(found, numbering, dip.first());
                    int second = number(found, numbering, dip.second());
                    return Text.format(
                            "%.1f between groups %d and %d",
                            dip.depth(), Math.min(first, second), Math.max(first, second));
                })
                .collect(Collectors.joining(", "));
        return dips.isEmpty()
                ? Description.NONE
                : Description.NONE.fact(
                        Overview.EVIDENCE,
                        Text.format(
                                "a lead of %.1f in BIC over one group; a dip of %s, where a gap needs %.0f",
                                found.shape().lead(), dips, Dip.GAP));
    }

    private static Description closeCall(Structure found, Sample sample) {
        Candidate chosen = found.chosen();
        double close = found.searched() < sample.units() ? Verdict.STRONG : CLOSE;
        return found.candidates().stream()
                .filter(other -> other.groups() != chosen.groups()
                        || (chosen.groups() == 1 && other.spread() != chosen.spread()))
                .filter(other ->
                        other.criterion() >= chosen.criterion() && other.criterion() < chosen.criterion() + close)
                .min(Comparator.comparingDouble(Candidate::criterion))
                .map(other -> Description.NONE.fact(
                        "Close call",
                        Text.format(
                                "K = %d %s a spread is only %.1f behind in BIC",
                                other.groups(),
                                other.spread() ? "with" : "without",
                                other.criterion() - chosen.criterion())))
                .orElse(Description.NONE);
    }

    /** spread.csv has each slope's standard deviation within groups: over all of them by their shares, and in each. */
    private static Description spread(Assessment found, Numbering numbering, List<String> terms) {
        int[] rising = numbering.rising();
        List<Matrix> each = Lists.of(rising.length, k -> found.membership().deviations(rising[k]));
        double[] shares = found.membership().mixture().shares();
        var table = new Table(
                "spread",
                Column.of(
                        "term:text std_dev detectable",
                        Lists.of(rising.length, k -> "std_dev_" + numbering.of(rising[k]))),
                Lists.map(
                        terms.stream()
                                .distinct()
                                .filter(term -> !term.isEmpty())
                                .toList(),
                        term -> {
                            double[] own = each.stream()
                                    .mapToDouble(values -> typical(terms, term, values))
                                    .toArray();
                            double variance = IntStream.range(0, rising.length)
                                    .mapToDouble(k -> shares[found.membership().order()[rising[k]]] * own[k] * own[k])
                                    .sum();
                            return Line.of(
                                            term,
                                            Math.sqrt(variance),
                                            typical(terms, term, found.shape().detectable()))
                                    .append(own);
                        }));
        if (!found.hasSpread()) {
            return Description.NONE.with(table);
        }
        String text =
                rising.length == 1 || found.membership().mixture().spread().kind() == Spread.Kind.SHARED
                        ? list(terms, each.get(0), true) + (rising.length == 1 ? "" : " within each group")
                        : IntStream.range(0, rising.length)
                                .filter(k -> each.get(k).norm() > 0)
                                .mapToObj(k -> list(terms, each.get(k), true) + " in group " + numbering.of(rising[k]))
                                .collect(Collectors.joining("; "));
        return Description.NONE.with(table).fact("Spread", "standard deviation " + text);
    }

    /** A slope's value, or the root mean square of those of a curve's coefficients. */
    private static double typical(List<String> terms, String term, Matrix values) {
        double[] own = IntStream.range(0, terms.size())
                .filter(j -> terms.get(j).equals(term))
                .mapToDouble(values::get)
                .toArray();
        return own.length == 1 ? own[0] : Math.sqrt(Vectors.dot(own, own) / own.length);
    }

    private static String list(List<String> terms, Matrix values, boolean withoutZeros) {
        List<String> parts = terms.stream()
                .distinct()
                .filter(term -> !term.isEmpty())
                .filter(term -> !withoutZeros || typical(terms, term, values) != 0)
                .map(term -> Text.format(
                        "%.2g for %s%s",
                        typical(terms, term, values),
                        Collections.frequency(terms, term) > 1 ? "the spline coefficients of " : "",
                        term))
                .toList();
        return String.join(", ", Lists.first(parts, MOST_NAMED)) + (parts.size() > MOST_NAMED ? ", and more" : "");
    }
}
