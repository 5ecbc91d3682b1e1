package org.latentpanel.read;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import com.univocity.parsers.csv.UnescapedQuoteHandling;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.latentpanel.InputException;
import org.latentpanel.storage.Storage;

/** The lines of delimited text. */
final class CsvLines implements Lines {
    /** Put after the input. If it does not come back as a line of its own, an open quote has swallowed the rest. */
    private static final String END = "\uffff";

    private final Decoding.Characters reader;
    private final CsvParser parser;
    private final LongFunction<String> place;
    private final String path;
    private long number;
    private long consumed;
    private boolean ended;

    CsvLines(InputStream input, String encoding, char delimiter, String path, LongFunction<String> place) {
        this.place = place;
        this.path = path;
        var settings = new CsvParserSettings();
        settings.getFormat().setDelimiter(delimiter);
        settings.getFormat().setLineSeparator("\n");
        settings.setCommentProcessingEnabled(false);
        settings.setSkipEmptyLines(false);
        settings.setReadInputOnSeparateThread(false);
        settings.setInputBufferSize(1 << 16);
        settings.setMaxCharsPerColumn(100_000);
        settings.setMaxColumns(50_000);
        settings.setUnescapedQuoteHandling(UnescapedQuoteHandling.RAISE_ERROR);
        parser = new CsvParser(settings);
        reader = new Decoding.Characters(input, encoding, "\n" + END + "\n");
    }

    @Override
    public String @Nullable [] next() {
        if (ended) {
            return null;
        }
        number = consumed + 1;
        String[] cells = parse();
        consumed = number;
        if (cells.length == 1 && END.equals(cells[0])) {
            ended = true;
            parser.stopParsing();
            return null;
        }
        for (int j = 0; j < cells.length; j++) {
            for (int at = cells[j] == null ? -1 : cells[j].indexOf('\n');
                    at >= 0;
                    at = cells[j].indexOf('\n', at + 1)) {
                consumed++;
            }
            cells[j] = Lines.trim(cells[j]);
        }
        if (consumed > number && cells[cells.length - 1].endsWith(END)) {
            throw malformed();
        }
        return cells;
    }

    private String[] parse() {
        try {
            if (number == 1) {
                parser.beginParsing(reader);
            }
            String[] cells = parser.parseNext();
            if (cells == null) {
                throw malformed();
            }
            return cells;
        } catch (TextParsingException | IllegalStateException e) {
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof IOException failure) {
                    throw Storage.failure("read", path, failure);
                }
            }
            throw malformed();
        }
    }

    private InputException malformed() {
        return new InputException(describe(number)
                + ": a quote is not closed, or a cell or line is too long. Write a quote inside a cell as two. A large"
                + " file with line breaks inside cells must be gzipped, so that it is read in one piece.");
    }

    /** Whether some cell so far held a line break. */
    boolean spansLines(long linesRead) {
        return consumed > linesRead + 1;
    }

    @Override
    public long number() {
        return number;
    }

    @Override
    public String describe(long line) {
        return place.apply(line);
    }

    @Override
    public List<String> remarks() {
        return reader.usedWindows()
                ? List.of(Storage.name(path)
                        + " is not UTF-8 and was read as Windows-1252. If names look wrong, pass --encoding.")
                : List.of();
    }
}
