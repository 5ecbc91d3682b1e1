package org.latentpanel.results;

import java.io.Serializable;

/**
 * A group's size and fit.
 *
 * @param label the user's name for a known group; otherwise its number
 * @param rSquared net of the effects
 * @param freedom of its t statistics; infinite for normal ones
 */
public record GroupSummary(
        int group, String label, long units, long observations, double rSquared, String vcov, double freedom)
        implements Serializable {}
