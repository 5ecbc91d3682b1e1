package org.latentpanel.longrun;

/** Internal. Long-run covariances. */
