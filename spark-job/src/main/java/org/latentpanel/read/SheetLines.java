package org.latentpanel.read;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellAddress;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.calendar.Period;
import org.latentpanel.storage.Storage;

/** The rows of an Excel sheet as text: numbers in full, dates in ISO form, and formulas by their saved results. */
final class SheetLines implements Lines {
    /** The end of the year 9999. */
    private static final double LAST_DATE = 2_958_466;

    private final Iterator<Row> rows;
    private final String place;
    private final boolean date1904;
    private final char mark;
    private final int width;
    private final List<String> remarks;
    private final Workbook.Marks marks;

    /** By column, the merged cell that is being filled down: its last row and its text. */
    private final Map<Integer, Map.Entry<Integer, String>> merging = new HashMap<>();

    private long number;

    /** @param width the fewest cells that a line is to have */
    SheetLines(Sheet sheet, Workbook book, String path, char mark, int width, List<String> remarks) {
        try {
            rows = sheet.openStream().iterator();
        } catch (IOException | RuntimeException e) {
            throw Workbook.damaged(path);
        }
        marks = book.marks(sheet);
        place = Storage.name(path) + ", sheet " + Text.quote(sheet.getName());
        date1904 = book.isDate1904();
        this.mark = mark;
        this.width = width;
        this.remarks = remarks;
    }

    @Override
    public String @Nullable [] next() {
        try {
            if (!rows.hasNext()) {
                return null;
            }
            Row row = rows.next();
            number = row.getRowNum();
            String[] cells = new String[Math.max(width, row.getCellCount())];
            Arrays.setAll(cells, j -> row.getOptionalCell(j).map(this::text).orElse(""));
            return marks.merged().isEmpty() ? cells : filledDown(cells, row.getRowNum() - 1);
        } catch (RuntimeException e) {
            throw Workbook.damaged(place);
        }
    }

    private String[] filledDown(String[] cells, int row) {
        for (int j = 0; j < cells.length; j++) {
            Integer last = marks.merged().get(new CellAddress(row, j));
            if (last != null) {
                merging.put(j, Map.entry(last, cells[j]));
            }
            Map.Entry<Integer, String> above = merging.get(j);
            cells[j] = above != null && row <= above.getKey() ? above.getValue() : cells[j];
        }
        return cells;
    }

    private String text(Cell cell) {
        if (cell.getType() == CellType.FORMULA
                && cell.getFormula() != null
                && (marks.uncalculated() || cell.getRawValue() == null)) {
            return UNCALCULATED + "=" + cell.getFormula();
        }
        if (cell.getValue() instanceof BigDecimal value) {
            String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
            if (isDate(Objects.requireNonNullElse(cell.getDataFormatId(), 0), format)
                    && Math.abs(value.doubleValue()) <= LAST_DATE) {
                return moment(value.doubleValue());
            }
            String digits = value.precision() > 15 || Math.abs(value.scale()) > 15
                    ? Text.plain(value.doubleValue())
                    : value.stripTrailingZeros().toPlainString();
            // A format such as 000 is how a sheet shows the code 007.
            return format.matches("0{2,}") && digits.matches("\\d+")
                    ? "0".repeat(Math.max(0, format.length() - digits.length())) + digits
                    : digits.replace('.', mark);
        }
        if (cell.getValue() instanceof Boolean flag) {
            return flag ? "1" : "0";
        }

        return Lines.trim(cell.getType() == CellType.ERROR ? cell.getRawValue() : cell.getText());
    }

    private static boolean isDate(int builtIn, String format) {
        // From 27 on they are the Chinese, Japanese, Korean and Thai formats, whose text a file leaves out.
        return (builtIn >= 14 && builtIn <= 22)
                || (format.isEmpty()
                        && ((builtIn >= 27 && builtIn <= 36)
                                || (builtIn >= 50 && builtIn <= 58)
                                || (builtIn >= 71 && builtIn <= 81)))
                || format.replaceAll("(?i)standard|\"[^\"]*\"|\\[[^]]*]|[\\\\_*].", "")
                        .matches("(?i).*[ymdh].*");
    }

    /** Excel counts a 29 February 1900 that never was. A time of day alone falls on its day zero. */
    private String moment(double serial) {
        LocalDate zero = date1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, serial < 60 ? 31 : 30);
        return Period.label(Period.key(zero.atStartOfDay().plusSeconds(Math.round(serial * 86_400))));
    }

    @Override
    public long number() {
        return number;
    }

    @Override
    public String describe(long line) {
        return place + ", row " + line;
    }

    @Override
    public List<String> remarks() {
        return Lists.concat(
                remarks,
                marks.doubtful()
                        ? List.of(place
                                + " has formulas whose saved result is 0, and which may never have been"
                                + " calculated. Open the workbook in Excel or LibreOffice, and save it.")
                        : List.of());
    }
}
