package org.latentpanel.read;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.latentpanel.InputException;
import org.latentpanel.Text;

/** Reads the layout of a Stata file of release 113 to 119, as StataCorp's "help dta" defines it. */
final class StataParser {
    private static final int MOST_VARIABLES = 120_000;
    private static final int WIDEST_ROW = 1 << 23;
    private static final long MOST_ROWS = 1L << 39;
    /** A longer strL is no unit's name, and is not kept. */
    private static final int LONGEST_TEXT = 2045;
    /** What labels and strLs may take in memory. */
    private static final long MOST_HELD =
            Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 8);

    private static final int ENTRY_OVERHEAD = 100;
    private static final int[] NUMBER_WIDTHS = {1, 2, 4, 4, 8};

    private final StataInput input;
    private final String encoding;
    private final boolean tagged;
    private final int release;
    private long held;

    private StataParser(StataInput input, String encoding) throws IOException {
        this.input = input;
        this.encoding = encoding;
        tagged = input.accept("<stata_dta><header><release>");
        String number = tagged ? text(3) : Long.toString(input.number(1));
        if (!number.matches(tagged ? "11[789]" : "11[345]")) {
            throw new InputException("Stata files of release 113 to 119 can be read, not " + Text.quote(number)
                    + ". In Stata, use saveold with version(14).");
        }
        release = Integer.parseInt(number);
    }

    /** @param encoding empty to detect it */
    static StataLayout parse(InputStream stream, String name, String encoding) throws IOException {
        return new StataParser(new StataInput(stream, name), encoding).layout();
    }

    private String text(int width) throws IOException {
        return StataInput.text(input.buffer(width), 0, width, encoding);
    }

    private void tags(String tags) throws IOException {
        if (tagged) {
            input.expect(tags);
        }
    }

    private int nameWidth() {
        return release >= 118 ? 129 : 33;
    }

    private StataLayout layout() throws IOException {
        tags("</release><byteorder>");
        input.order(tagged ? text(3).equals("MSF") : input.buffer(3).get(0) == 1);
        tags("</byteorder><K>");
        long count = input.number(release == 119 ? 4 : 2);
        tags("</K><N>");
        long rows = input.number(release >= 118 ? 8 : 4);
        input.require(count > 0 && count <= MOST_VARIABLES && rows <= MOST_ROWS, "its size is out of range");
        tags("</N><label>");
        input.skip(tagged ? input.number(release == 117 ? 1 : 2) : 81);
        tags("</label><timestamp>");
        input.skip(tagged ? input.number(1) : 18);
        tags("</timestamp></header><map>");
        input.skip(tagged ? 14 * 8 : 0);
        List<StataLayout.Variable> variables = variables((int) count);
        StataLayout.Variable last = variables.get(variables.size() - 1);
        int rowWidth = last.offset() + last.width();
        skipCharacteristics();
        tags("</characteristics><data>");
        long start = input.position();
        input.skip(rows * rowWidth);
        tags("</data><strls>");
        Map<Long, String> longTexts = longTexts();
        tags("</strls><value_labels>");
        Map<String, Map<Integer, String>> labels = new HashMap<>();
        while (tagged ? input.accept("<lbl>") : !input.atEnd()) {
            long length = input.number(4);
            String name = text(nameWidth());
            input.skip(3);
            labels.put(name, labelSet(length));
            tags("</lbl>");
        }
        tags("</value_labels></stata_dta>");
        return new StataLayout(
                release, input.isBigEndian(), encoding, variables, rows, start, rowWidth, labels, longTexts);
    }

    private List<String> texts(int count, int width) throws IOException {
        List<String> texts = new ArrayList<>();
        while (texts.size() < count) {
            texts.add(text(width));
        }
        return texts;
    }

    private List<StataLayout.Variable> variables(int count) throws IOException {
        tags("</map><variable_types>");
        int codeWidth = tagged ? 2 : 1;
        ByteBuffer codes = input.buffer(count * codeWidth);
        tags("</variable_types><varnames>");
        List<String> names = texts(count, nameWidth());
        tags("</varnames><sortlist>");
        input.skip((count + 1L) * (release == 119 ? 4 : 2));
        tags("</sortlist><formats>");
        List<String> formats = texts(count, release == 113 ? 12 : release < 118 ? 49 : 57);
        tags("</formats><value_label_names>");
        List<String> labels = texts(count, nameWidth());
        tags("</value_label_names><variable_labels>");
        input.skip(count * (release >= 118 ? 321L : 81L));
        tags("</variable_labels><characteristics>");

        List<StataLayout.Variable> variables = new ArrayList<>();
        int offset = 0;
        for (int j = 0; j < count; j++) {
            int code = (int) StataInput.unsigned(codes, j * codeWidth, codeWidth);
            int numeric = tagged ? 65530 - code : code - 251;
            boolean isNumber = numeric >= 0 && numeric < NUMBER_WIDTHS.length;
            input.require(
                    isNumber || code == 32768 || (code > 0 && code <= (tagged ? LONGEST_TEXT : 244)),
                    "a variable has an unknown type");
            StataLayout.Type type = isNumber
                    ? StataLayout.Type.values()[numeric]
                    : code == 32768 ? StataLayout.Type.LONG_TEXT : StataLayout.Type.TEXT;
            int width = isNumber ? NUMBER_WIDTHS[numeric] : code == 32768 ? 8 : code;
            variables.add(new StataLayout.Variable(names.get(j), type, offset, width, formats.get(j), labels.get(j)));
            offset += width;
            input.require(offset <= WIDEST_ROW, "its rows are too wide");
        }
        return variables;
    }

    private void skipCharacteristics() throws IOException {
        while (tagged ? input.accept("<ch>") : input.number(1) != 0) {
            input.skip(input.number(4));
            tags("</ch>");
        }
        input.skip(tagged ? 0 : 4);
    }

    private void hold(long bytes) {
        held += bytes + ENTRY_OVERHEAD;
        if (held > MOST_HELD) {
            throw new InputException("The Stata file's labels and long strings are damaged or too large. In Stata, keep"
                    + " only the variables that you need, and compress.");
        }
    }

    private Map<Long, String> longTexts() throws IOException {
        Map<Long, String> texts = new HashMap<>(Map.of(0L, ""));
        while (tagged && input.accept("GSO")) {
            long key = StataLayout.textKey(input.number(4), input.number(release == 117 ? 4 : 8));
            input.skip(1);
            long length = input.number(4);
            if (length > LONGEST_TEXT) {
                input.skip(length);
            } else {
                hold(length);
                texts.put(key, text((int) length));
            }
        }
        return texts;
    }

    /** Values that share a label get their number after it, so that two units never become one. */
    private Map<Integer, String> labelSet(long length) throws IOException {
        hold(length);
        ByteBuffer table = input.buffer((int) length);
        long count = length < 8 ? -1 : table.getInt(0);
        long textStart = 8 + 8 * count;
        input.require(count >= 0 && textStart <= length, "a value label is damaged");
        Map<Integer, String> labels = new HashMap<>();
        for (int j = 0; j < count; j++) {
            long from = textStart + table.getInt(8 + 4 * j);
            input.require(from >= textStart && from < length, "a value label is damaged");
            String label = StataInput.text(table, (int) from, (int) (length - from), encoding);
            hold(label.length());
            labels.put(table.getInt(8 + 4 * ((int) count + j)), Lines.trim(label));
        }
        Map<String, Long> uses =
                labels.values().stream().collect(Collectors.groupingBy(label -> label, Collectors.counting()));
        labels.replaceAll((value, label) -> label.isEmpty()
                ? value.toString()
                : uses.getOrDefault(label, 0L) > 1 ? label + " (" + value + ")" : label);
        return labels;
    }
}
