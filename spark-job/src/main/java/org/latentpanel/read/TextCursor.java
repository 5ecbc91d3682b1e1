package org.latentpanel.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.data.source.Cursor;

/** The rows of a text table. Empty lines are passed over, and so are notes below the last row, with a remark. */
final class TextCursor implements Cursor {
    private static final Pattern NOTE =
            Pattern.compile("(?is)[*#\u00a9].*|(sources?|notes?|data from database|last updated)\\b.*:.*");

    private final Lines lines;
    private final int width;
    private final List<String> names;
    private final int[] positions;
    private final Numbers numbers;
    private final boolean reachesEnd;
    private String[] cells = {};
    private String note = "";
    private long noteLine;

    /** @param reachesEnd whether the lines run to the end of the file, where notes may stand */
    TextCursor(Lines lines, Header header, List<String> names, Numbers numbers, boolean reachesEnd) {
        this.lines = lines;
        this.names = names;
        this.numbers = numbers;
        this.reachesEnd = reachesEnd;
        width = header.skipped() + header.names().size();
        positions = names.stream()
                .mapToInt(name -> header.skipped() + header.names().indexOf(name))
                .toArray();
    }

    @Override
    public boolean next() {
        boolean afterBlank = false;
        for (String[] line = lines.next(); line != null; line = lines.next()) {
            boolean plain = line.length == width && !line[0].isEmpty() && !line[width - 1].isEmpty();
            long filled = plain ? width : Header.filled(line);
            if (filled == 0) {
                afterBlank = true;
            } else if (filled == 1
                    || (line.length < width && (afterBlank || noteLine > 0))
                    || (2 * filled <= width && NOTE.matcher(line[0]).matches())) {
                if (noteLine == 0) {
                    noteLine = lines.number();
                    note = String.join(" ", line).strip();
                }
            } else {
                requireRow(line);
                cells = line;
                return true;
            }
        }
        if (noteLine > 0 && !reachesEnd) {
            throw strayNote();
        }
        return false;
    }

    private void requireRow(String[] line) {
        if (noteLine > 0) {
            throw strayNote();
        }
        if (line.length != width
                && (line.length < width || Header.filled(Arrays.copyOfRange(line, width, line.length)) > 0)) {
            throw new InputException(Text.format(
                    "%s has %d cells, but the header has %d. Complete the line, or put quotes around a cell that holds"
                            + " the delimiter.",
                    where(), line.length, width));
        }
    }

    private InputException strayNote() {
        return new InputException(lines.describe(noteLine) + ": " + Text.quote(note)
                + " is not a full row, but rows follow it. Complete or remove it.");
    }

    @Override
    public String text(int column) {
        String cell = cells[positions[column]];
        if (cell.startsWith(Lines.UNCALCULATED)) {
            throw error(
                    names.get(column),
                    "the formula " + Text.quote(cell.substring(1))
                            + " was never calculated. Open the workbook in Excel or LibreOffice, recalculate"
                            + " it, and save it.");
        }
        return cell;
    }

    @Override
    public double number(int column) {
        return numbers.parse(text(column), this, names.get(column));
    }

    @Override
    public String where() {
        return lines.describe(lines.number());
    }

    @Override
    public List<String> remarks() {
        List<String> remarks = new ArrayList<>(lines.remarks());
        if (noteLine > 0) {
            remarks.add("The text below the table was taken for notes, from " + Text.quote(note) + " on.");
        }
        return remarks;
    }
}
