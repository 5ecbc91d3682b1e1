package org.latentpanel.data.source;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.latentpanel.Lists;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Units;

/**
 * A table with one more column, {@code name}, that names the unit by several others and may carry its label.
 *
 * @param label empty for none
 */
public record KeyedSource(Source table, String name, List<String> keys, Optional<String> label) implements SourceView {
    /** Stands between a unit's name and its label until the rows are assembled. */
    public static final char BEFORE_LABEL = '\u001f';

    @Override
    public Columns columns() {
        return new Columns(
                table.columns().table(),
                Lists.concat(
                        table.columns().names(), table.columns().names().contains(name) ? List.of() : List.of(name)));
    }

    /** Only the first column that is asked for is the unit. */
    @Override
    public <R> Units<R> scan(List<String> names, Fn<Cursor, Iterator<R>> reader) {
        if (!names.get(0).equals(name)) {
            return table.scan(names, reader);
        }
        int width = names.size();
        int count = keys.size();
        boolean labelled = label.isPresent();
        List<String> all = Lists.concat(
                keys.subList(0, 1),
                names.subList(1, width),
                keys.subList(1, count),
                label.stream().toList());
        return table.scan(all, cursor -> reader.apply(new Rows(cursor, width, count, labelled)));
    }

    private static final class Rows extends CursorView {
        private final int width;
        private final int keys;
        private final boolean labelled;

        Rows(Cursor inner, int width, int keys, boolean labelled) {
            super(inner);
            this.width = width;
            this.keys = keys;
            this.labelled = labelled;
        }

        /** The parts are joined by a bar, and a bar within one gets a backslash. The unit is missing if a part is. */
        @Override
        public String text(int column) {
            if (column > 0) {
                return inner.text(column);
            }
            List<String> parts = Lists.of(keys, key -> inner.text(key == 0 ? 0 : width + key - 1));
            if (parts.contains("")) {
                return "";
            }
            String id = keys == 1
                    ? parts.get(0)
                    : String.join(
                            "|",
                            Lists.map(parts, part -> part.replace("\\", "\\\\").replace("|", "\\|")));
            return labelled ? id + BEFORE_LABEL + inner.text(width + keys - 1) : id;
        }
    }
}
