package org.latentpanel.write;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import java.io.BufferedWriter;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import org.latentpanel.Text;
import org.latentpanel.result.Column;
import org.latentpanel.result.Line;

/** Writes lines as UTF-8 CSV, numbers in full precision. Text that a spreadsheet would compute gets an apostrophe. */
final class CsvFile {
    private CsvFile() {}

    static void write(OutputStream output, List<Column> columns, Iterator<Line> lines, boolean withHeader) {
        var settings = new CsvWriterSettings();
        settings.getFormat().setLineSeparator("\n");
        settings.getFormat().setComment('\0');
        settings.setQuoteEscapingEnabled(true);
        settings.setQuotationTriggers(';', '\t', '\r');
        settings.setMaxColumns(columns.size());
        settings.setMaxCharsPerColumn(-1);
        var writer = new CsvWriter(
                new BufferedWriter(new OutputStreamWriter(output, StandardCharsets.UTF_8), 1 << 16), settings);
        if (withHeader) {
            writer.writeRow(columns.stream().map(column -> inert(column.name())).toArray(String[]::new));
        }
        String[] cells = new String[columns.size()];
        var visitor = new Line.Visitor() {
            @Override
            public void text(int column, String value) {
                cells[column] = inert(value);
            }

            @Override
            public void number(int column, Column.Kind kind, double value) {
                cells[column] = !Double.isFinite(value)
                        ? ""
                        : switch (kind) {
                            case INTEGER -> Long.toString((long) value);
                            case FLAG -> Boolean.toString(value != 0);
                            default -> NumberOutput.toString(value, true);
                        };
            }
        };
        lines.forEachRemaining(line -> {
            line.visit(columns, visitor);
            writer.writeRow(cells);
        });
        writer.flush();
    }

    private static String inert(String text) {
        return Text.looksLikeFormula(text) ? "'" + text : text;
    }
}
