package org.latentpanel.write;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.latentpanel.option.Option;
import org.latentpanel.report.Report;
import org.latentpanel.report.SlicesReport;
import org.latentpanel.results.FitResult;
import org.latentpanel.results.Line;
import org.latentpanel.results.PaperTable;
import org.latentpanel.results.SliceTables;
import org.latentpanel.results.SlicedResult;
import org.latentpanel.results.Summary;
import org.latentpanel.results.Table;
import org.latentpanel.results.Tables;
import org.latentpanel.results.UnitTable;
import org.latentpanel.results.saved.FormatMapping;
import org.latentpanel.storage.Storage;

/** The output folder of a fit. */
public record ResultFolder(Storage storage, Destination destination) {
    public static final String RESULT = "result.json";

    /** The files that a fit can write, and so the only ones that --overwrite removes. */
    private static final Pattern OURS =
            Pattern.compile("result\\.json|summary\\.txt|report\\.html|coefficients\\.(md|tex)|\\.DS_Store|("
                    + "coefficients|pooled|selection|tests|units|moved|covariates|factors|loadings|diagnostics|"
                    + "ranks|johansen|adjustment|weights|prices|curves|member_series|tuning|scree|factor_counts|"
                    + "slices|across|checks|spread|outliers|partial_effects|objective|"
                    + "lm_tests|paths|group_loadings|transitory|shares|describe|"
                    + "covariance|ratios|membership|membership_effects|holdout|speeds|hausman)\\.(csv|parquet)");

    public static ResultFolder at(Storage storage, String path, boolean overwrite) {
        return new ResultFolder(
                storage,
                new Destination(
                        storage,
                        path,
                        overwrite,
                        new Destination.Form(entry -> OURS.matcher(entry.name()).matches(), RESULT)));
    }

    /** A table in an output folder, in either format; empty if the path is no such folder. */
    public static Optional<String> table(Storage storage, String path, String name) {
        try {
            if (storage.find(path).filter(Storage.Entry::folder).isEmpty()) {
                return Optional.empty();
            }
            List<Storage.Entry> entries = storage.list(path);
            return entries.stream()
                    .filter(entry -> entry.name().matches(name + "\\.(csv|parquet)")
                            && entries.stream().anyMatch(other -> other.name().equals(RESULT)))
                    .map(Storage.Entry::path)
                    .findFirst();
        } catch (IOException e) {
            throw Storage.failure("read", path, e);
        }
    }

    /** @param unitTables that of the units first */
    public void write(FitResult result, List<UnitTable> unitTables, TableWriter.Format format) {
        write(
                FormatMapping.save(result),
                Map.of(
                        "summary.txt",
                        Summary.withWarnings(result),
                        "coefficients.md",
                        PaperTable.markdown(result),
                        "coefficients.tex",
                        PaperTable.latex(result)),
                sample -> Report.of(result, new Table("units", unitTables.get(0).columns(), sample)),
                Tables.of(result),
                unitTables,
                format);
    }

    public void write(SlicedResult result, List<UnitTable> unitTables, TableWriter.Format format) {
        write(
                FormatMapping.save(result),
                Map.of("summary.txt", SliceTables.withWarnings(result)),
                sample -> SlicesReport.of(result),
                SliceTables.of(result),
                unitTables,
                format);
    }

    /** @param report is drawn from a sample of the first of the large tables */
    private void write(
            Record result,
            Map<String, String> texts,
            Function<List<Line>, String> report,
            List<Table> tables,
            List<UnitTable> unitTables,
            TableWriter.Format format) {
        var writer = new TableWriter(storage);
        destination.publish(folder -> {
            try (OutputStream output = storage.create(folder + "/" + RESULT)) {
                ResultJson.write(output, result);
            }
            for (Map.Entry<String, String> file : texts.entrySet()) {
                text(folder + "/" + file.getKey(), file.getValue());
            }
            for (Table table : tables) {
                writer.write(folder + "/" + table.name() + ".csv", table.columns(), table.lines());
            }
            List<Line> sample = new ArrayList<>();
            for (UnitTable table : unitTables) {
                sample.addAll(writer.write(
                        folder + "/" + table.name() + "." + Option.word(format),
                        table,
                        format,
                        folder + "-" + table.name(),
                        table == unitTables.get(0) ? Report.MOST_UNITS : 0));
            }
            text(folder + "/report.html", report.apply(sample));
        });
    }

    private void text(String path, String content) throws IOException {
        try (OutputStream output = storage.create(path)) {
            output.write(content.getBytes(StandardCharsets.UTF_8));
        }
    }
}
