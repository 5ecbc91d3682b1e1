package org.latentpanel.source;

import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Units;

/**
 * A table that also gives its columns of text as {@link Codes}, and overlooks the faults of rows that are left out.
 *
 * @param drops whether it also passes over those rows
 */
public record CodedSource(Source table, List<String> filtered, RowFilter filter, boolean drops) implements SourceView {

    @Override
    public <R> Units<R> scan(List<String> names, Fn<Cursor, Iterator<R>> reader) {
        if (filtered.isEmpty() && names.stream().noneMatch(Codes::isCoded)) {
            return table.scan(names, reader);
        }
        List<String> all = Lists.concat(names, filtered);
        RowFilter rule = filter;
        int first = names.size();
        boolean skips = drops;
        return table.scan(
                Lists.map(all, Codes::plain), cursor -> reader.apply(new Rows(cursor, all, first, rule, skips)));
    }

    private static final class Rows extends CursorView {
        private final boolean[] coded;
        private final int first;
        private final RowFilter filter;
        private final boolean skips;

        /** @param first the place of the filter's columns, which come last */
        Rows(Cursor inner, List<String> names, int first, RowFilter filter, boolean skips) {
            super(inner);
            coded = new boolean[names.size()];
            IntStream.range(0, coded.length).forEach(j -> coded[j] = Codes.isCoded(names.get(j)));
            this.first = first;
            this.filter = filter;
            this.skips = skips;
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
            return coded[column] ? Codes.of(inner.text(column)) : inner.number(column);
        }

        @Override
        public boolean isExcluded() {
            double[] cells = new double[coded.length - first];
            for (int j = 0; j < cells.length; j++) {
                try {
                    cells[j] = read(first + j);
                } catch (InputException fault) {
                    cells[j] = Double.NaN;
                }
            }
            return filter.excludes(cells);
        }
    }
}
