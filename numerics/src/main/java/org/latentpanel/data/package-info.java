/** Internal. Step 1: from a table to the estimation sample, one series a unit. Read {@code Panel} first. */
package org.latentpanel.data;
