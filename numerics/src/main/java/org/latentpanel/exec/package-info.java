package org.latentpanel.exec;

/** Internal. Partitioned collections of units, and their in-process form. */
