package org.latentpanel.results;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Lists;
import org.latentpanel.data.Sample;
import org.latentpanel.grouping.Candidate;
import org.latentpanel.statistics.inference.Coefficient;
import org.latentpanel.statistics.inference.WaldTest;

/**
 * All of a fit that does not grow with the number of units.
 * @param structure the verdict of the default method, where it ran
 * @param factors their total number, where the model has them
 * @param trendFactors how many of them have unit roots, where the model tells them apart
 * @param misclassified the estimated share of units in a wrong group, where groups were searched for
 * @param given the options as the user gave them; {@code options} adds the defaults
 * @param unitTables the tables that lie beside this result
 * @param facts what the summary says of the method and its by-products, by heading
 * @param pooled the estimate with all units in one group
 */
public record FitResult(
        String model,
        @Nullable String structure,
        long units,
        long observations,
        int groups,
        @Nullable Integer factors,
        @Nullable Integer trendFactors,
        @Nullable Double misclassified,
        List<String> warnings,
        Map<String, String> given,
        Map<String, String> options,
        String outcome,
        List<String> terms,
        Sample sample,
        Map<String, String> facts,
        List<GroupSummary> groupSummaries,
        List<Coefficient> coefficients,
        List<Coefficient> pooled,
        List<Candidate> selection,
        List<WaldTest> tests,
        List<Table> tables,
        List<UnitTable.Heading> unitTables,
        SavedState state)
        implements Serializable {

    public List<Coefficient> coefficientsOf(int group) {
        return coefficients.stream().filter(row -> row.group() == group).toList();
    }

    /** With one more fact and table. */
    public FitResult with(String heading, String fact, Table table) {
        Map<String, String> all = new LinkedHashMap<>(facts);
        all.put(heading, fact);
        return new FitResult(
                model,
                structure,
                units,
                observations,
                groups,
                factors,
                trendFactors,
                misclassified,
                warnings,
                given,
                options,
                outcome,
                terms,
                sample,
                all,
                groupSummaries,
                coefficients,
                pooled,
                selection,
                tests,
                Lists.concat(tables, List.of(table)),
                unitTables,
                state);
    }

    public Optional<Table> table(String name) {
        return tables.stream().filter(table -> table.name().equals(name)).findFirst();
    }
}
