package org.latentpanel.data.source;

/** Consecutive rows of one unit, from a cursor's current row on, that a columnar format gives at once. */
public interface Stretch {
    int rows();

    /** Each row's {@link Cursor#period}. It is the same array as the last stretch's if the periods are the same. */
    String[] periods();

    /** Each row's {@link Cursor#number} in a column, written from {@code at} on. */
    void numbers(int column, double[] target, int at);

    /** Moves the cursor to the last of these rows. */
    void skip();
}
