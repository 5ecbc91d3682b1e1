package org.latentpanel.results;

import java.util.List;
import java.util.stream.Stream;

/** The table of checks, as the summary and the report show it. */
public final class CheckTable {
    public static final String NAME = "checks";

    /** The name of the rows that each give one cell. */
    public static final String GROSS_CELL = "gross cell";

    private CheckTable() {}

    /**
     * Under a header: the check, its statistic, its p-value, whether it fails, and what it found. Empty for a result
     * without checks.
     */
    public static List<List<String>> cells(FitResult result) {
        return result.table(NAME)
                .map(table -> Stream.concat(
                                Stream.of(List.of("", "statistic", "p", "", "")),
                                table.lines().stream()
                                        .filter(line -> !line.texts().get(0).equals(GROSS_CELL))
                                        .map(CheckTable::cells))
                        .toList())
                .orElse(List.of());
    }

    private static List<String> cells(Line line) {
        double[] numbers = line.numbers();
        return List.of(
                line.texts().get(0),
                TextTable.fixed(numbers[0], numbers[0] == Math.rint(numbers[0]) ? 0 : 2),
                TextTable.probability(numbers[1]),
                numbers[3] != 0 ? "FAILS" : "",
                line.texts().get(1));
    }
}
