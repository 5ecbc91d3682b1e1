package org.latentpanel.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.latentpanel.Lists;
import org.latentpanel.Text;

/** Reads a fit's output as a referee would, from its files and printed lines alone, and lists what is wrong with it. */
public final class Audit {
    private static final int MOST_WARNINGS = 2;

    /** With fewer own estimates than this, their middle 80% says nothing. */
    private static final int LEAST_MEMBERS = 10;

    private static final Map<String, List<String>> CONTRADICTIONS = Map.of(
            "groups",
            List.of(
                    "may be noise",
                    "may be spurious",
                    "may give other groups",
                    "is curved",
                    "mixture was still moving",
                    "still changing groups",
                    "scatter no more than"),
            "homogeneous",
            List.of(
                    "the slopes differ more",
                    "fit no group",
                    "may be spurious",
                    "read it as an average",
                    "mixture was still moving"),
            "spread",
            List.of("may be spurious", "is curved", "mixture was still moving"));

    private Audit() {}

    public static List<String> of(Output fit) {
        List<String> faults = new ArrayList<>(outsideMembers(fit));
        long warnings = fit.run()
                .err()
                .lines()
                .filter(line -> line.startsWith("Warning"))
                .count();
        if (warnings > MOST_WARNINGS) {
            faults.add(warnings + " warnings are printed");
        }
        String page = fit.summary();
        CONTRADICTIONS.getOrDefault(fit.structure(), List.of()).stream()
                .filter(page::contains)
                .forEach(phrase -> faults.add(fit.structure() + " stands beside '" + phrase + "'"));
        if (fit.structure().equals("groups") && overlap(fit.table("coefficients"))) {
            faults.add("two types have intervals that overlap for every slope");
        }
        return faults;
    }

    private static List<String> outsideMembers(Output fit) {
        Csv rows = fit.table("coefficients");
        Csv units = fit.table("units");
        List<String> faults = new ArrayList<>();
        for (int row = 0; row < rows.rows().size(); row++) {
            String group = rows.texts("group").get(row);
            String column = "estimate_" + rows.texts("term").get(row);
            double estimate = rows.numbers("estimate")[row];
            Csv members = units.where("group", group);
            double[] own = units.header().contains(column) ? own(members, column, false) : new double[0];
            if (own.length >= LEAST_MEMBERS) {
                double low = StatUtils.percentile(own, 10);
                double high = StatUtils.percentile(
                        own(
                                members,
                                column,
                                fit.summary()
                                        .contains("since " + rows.texts("term").get(row) + " is a lag")),
                        90);
                if (estimate < low || estimate > high) {
                    faults.add(Text.format(
                            "%s in group %s is %.4g (%.2g), and its %d members' own run from %.4g to %.4g",
                            column, group, estimate, rows.numbers("std_error")[row], own.length, low, high));
                }
            }
        }
        return faults;
    }

    /**
     * A unit's own estimate b for a lag of the outcome can be too low by about (1 + 3b)/T (Kendall, 1954), which is put
     * back.
     */
    private static double[] own(Csv members, String column, boolean lag) {
        double[] own = members.numbers(column);
        double[] periods = members.numbers("periods");
        return IntStream.range(0, own.length)
                .mapToDouble(i -> own[i] + (lag ? (1 + 3 * own[i]) / periods[i] : 0))
                .filter(Double::isFinite)
                .toArray();
    }

    private static boolean overlap(Csv rows) {
        List<Csv> groups = Lists.map(new TreeSet<>(rows.texts("group")), group -> rows.where("group", group));
        BiPredicate<Csv, Csv> below =
                (one, other) -> IntStream.range(0, one.rows().size())
                        .anyMatch(j -> one.numbers("conf_high")[j] < other.numbers("conf_low")[j]);
        return groups.stream()
                .anyMatch(one -> groups.stream()
                        .anyMatch(other -> one != other && !below.test(one, other) && !below.test(other, one)));
    }
}
