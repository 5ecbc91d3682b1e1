package org.latentpanel.data.source;

import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Text;

/** Rows that were read before: a unit, a period and further cells. */
final class ListCursor implements Cursor {
    /** @param texts where a cell is text, and null where it is a number; it may be shorter than {@code numbers} */
    record Entry(
            String unit,
            String period,
            double[] numbers,
            @Nullable String[] texts) {
        private static final String[] NONE = {};

        Entry(String unit, String period, double[] numbers) {
            this(unit, period, numbers, NONE);
        }
    }

    private final String origin;
    private final List<String> names;
    private final Iterator<Entry> rows;
    private final List<String> remarks;
    private Entry row = new Entry("", "", new double[0]);

    ListCursor(String origin, List<String> names, Iterator<Entry> rows, List<String> remarks) {
        this.origin = origin;
        this.names = names;
        this.rows = rows;
        this.remarks = remarks;
    }

    @Override
    public boolean next() {
        boolean more = rows.hasNext();
        row = more ? rows.next() : row;
        return more;
    }

    private @Nullable String asText(int column) {
        if (column == 0) {
            return row.unit();
        }
        return names.get(column).equals(names.get(1))
                ? row.period()
                : column - 2 < row.texts().length ? row.texts()[column - 2] : null;
    }

    @Override
    public String text(int column) {
        String text = asText(column);
        return text != null ? text : Double.isNaN(number(column)) ? "" : Text.plain(number(column));
    }

    @Override
    public double number(int column) {
        String text = row.texts().length == 0 ? null : asText(column);
        if (text == null) {
            return row.numbers()[column - 2];
        }
        if (!text.matches("(-?\\d{1,15}(\\.\\d+)?)?")) {
            throw error(
                    names.get(column),
                    Text.quote(text) + " is not a number. Compare it with text in quotes, or use it in factor().");
        }
        return text.isEmpty() ? Double.NaN : Double.parseDouble(text);
    }

    @Override
    public String where() {
        return origin + ", unit " + Text.quote(row.unit()) + " in period " + Text.quote(row.period());
    }

    @Override
    public List<String> remarks() {
        return remarks;
    }
}
