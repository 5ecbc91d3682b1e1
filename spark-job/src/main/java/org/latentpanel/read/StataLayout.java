package org.latentpanel.read;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * All of a Stata file but its rows.
 *
 * @param start where the rows begin
 * @param labels by the name of their set, then by value
 * @param longTexts the strL values, by {@link #textKey}
 */
record StataLayout(
        int release,
        boolean bigEndian,
        String encoding,
        List<Variable> variables,
        long rows,
        long start,
        int rowWidth,
        Map<String, Map<Integer, String>> labels,
        Map<Long, String> longTexts)
        implements Serializable {
    /** How a variable is stored. */
    enum Type {
        BYTE,
        INT,
        LONG,
        FLOAT,
        DOUBLE,
        TEXT,
        LONG_TEXT
    }

    /** @param labels the name of its set of value labels, or empty */
    record Variable(String name, Type type, int offset, int width, String format, String labels)
            implements Serializable {}

    static long textKey(long variable, long row) {
        return variable << 40 ^ row;
    }
}
