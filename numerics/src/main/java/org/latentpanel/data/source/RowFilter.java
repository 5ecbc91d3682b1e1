package org.latentpanel.data.source;

import java.io.Serializable;

/** Tells a row that the user has left out. Such a row serves only as a lag, and cannot cause an error. */
@FunctionalInterface
public interface RowFilter extends Serializable {
    RowFilter NONE = cells -> false;

    /** Stands for a cell that is no number. It can neither keep a row nor leave it out. */
    double UNREADABLE = -Double.MAX_VALUE;

    boolean excludes(double[] cells);
}
