package org.latentpanel.write;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.latentpanel.Text;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;

/** Writes lines as UTF-8 CSV, numbers in full precision. Text that a spreadsheet would compute gets an apostrophe. */
final class CsvFile implements Line.Visitor {
    private static final int BUFFER = 1 << 16;

    private byte[] bytes = new byte[256];
    private int filled;

    private CsvFile() {}

    static void write(OutputStream output, List<Column> columns, Iterator<Line> lines, boolean withHeader)
            throws IOException {
        var file = new CsvFile();
        if (withHeader) {
            columns.forEach(column -> file.text(0, column.name()));
            file.endLine();
        }
        while (lines.hasNext()) {
            lines.next().visit(columns, file);
            file.endLine();
            if (file.filled > BUFFER) {
                output.write(file.bytes, 0, file.filled);
                file.filled = 0;
            }
        }
        output.write(file.bytes, 0, file.filled);
    }

    /** In quotes if it holds what any common reader takes for the end of a cell (RFC 4180). */
    @Override
    public void text(int column, String value) {
        String text = Text.looksLikeFormula(value) ? "'" + value : value;
        boolean plain = true;
        for (int at = 0; at < text.length(); at++) {
            char symbol = text.charAt(at);
            plain &= symbol != ','
                    && symbol != '"'
                    && symbol != ';'
                    && symbol != '\n'
                    && symbol != '\r'
                    && symbol != '\t';
        }
        cell(plain ? text : '"' + text.replace("\"", "\"\"") + '"');
    }

    @Override
    public void number(int column, Column.Kind kind, double value) {
        if (!Double.isFinite(value)) {
            cell("");
        } else if (kind == Column.Kind.NUMBER) {
            digits(NumberOutput.toString(value, true));
        } else {
            digits(kind == Column.Kind.FLAG ? Boolean.toString(value != 0) : Long.toString((long) value));
        }
    }

    private void cell(String text) {
        byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
        reserve(encoded.length);
        System.arraycopy(encoded, 0, bytes, filled, encoded.length);
        filled += encoded.length;
        bytes[filled++] = ',';
    }

    @SuppressWarnings("deprecation") // It copies each character's low byte, which is right for ASCII.
    private void digits(String text) {
        reserve(text.length());
        text.getBytes(0, text.length(), bytes, filled);
        filled += text.length();
        bytes[filled++] = ',';
    }

    private void reserve(int length) {
        if (filled + length >= bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * (filled + length + 1));
        }
    }

    private void endLine() {
        bytes[filled - 1] = '\n';
    }
}
