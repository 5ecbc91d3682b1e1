package org.latentpanel.read;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.option.Settings;
import org.latentpanel.storage.Storage;

/**
 * How a delimited file is written, as far as its start shows.
 *
 * @param splittable whether a line can be found from any byte, so that pieces can be read side by side
 */
record Dialect(String encoding, char delimiter, Header header, Numbers numbers, boolean splittable, boolean eurostat)
        implements Serializable {
    private static final int SAMPLE_BYTES = 1 << 20;
    private static final int SAMPLE_LINES = 2_000;
    private static final int LINES_FOR_DELIMITER = 120;

    /** The sample's lines under one delimiter. */
    private record Reading(char delimiter, List<String[]> lines, Header header, boolean spansLines) {
        static Reading of(byte[] start, String encoding, char delimiter, String hint, int most) {
            var parser = new CsvLines(new ByteArrayInputStream(start), encoding, delimiter, "", line -> "");
            Lines cells = EurostatLines.begins(start) ? new EurostatLines(parser) : parser;
            List<String[]> lines = new ArrayList<>();
            try {
                for (String[] line = cells.next(); line != null && lines.size() < most; line = cells.next()) {
                    lines.add(line);
                }
            } catch (InputException e) {
                // A wrong delimiter or a cut sample breaks quoting. A real fault is reported when the file is read.
                return new Reading(delimiter, lines, Header.find(lines, hint), true);
            }
            return new Reading(delimiter, lines, Header.find(lines, hint), parser.spansLines(lines.size()));
        }

        long agreeing() {
            return header.names().size() < 2
                    ? -1
                    : lines.stream()
                                    .filter(line ->
                                            line.length >= header.names().size())
                                    .count()
                            - header.index();
        }
    }

    /** Spaces count as delimiters only between quoted names, as R writes them, or in a file without any other. */
    private static boolean isSpaced(byte[] start) {
        String first = Text.firstLine(new String(start, 0, Math.min(start.length, 4_096), StandardCharsets.ISO_8859_1));
        return first.matches("(?:\"[^\"]*+\" )++\"[^\"]*+\"")
                || (first.contains(" ")
                        && new String(start, StandardCharsets.ISO_8859_1)
                                .chars()
                                .noneMatch(symbol -> "\t;|,".indexOf(symbol) >= 0));
    }

    /** @param hint the name of a column that the header should hold */
    static Dialect detect(Storage storage, Input input, String hint, Settings settings) throws IOException {
        Part file = input.files().get(0);
        byte[] start;
        try (InputStream content = Decoding.open(storage, file.path())) {
            start = content.readNBytes(SAMPLE_BYTES);
        }
        String marked = Decoding.detect(start);
        String encoding = settings.find(ReadOptions.ENCODING).map(Charset::name).orElse(marked);
        boolean eurostat = EurostatLines.begins(start);
        char delimiter = settings.find(ReadOptions.DELIMITER)
                .or(() -> Optional.of('\t').filter(tab -> eurostat))
                .orElseGet(() -> Stream.of('\t', ';', '|', ',', ' ')
                        .filter(candidate -> candidate != ' ' || isSpaced(start))
                        .map(candidate -> Reading.of(start, encoding, candidate, hint, LINES_FOR_DELIMITER))
                        .max(Comparator.<Reading, Boolean>comparing(
                                        reading -> reading.header().hinted())
                                .thenComparingLong(Reading::agreeing))
                        .orElseThrow()
                        .delimiter());
        Reading reading = Reading.of(start, encoding, delimiter, hint, SAMPLE_LINES);
        if (reading.header().names().size() < 2) {
            throw new InputException(
                    file.name() + " has no header with two or more columns. It should be a table with a row for each"
                            + " unit and period; if it is one, pass --delimiter or --encoding.");
        }
        boolean lineFeeds = IntStream.range(0, start.length).anyMatch(i -> start[i] == '\n');
        return new Dialect(
                encoding,
                delimiter,
                reading.header(),
                Numbers.detect(
                        reading.lines().stream()
                                .skip(reading.header().index() + 1)
                                .flatMap(Arrays::stream),
                        delimiter,
                        settings),
                !input.packed() && marked.equals(Decoding.LENIENT) && lineFeeds && !reading.spansLines(),
                eurostat);
    }
}
