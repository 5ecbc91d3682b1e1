package org.latentpanel.data.sample;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.source.Columns;
import org.latentpanel.exec.Hashing;

/**
 * Looks over the units' names for two that are probably one unit, and for totals among countries. Beyond
 * {@link #MOST} names it keeps a sample, in which those that look alike stay together.
 */
final class UnitNames implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int MOST = 2_000;
    private static final int EXAMPLES = 5;
    private static final int LEAST_COUNTRIES = 3;

    /** The World Bank's regions, income groups and lending groups. */
    private static final Set<String> AGGREGATES =
            Set.of(("AFE AFW ARB CEB CSS EAP EAR EAS ECA ECS EMU EUU FCS HIC HPC IBD IBT IDA IDB IDX INX LAC LCN LDC"
                            + " LIC LMC LMY LTE MEA MIC MNA NAC OED OSS PRE PSS PST SAS SSA SSF SST TEA TEC TLA TMN TSA"
                            + " TSS UMC WLD")
                    .split(" "));

    /** Our World in Data's codes for totals, and both sources' names. Its other codes are territories. */
    private static final Pattern TOTAL =
            Pattern.compile("(?i)OWID_(WRL|AFR|ASI|EUR|EUN|EU27|NAM|SAM|OCE|HIC|LIC|LMC|UMC|INT)|world|arab world|euro"
                    + " area|european union.*|oecd members|.*\\bincome\\b.*|africa|asia|europe|oceania|(north|south)"
                    + " america|south asia|(east asia|europe|latin america|middle east)(,| &| and) .*|sub-saharan"
                    + " africa.*");

    private final TreeMap<Long, TreeSet<String>> byLikeness = new TreeMap<>();

    void add(String name) {
        int end = name.length();
        while (end > 0 && name.charAt(end - 1) == '.') {
            end--;
        }
        for (int at = 0; at < name.length(); at++) {
            if (name.charAt(at) > '9' || at >= end) {
                add(Hashing.of(0, name.substring(0, end).toLowerCase(Locale.ROOT)), List.of(name));
                return;
            }
        }
    }

    private void add(long likeness, Collection<String> names) {
        if (byLikeness.size() < MOST || likeness <= byLikeness.lastKey()) {
            byLikeness.computeIfAbsent(likeness, unused -> new TreeSet<>()).addAll(names);
        }
        if (byLikeness.size() > MOST) {
            byLikeness.pollLastEntry();
        }
    }

    void merge(UnitNames other) {
        other.byLikeness.forEach(this::add);
    }

    /** @param column that names the units */
    List<String> remarks(String column) {
        List<String> remarks = new ArrayList<>();
        List<String> alike = byLikeness.values().stream()
                .filter(names -> names.size() > 1)
                .map(names -> String.join(" and ", Lists.map(names, Text::quote)))
                .sorted()
                .toList();
        if (!alike.isEmpty()) {
            remarks.add(
                    "Some units' names differ only in letter case or a final stop, and are taken as different units: "
                            + String.join("; ", Lists.first(alike, EXAMPLES))
                            + (alike.size() > EXAMPLES ? "; and more" : "")
                            + ". If they are the same, spell them alike.");
        }
        List<String> all =
                byLikeness.values().stream().flatMap(Set::stream).sorted().toList();
        List<String> totals = all.stream()
                .filter(name -> AGGREGATES.contains(name) || TOTAL.matcher(name).matches())
                .toList();
        if (!totals.isEmpty()
                && areCountries(
                        all.stream().filter(name -> !totals.contains(name)).toList())) {
            remarks.add(Text.format(
                    "Among the countries %s of other units. To leave totals out, pass --where '%s', joined by &"
                            + " to any condition that you have.",
                    totals.size() == 1 ? "is a total" : "are " + totals.size() + " totals",
                    totals.stream()
                            .map(name -> Columns.asTerm(column) + "!=\"" + Text.printable(name) + '"')
                            .collect(Collectors.joining(" & "))));
        }
        return remarks;
    }

    private static boolean areCountries(List<String> names) {
        Set<String> known = new HashSet<>(Locale.getISOCountries(Locale.IsoCountryCode.PART1_ALPHA3));
        for (String code : Locale.getISOCountries()) {
            known.add(new Locale.Builder().setRegion(code).build().getDisplayCountry(Locale.ENGLISH));
        }
        long countries = names.stream().filter(known::contains).count();
        return countries >= LEAST_COUNTRIES && 2 * countries >= names.size();
    }
}
