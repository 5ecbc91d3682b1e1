package org.latentpanel.panel;

import java.io.Serializable;

/** A unit with its group, counted from zero. */
public record Member(Series series, int group) implements Serializable {
    public static Member pooled(Series series) {
        return new Member(series, 0);
    }

    public Member with(Series replacement) {
        return new Member(replacement, group);
    }
}
