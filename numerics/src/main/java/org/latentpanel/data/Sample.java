package org.latentpanel.data;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * What was used of the data, and what was left out.
 *
 * @param missingByTerm for each term, the rows in which it has no value, from an empty cell or an unobserved lag
 * @param shortUnitRows complete rows lost because their unit has too few of them
 * @param unbalancedRows complete rows outside the balanced block that was kept
 * @param grossRows complete rows that were dropped for a gross cell
 * @param excludedRows rows that --where or a weight of zero left out
 * @param steadyUnits dropped since their outcome never varies; their rows are among {@code shortUnitRows}
 * @param droppedExamples the first few dropped units, by name
 */
public record Sample(
        long rowsRead,
        long unitsRead,
        long observations,
        long units,
        int shortest,
        int longest,
        int periods,
        String firstPeriod,
        String lastPeriod,
        String step,
        long unitsWithGaps,
        Map<String, Long> missingByTerm,
        long shortUnitRows,
        long unbalancedRows,
        long grossRows,
        long excludedRows,
        long steadyUnits,
        List<String> droppedExamples)
        implements Serializable {
    /** Whether every unit is observed in the same periods. */
    public boolean balanced() {
        return shortest == periods;
    }

    public double meanPeriods() {
        return (double) observations / units;
    }

    public long incompleteRows() {
        return rowsRead - observations - shortUnitRows - unbalancedRows - grossRows - excludedRows;
    }
}
