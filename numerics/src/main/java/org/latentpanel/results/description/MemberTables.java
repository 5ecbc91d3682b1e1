package org.latentpanel.results.description;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import org.latentpanel.Lists;
import org.latentpanel.data.Member;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Numbering;
import org.latentpanel.grouping.classo.Assignment;
import org.latentpanel.grouping.mixture.Membership;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.UnitTable;
import org.latentpanel.statistics.UnitLoss;

/** The output tables that say which unit is in which group. */
public final class MemberTables {
    private MemberTables() {}

    /** The table of units, then what the model says, then the comparison with an earlier result. */
    public static Description around(
            Description middle,
            Groups groups,
            ReportedTerms view,
            Optional<Fn<Member, Matrix>> ownEstimates,
            long size,
            double level,
            boolean labelled) {
        UnitTable full = units(groups, view, ownEstimates, size, level);
        Description all =
                Description.NONE.with(labelled ? labelled(full, groups) : full).and(middle);
        String comparison = groups.numbering().comparison();
        return comparison.isEmpty()
                ? all
                : all.fact("Earlier result", comparison).with(moved(groups, size));
    }

    private record Own(String id, int periods, Matrix estimate) {}

    private static UnitTable units(
            Groups groups, ReportedTerms view, Optional<Fn<Member, Matrix>> ownEstimates, long size, double level) {
        Units<UnitLoss> losses = groups.losses().units();
        Units<Own> estimates = ownEstimates
                .map(own -> groups.members()
                        .map(member ->
                                new Own(member.series().id(), member.series().length(), own.apply(member))))
                .or(() -> groups.netOfPeriodEffects()
                        .map(net -> losses.zip(net, (loss, own) -> new Own(loss.id(), loss.periods(), own))))
                .orElseGet(() -> losses.map(loss -> new Own(loss.id(), loss.periods(), loss.ownEstimate())));
        List<String> terms = view.terms().subList(0, view.grouped());
        Numbering numbering = groups.numbering();
        int[] shown =
                groups.refinement().isPresent() || groups.structure().isPresent() ? numbering.rising() : new int[0];
        List<String> names = new ArrayList<>(Lists.map(terms, term -> "estimate_" + term));
        names.add("margin");
        Arrays.stream(shown).forEach(group -> names.add("probability_" + numbering.of(group)));
        List<Column> columns = Column.of("unit:text group:integer periods:integer", names);
        var layout = new Layout(view, numbering, shown, level);
        return groups.structure()
                .map(found -> new UnitTable(
                        "units",
                        Lists.concat(
                                columns,
                                Column.of(
                                        "possible_groups:text fits_none:flag",
                                        Lists.map(terms, term -> "shrunken_" + term))),
                        estimates.zip(found.placements(), layout::placed),
                        size))
                .orElseGet(() -> new UnitTable(
                        "units",
                        columns,
                        estimates.zip(
                                groups.assignments(),
                                (own, assignment) -> Line.of(own.id, layout.numbers(own, assignment, 0))),
                        size));
    }

    /** @param shown the groups whose probabilities have a column */
    private record Layout(ReportedTerms view, Numbering numbering, int[] shown, double level) implements Serializable {
        /** The numbers that every fit gives, and room for some more. */
        double[] numbers(Own own, Assignment assignment, int more) {
            int slopes = view.grouped();
            double[] numbers = new double[3 + slopes + shown.length + more];
            numbers[0] = numbering.of(assignment.group());
            numbers[1] = own.periods;
            Matrix estimate =
                    view.apply(own.periods < view.leastPeriods() ? own.estimate.times(Double.NaN) : own.estimate);
            System.arraycopy(estimate.data(), 0, numbers, 2, slopes);
            numbers[2 + slopes] = assignment.margin();
            for (int k = 0; k < shown.length; k++) {
                numbers[3 + slopes + k] = assignment.probabilities()[shown[k]];
            }
            return numbers;
        }

        /** With what the default method adds. */
        Line placed(Own own, Membership.Placement place) {
            int slopes = view.grouped();
            double[] numbers = numbers(own, place.assignment(), 1 + slopes);
            numbers[numbers.length - slopes - 1] = place.stray() ? 1 : 0;
            System.arraycopy(view.apply(place.slopes()).data(), 0, numbers, numbers.length - slopes, slopes);
            Assignment assignment = place.assignment();
            return new Line(
                    List.of(
                            own.id,
                            assignment.probabilities()[assignment.group()] >= level
                                    ? Integer.toString(numbering.of(assignment.group()))
                                    : possible(assignment.probabilities(), numbering, level)),
                    numbers);
        }
    }

    private static UnitTable labelled(UnitTable units, Groups groups) {
        Units<Line> lines = units.lines()
                .zip(
                        groups.losses().tags(),
                        (line, tags) -> new Line(Lists.concat(line.texts(), List.of(tags.label())), line.numbers()));
        return new UnitTable(units.name(), Lists.concat(units.columns(), Column.of("label:text")), lines, units.size());
    }

    /** The fewest groups whose probabilities reach the level, by number. */
    private static String possible(double[] probabilities, Numbering numbering, double level) {
        var numbers = new TreeSet<Integer>();
        double[] left = probabilities.clone();
        for (double sum = 0; sum < level && numbers.size() < left.length; ) {
            int best = 0;
            for (int k = 1; k < left.length; k++) {
                best = left[k] > left[best] ? k : best;
            }
            sum += left[best];
            left[best] = -1;
            numbers.add(numbering.of(best));
        }
        return String.join(" ", Lists.map(numbers, String::valueOf));
    }

    /** The units whose group differs from that in the earlier result. */
    private static UnitTable moved(Groups groups, long size) {
        Numbering numbering = groups.numbering();
        return new UnitTable(
                "moved",
                Column.of("unit:text earlier_group:integer group:integer"),
                groups.members()
                        .filter(member -> member.series().knownGroup() != Series.NO_GROUP
                                && member.series().knownGroup() + 1 != numbering.of(member.group()))
                        .map(member -> Line.of(
                                member.series().id(), member.series().knownGroup() + 1, numbering.of(member.group()))),
                size);
    }
}
