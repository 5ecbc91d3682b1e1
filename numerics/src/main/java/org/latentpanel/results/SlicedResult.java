package org.latentpanel.results;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The result of a fit with --by.
 *
 * @param by the column whose values are the slices
 * @param given the options as the user gave them
 */
public record SlicedResult(
        String model,
        String by,
        List<String> warnings,
        Map<String, String> given,
        List<Outcome> slices,
        List<UnitTable.Heading> unitTables) {
    /** A slice's result, or else why it has none. */
    public record Outcome(String slice, @Nullable FitResult result, String error) implements Serializable {}

    /** The results of the slices that have one, by name. */
    public Map<String, FitResult> results() {
        Map<String, FitResult> results = new LinkedHashMap<>();
        slices.forEach(outcome ->
                Optional.ofNullable(outcome.result()).ifPresent(result -> results.put(outcome.slice(), result)));
        return results;
    }
}
