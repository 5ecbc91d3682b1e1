package org.latentpanel.results.saved;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The content of result.json. The components' names and order are the format, so any change here raises
 * {@link #VERSION}. The records that {@link FormatMapping} pairs them with say what they mean.
 */
public final class Saved {
    public static final int VERSION = 3;

    private Saved() {}

    /** A fit. */
    public record Result(
            int formatVersion,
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
            Counts sample,
            Map<String, String> facts,
            List<Group> groupSummaries,
            List<Estimate> coefficients,
            List<Estimate> pooled,
            List<Tried> selection,
            List<Wald> tests,
            List<Sheet> tables,
            List<Heading> unitTables,
            State state) {}

    /** A fit with --by. */
    public record Sliced(
            int formatVersion,
            String model,
            String by,
            List<String> warnings,
            Map<String, String> given,
            List<Part> slices,
            List<Heading> unitTables) {}

    record Part(String slice, @Nullable Result result, String error) {}

    record Counts(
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
            List<String> droppedExamples) {}

    record Group(
            int group, String label, long units, long observations, double rSquared, String vcov, double freedom) {}

    record Estimate(
            int group,
            String term,
            double estimate,
            double stdError,
            double statistic,
            double pValue,
            double confLow,
            double confHigh,
            double classoEstimate,
            double postLassoEstimate,
            double meanGroupEstimate,
            double meanGroupStdError) {}

    record Tried(
            int groups,
            double c,
            double lambda,
            double criterion,
            int sweeps,
            boolean converged,
            boolean chosen,
            int groupsFound,
            long smallestGroup,
            boolean spread) {}

    record Wald(String hypothesis, int group, double statistic, int restrictions, double freedom, double pValue) {}

    record Sheet(String name, List<Field> columns, List<Row> lines) {}

    record Heading(String name, List<Field> columns, long size) {}

    record Field(String name, String kind) {}

    record Row(List<String> texts, double[] numbers) {}

    record Cells(int rows, int columns, double[] data) {}

    /** @param effects none, or that of the classification and then that of the groups' estimates */
    record State(
            @Nullable Rule grouping,
            int[] numbers,
            List<Cells> coefficients,
            Map<String, Integer> periods,
            List<Removal> effects,
            Map<String, Cells> matrices) {}

    record Rule(
            Shape penalty,
            Course trail,
            List<double[]> centres,
            String rule,
            int[] order,
            @Nullable Blend mixture) {}

    record Shape(Divisors scale, String metric, double sigmaFloor, double meanPeriods, double periodExponent) {}

    record Divisors(double outcome, double[] regressors) {}

    record Course(double lambda, int groups, List<double[]> centres) {}

    record Blend(int groups, double shape, Cells parameters) {}

    record Removal(String effects, int[] periods, List<Cells> periodEffects, int[] ranks, List<int[]> unseen) {}
}
