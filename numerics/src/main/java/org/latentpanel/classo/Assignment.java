package org.latentpanel.classo;

import java.io.Serializable;

/**
 * A unit's group, from zero.
 *
 * @param margin one minus the distance to its group over the distance to the runner-up: 0 is a tie, 1 a sure fit
 */
public record Assignment(int group, double margin) implements Serializable {}
