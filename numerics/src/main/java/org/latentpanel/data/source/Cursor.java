package org.latentpanel.data.source;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latentpanel.InputException;
import org.latentpanel.Text;

/** Steps through the rows of one piece of a {@link Source}. */
public interface Cursor {
    /** Sums of squares of larger values could overflow. */
    double LARGEST = 1e75;

    /** Moves to the next row. After the last it closes what it opened and keeps answering false. */
    boolean next();

    /** For a reader that stops before the last row. */
    default void close() {}

    /** The cell as text, without surrounding space; empty if it is missing. */
    String text(int column);

    /** The cell as a number; NaN if it is missing. */
    double number(int column);

    /** The cell as text for the parser of periods, where that differs from its text as a name. */
    default String period(int column) {
        return text(column);
    }

    /**
     * For a cursor whose columns are the unit, the period and then numbers: this row and those of its unit that follow
     * it. Null where rows must be read one at a time.
     *
     * @param columns how many of the columns will be read
     */
    default @Nullable Stretch stretch(int columns) {
        return null;
    }

    /** Where the row is, such as "data.csv, line 7". */
    String where();

    /** Whether the user has left this row out, so that a fault in it does not matter. */
    default boolean isExcluded() {
        return false;
    }

    /** Once the rows have run out: what the user should know of how they were read. */
    default List<String> remarks() {
        return List.of();
    }

    default InputException error(String column, String problem) {
        return new InputException(where() + ", column " + Text.quote(column) + ": " + problem);
    }
}
