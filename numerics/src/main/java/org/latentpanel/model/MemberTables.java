package org.latentpanel.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.latentpanel.panel.Series;
import org.latentpanel.result.Column;
import org.latentpanel.result.Line;
import org.latentpanel.result.UnitTable;

/** The output tables that say which unit is in which group. */
final class MemberTables {
    private MemberTables() {}

    static UnitTable units(Groups groups, Losses losses, TermView view, long size) {
        List<String> terms = view.terms().subList(0, view.grouped());
        Numbering numbering = groups.numbering();
        int[] shown = groups.refinement().isPresent() ? numbering.rising() : new int[0];
        List<String> names =
                new ArrayList<>(terms.stream().map(term -> "estimate_" + term).toList());
        names.add("margin");
        Arrays.stream(shown).forEach(group -> names.add("probability_" + numbering.of(group)));
        return new UnitTable(
                "units",
                Column.withNumbers(
                        List.of(Column.text("unit"), Column.integer("group"), Column.integer("periods")), names),
                losses.units().zip(groups.assignments(), (loss, assignment) -> {
                    double[] clarity = new double[1 + shown.length];
                    Arrays.setAll(
                            clarity,
                            j -> j == 0 ? assignment.margin() : assignment.probabilities()[shown[j - 1]]);
                    return Line.of(loss.id(), numbering.of(assignment.group()), loss.periods())
                            .append(Arrays.copyOf(
                                    view.apply(loss.ownEstimate()
                                                    .times(loss.periods() < view.leastPeriods() ? Double.NaN : 1))
                                            .data(),
                                    view.grouped()))
                            .append(clarity);
                }),
                size);
    }

    /** The units whose group differs from that in the earlier result. */
    static UnitTable moved(Groups groups, long size) {
        Numbering numbering = groups.numbering();
        return new UnitTable(
                "moved",
                List.of(Column.text("unit"), Column.integer("earlier_group"), Column.integer("group")),
                groups.members()
                        .filter(member -> member.series().knownGroup() != Series.NO_GROUP
                                && member.series().knownGroup() + 1 != numbering.of(member.group()))
                        .map(member -> Line.of(
                                member.series().id(), member.series().knownGroup() + 1, numbering.of(member.group()))),
                size);
    }
}
