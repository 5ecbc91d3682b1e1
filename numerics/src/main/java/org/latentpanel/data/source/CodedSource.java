package org.latentpanel.data.source;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Units;

/**
 * A table that also gives its columns of text as {@link Codes}, and forgives the faults of rows that are left out, with
 * a remark.
 *
 * @param drops whether it also passes over those rows
 */
public record CodedSource(Source table, List<String> filtered, RowFilter filter, MissingCodes missing, boolean drops)
        implements SourceView {

    @Override
    public <R> Units<R> scan(List<String> names, Fn<Cursor, Iterator<R>> reader) {
        if (filtered.isEmpty() && names.stream().noneMatch(Codes::isCoded)) {
            return table.scan(names, reader);
        }
        List<String> all = Lists.concat(names, filtered);
        RowFilter rule = filter;
        int first = names.size();
        boolean skips = drops;
        MissingCodes codes = missing;
        return table.scan(
                Lists.map(all, Codes::plain), cursor -> reader.apply(new Rows(cursor, all, first, rule, codes, skips)));
    }

    private static final class Rows extends CursorView {
        private final boolean[] coded;
        private final int first;
        private final RowFilter filter;
        private final boolean skips;
        private final List<String> names;
        private final MissingCodes missing;

        /**
         * By column: the last text and its code, a usual code for a missing number that it holds, and whether it holds
         * words.
         */
        private final String[] lastTexts;

        private final double[] lastCodes;
        private final String[] doubtful;
        private final boolean[] wordy;
        private final Set<String> forgiven = new TreeSet<>();

        /** @param first the place of the filter's columns, which come last */
        Rows(Cursor inner, List<String> names, int first, RowFilter filter, MissingCodes missing, boolean skips) {
            super(inner);
            coded = new boolean[names.size()];
            IntStream.range(0, coded.length).forEach(j -> coded[j] = Codes.isCoded(names.get(j)));
            this.first = first;
            this.filter = filter;
            this.skips = skips;
            this.names = names;
            this.missing = missing;
            lastTexts = new String[coded.length];
            lastCodes = new double[coded.length];
            doubtful = new String[coded.length];
            wordy = new boolean[coded.length];
        }

        @Override
        public boolean next() {
            boolean more = inner.next();
            while (more && skips && isExcluded()) {
                more = inner.next();
            }
            return more;
        }

        @Override
        public double number(int column) {
            try {
                return read(column);
            } catch (InputException fault) {
                if (isExcluded()) {
                    forgiven.add(names.get(column));
                    return Double.NaN;
                }
                throw fault;
            }
        }

        @Override
        public @Nullable Stretch stretch(int columns) {
            int firstCoded = ArrayUtils.indexOf(coded, true);
            return skips || (firstCoded >= 0 && firstCoded < columns) ? null : inner.stretch(columns);
        }

        private double read(int column) {
            if (!coded[column]) {
                return inner.number(column);
            }
            String text = inner.text(column);
            if (!text.equals(lastTexts[column])) {
                boolean absent = missing.covers(text);
                boolean usual = !absent && MissingCodes.isUsual(text);
                doubtful[column] = usual && (doubtful[column] == null || text.compareTo(doubtful[column]) > 0)
                        ? text
                        : doubtful[column];
                wordy[column] = wordy[column] || (!absent && !usual && Double.isNaN(MissingCodes.number(text)));
                lastTexts[column] = text;
                lastCodes[column] =
                        absent || (usual && Codes.isPresence(names.get(column))) ? Double.NaN : Codes.of(text);
            }
            return lastCodes[column];
        }

        @Override
        public List<String> remarks() {
            List<String> remarks = new ArrayList<>(inner.remarks());
            forgiven.forEach(name -> remarks.add("Column " + Text.quote(name)
                    + " has cells that are no numbers, in rows that --where leaves out. As lags they are missing."));
            for (int j = 0; j < coded.length; j++) {
                if (wordy[j] && doubtful[j] != null) {
                    remarks.add(Text.format(
                            "Column %s holds text, and among it %s, which %s. It could be a name, as NA is"
                                    + " Namibia's. %s.",
                            Text.quote(Codes.plain(names.get(j))),
                            Text.quote(doubtful[j]),
                            Codes.isPresence(names.get(j))
                                    ? "missing() takes for a missing value"
                                    : "is taken as a value like any other",
                            Codes.isPresence(names.get(j))
                                    ? "If it is, compare the column with \"\" instead"
                                    : "If it is not, pass --missing " + Text.quote(doubtful[j])));
                }
            }
            return remarks;
        }

        @Override
        public boolean isExcluded() {
            double[] cells = new double[coded.length - first];
            for (int j = 0; j < cells.length; j++) {
                try {
                    cells[j] = read(first + j);
                } catch (InputException fault) {
                    cells[j] = RowFilter.UNREADABLE;
                }
            }
            return filter.excludes(cells);
        }
    }
}
