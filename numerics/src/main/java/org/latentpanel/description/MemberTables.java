package org.latentpanel.description;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import org.latentpanel.Lists;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Numbering;
import org.latentpanel.grouping.Structure;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.panel.Member;
import org.latentpanel.panel.Series;
import org.latentpanel.result.Column;
import org.latentpanel.result.Line;
import org.latentpanel.result.UnitTable;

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
        UnitTable plain = units(groups, view, ownEstimates, size);
        UnitTable full = groups.structure()
                .map(found -> placed(plain, found, groups.numbering(), view, level))
                .orElse(plain);
        Description all =
                Description.NONE.with(labelled ? labelled(full, groups) : full).and(middle);
        String comparison = groups.numbering().comparison();
        return comparison.isEmpty()
                ? all
                : all.fact("Earlier result", comparison).with(moved(groups, size));
    }

    private record Own(String id, int periods, Matrix estimate) {}

    private static UnitTable units(
            Groups groups, ReportedTerms view, Optional<Fn<Member, Matrix>> ownEstimates, long size) {
        Units<Own> estimates = ownEstimates
                .map(own -> groups.members()
                        .map(member ->
                                new Own(member.series().id(), member.series().length(), own.apply(member))))
                .orElseGet(() -> groups.losses()
                        .units()
                        .zip(groups.ownEstimates(), (loss, own) -> new Own(loss.id(), loss.periods(), own)));
        List<String> terms = view.terms().subList(0, view.grouped());
        Numbering numbering = groups.numbering();
        int[] shown =
                groups.refinement().isPresent() || groups.structure().isPresent() ? numbering.rising() : new int[0];
        List<String> names = new ArrayList<>(Lists.map(terms, term -> "estimate_" + term));
        names.add("margin");
        Arrays.stream(shown).forEach(group -> names.add("probability_" + numbering.of(group)));
        return new UnitTable(
                "units",
                Column.of("unit:text group:integer periods:integer", names),
                estimates.zip(groups.assignments(), (own, assignment) -> {
                    double[] clarity = new double[1 + shown.length];
                    Arrays.setAll(
                            clarity,
                            j -> j == 0 ? assignment.margin() : assignment.probabilities()[shown[j - 1]]);
                    return Line.of(own.id(), numbering.of(assignment.group()), own.periods())
                            .append(Arrays.copyOf(
                                    view.apply(own.estimate()
                                                    .times(own.periods() < view.leastPeriods() ? Double.NaN : 1))
                                            .data(),
                                    view.grouped()))
                            .append(clarity);
                }),
                size);
    }

    private static UnitTable labelled(UnitTable units, Groups groups) {
        Units<Line> lines = units.lines()
                .zip(
                        groups.members(),
                        (line, member) -> new Line(
                                Lists.concat(
                                        line.texts(),
                                        List.of(member.series().tags().label())),
                                line.numbers()));
        return new UnitTable(units.name(), Lists.concat(units.columns(), Column.of("label:text")), lines, units.size());
    }

    /** With what the default method adds. */
    private static UnitTable placed(
            UnitTable units, Structure found, Numbering numbering, ReportedTerms view, double level) {
        List<String> shrunken = Lists.map(view.terms().subList(0, view.grouped()), term -> "shrunken_" + term);
        List<Column> columns =
                Lists.concat(units.columns(), Column.of("possible_groups:text fits_none:flag", shrunken));
        Units<Line> lines = units.lines()
                .zip(
                        found.placements(),
                        (line, place) -> new Line(
                                        List.of(
                                                line.texts().get(0),
                                                possible(place.assignment().probabilities(), numbering, level)),
                                        line.numbers())
                                .append(place.stray() ? 1 : 0)
                                .append(Arrays.copyOf(view.apply(place.slopes()).data(), view.grouped())));
        return new UnitTable(units.name(), columns, lines, units.size());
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
        return numbers.size() == 1 ? numbers.first().toString() : String.join(" ", Lists.map(numbers, String::valueOf));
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
