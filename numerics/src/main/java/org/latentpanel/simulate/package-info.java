package org.latentpanel.simulate;

/** Internal. The papers' designs, and Monte Carlo. */
