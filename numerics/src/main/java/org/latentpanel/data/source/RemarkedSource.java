package org.latentpanel.data.source;

import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Lists;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Units;

/** A table with further remarks on how it was read. */
public record RemarkedSource(Source table, List<String> remarks) implements SourceView {
    public static Source of(Source table, List<String> remarks) {
        return remarks.isEmpty() ? table : new RemarkedSource(table, remarks);
    }

    @Override
    public <R> Units<R> scan(List<String> names, Fn<Cursor, Iterator<R>> reader) {
        List<String> more = remarks;
        return table.scan(names, cursor -> reader.apply(new Rows(cursor, more)));
    }

    private static final class Rows extends CursorView {
        private final List<String> more;

        Rows(Cursor inner, List<String> more) {
            super(inner);
            this.more = more;
        }

        @Override
        public @Nullable Stretch stretch(int columns) {
            return inner.stretch(columns);
        }

        @Override
        public List<String> remarks() {
            return Lists.concat(inner.remarks(), more);
        }
    }
}
