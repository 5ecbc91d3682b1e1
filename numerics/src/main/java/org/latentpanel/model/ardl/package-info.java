/** Long-run coefficients that groups share, beside dynamics of each unit's own. Read {@code Ardl} first. */
package org.latentpanel.model.ardl;
