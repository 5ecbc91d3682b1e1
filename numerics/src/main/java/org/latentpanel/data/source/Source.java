package org.latentpanel.data.source;

import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import org.latentpanel.InputException;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Units;

/** A table of rows in any format, read in partitions. */
public interface Source {
    Columns columns();

    /** How many partitions suit the units of a table this large. */
    int partitions();

    /** At most how many pieces it has, if a second scan gives the same ones and a scan of two columns costs little. */
    default OptionalLong columnarPieces() {
        return OptionalLong.empty();
    }

    /** Applies {@code reader} to each piece of the table. Its cursor numbers the columns as in {@code names}. */
    <R> Units<R> scan(List<String> names, Fn<Cursor, Iterator<R>> reader);

    /** The refusal of a table or file that one pass finds different from another. */
    static InputException changed(String what) {
        return new InputException(what
                + " changed while it was being read, so nothing was estimated. Run again when it is no"
                + " longer being written, or on a copy.");
    }
}
