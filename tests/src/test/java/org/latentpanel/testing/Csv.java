package org.latentpanel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;

/** A CSV file's columns by name. */
public record Csv(List<String> header, List<String[]> rows) {
    public static Csv read(Path file) {
        var settings = new CsvParserSettings();
        settings.setNullValue("");
        settings.setCommentProcessingEnabled(false);
        settings.getFormat().setDelimiter(file.toString().endsWith(".tsv") ? '\t' : ',');
        try (InputStream bytes = Files.newInputStream(file);
                InputStream input = file.toString().endsWith(".gz") ? new GZIPInputStream(bytes) : bytes) {
            List<String[]> rows = new CsvParser(settings).parseAll(input, StandardCharsets.UTF_8);
            return new Csv(List.of(rows.get(0)), rows.subList(1, rows.size()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public List<String> texts(String column) {
        assertThat(header).contains(column);
        return rows.stream().map(row -> row[header.indexOf(column)]).toList();
    }

    /** An empty cell is NaN. */
    public double[] numbers(String column) {
        return texts(column).stream()
                .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                .toArray();
    }

    public Csv where(String column, String value) {
        return new Csv(
                header,
                rows.stream()
                        .filter(row -> row[header.indexOf(column)].equals(value))
                        .toList());
    }

    public Map<String, String> map(String key, String value) {
        return rows.stream()
                .collect(Collectors.toMap(
                        row -> row[header.indexOf(key)], row -> row[header.indexOf(value)], (first, second) -> first));
    }
}
