package org.latentpanel.classo;

import java.io.Serializable;

/**
 * A unit's group, from zero.
 *
 * @param margin how clear the choice is: 0 is a tie, 1 a sure fit
 * @param probabilities of each group, under a mixture; otherwise empty
 */
public record Assignment(int group, double margin, double[] probabilities) implements Serializable {
    private static final double[] NONE = {};

    public Assignment(int group, double margin) {
        this(group, margin, NONE);
    }
}
