package org.latentpanel.data;

import java.io.Serializable;

/**
 * A value that lies far out of line with its unit's others.
 *
 * @param name how messages name the unit
 * @param deviation in trimmed scales
 */
public record GrossCell(String unit, String name, int period, int term, double value, double deviation)
        implements Serializable {}
