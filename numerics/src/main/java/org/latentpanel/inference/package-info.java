package org.latentpanel.inference;

/** Internal. Covariances, intervals and tests. */
