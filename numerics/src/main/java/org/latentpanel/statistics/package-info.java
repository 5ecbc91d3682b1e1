/** Internal. Step 2: a unit as a regression net of its effects, and as a loss. Read {@code Within} first. */
package org.latentpanel.statistics;
