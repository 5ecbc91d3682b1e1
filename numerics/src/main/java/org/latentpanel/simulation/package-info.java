/** Internal. Simulated panels and Monte Carlo. Read {@code Design} first. */
package org.latentpanel.simulation;
