package org.latentpanel.results;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.latentpanel.Lists;

/** The means that --describe asks for, with a column a group. */
public final class TraitTable {
    private TraitTable() {}

    /** Under a header; empty if there are none. */
    public static List<List<String>> cells(FitResult result) {
        Map<String, List<String>> rows = new LinkedHashMap<>();
        result.table("describe").ifPresent(table -> {
            rows.put("", Lists.map(result.groupSummaries(), group -> "Group " + group.label()));
            table.lines()
                    .forEach(line -> rows.computeIfAbsent(line.texts().get(0), term -> new ArrayList<>())
                            .add(TextTable.number(line.numbers()[1])));
        });
        return Lists.map(rows.entrySet(), row -> Lists.concat(List.of(row.getKey()), row.getValue()));
    }
}
